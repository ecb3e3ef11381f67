// The JSON form of a request and of its answer.
import { type Decoded, type Lattice, LatticeError } from "coxeter-lattice";
import { badArgument, type Fields } from "../answer/settings.js";
import { writeRows } from "../text/write.js";
import { MAX_JSON_VECTORS, MAX_NESTING, MAX_TEXT_NUMBERS, numbersIn, tooLarge } from "./limits.js";
import { neighborsOf } from "./neighbors.js";
import { decoderOf, isFields } from "./settings.js";

const MAX_FIELDS = 32;

/** Refuses, before parsing it, JSON whose parsed form would take too much memory. */
function checkStructure(text: string): void {
  let depth = 0;
  let groups = 0;
  let commas = 0;
  let fields = 0;
  let inString = false;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') inString = !inString;
    else if (inString) i += character === "\\" ? 1 : 0;
    else if (character === ",") commas++;
    else if (character === ":") fields++;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") {
      groups++;
      if (++depth > MAX_NESTING)
        throw badArgument(`JSON may nest ${MAX_NESTING} deep; y is a vector or an array of vectors`);
    }
  }
  if (fields > 0 && /^\s*\[/.test(text)) throw badArgument("these are JSON records; send them as text/plain");
  if (fields > MAX_FIELDS) throw badArgument("the body has too many fields; a vector is an array of numbers");
  if (commas > MAX_TEXT_NUMBERS + MAX_FIELDS) throw tooLarge(`JSON may have ${MAX_TEXT_NUMBERS} numbers; send several`);
  if (groups > MAX_JSON_VECTORS + 2)
    throw tooLarge(`JSON may have ${MAX_JSON_VECTORS} vectors; send several requests, or binary`);
}

export function parseBody(text: string): Fields {
  checkStructure(text);
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch (error) {
    throw badArgument(`the body is not JSON in UTF-8: ${(error as Error).message}`);
  }
  if (!isFields(body)) throw badArgument('the body must be an object, such as {"lattice": "A2", "y": [1, 2, 3]}');
  return body;
}

function checkLength(vector: unknown, name: string, lattice: Lattice): void {
  const { n, width } = lattice;
  if (!Array.isArray(vector)) throw badArgument(`${name} must be an array of ${width} numbers`);
  if (vector.length === width) return;
  const other = width > n ? "intrinsic" : "embedded";
  const hint =
    vector.length === 2 * n + 1 - width ? `; for vectors of ${vector.length}, use coordinates: "${other}"` : "";
  throw new LatticeError("INVALID_LENGTH", `${name} must have ${width} numbers, not ${vector.length}${hint}`);
}

function decodeRows(lattice: Lattice, rows: number[][]): Decoded {
  for (const [v, row] of rows.entries()) checkLength(row, `y[${v}]`, lattice);
  return lattice.decode(rows);
}

function* writeBatch({ points, coefficients, squaredDistances }: Decoded, { n, width }: Lattice): Generator<string> {
  const [open, close] = points.length > 0 ? ["[[", "]]"] : ["[", "]"];
  yield `{"x":${open}`;
  yield* writeRows(points, width, "],[");
  yield `${close},"coefficients":${open}`;
  yield* writeRows(coefficients, n, "],[");
  yield `${close},"squaredDistance":[`;
  yield* writeRows(squaredDistances, 1, ",");
  yield "]}";
}

/** Returns the answer, shaped like `fields.y`: whole for one vector, and in pieces for many. */
export function answer(fields: Fields): string | Generator<string> {
  const { y } = fields;
  if (!Array.isArray(y)) throw badArgument("y must be a vector, or an array of vectors");
  const isBatch = y.length === 0 || Array.isArray(y[0]);
  const lattice = decoderOf(fields, numbersIn(y));
  if (isBatch) return writeBatch(decodeRows(lattice, y), lattice);
  checkLength(y, "y", lattice);
  const { points, coefficients, squaredDistances } = lattice.decode(y);
  return `{"x":[${points}],"coefficients":[${coefficients}],"squaredDistance":${squaredDistances[0]}}`;
}

/** Returns the neighbours of the one vector `fields.y`, in pieces. */
export function answerNeighbors(fields: Fields): Generator<string> {
  const { y } = fields;
  if (!Array.isArray(y) || Array.isArray(y[0])) throw badArgument("y must be one vector, an array of numbers");
  const lattice = decoderOf(fields, y.length);
  checkLength(y, "y", lattice);
  return writeBatch(neighborsOf(lattice, y, fields), lattice);
}
