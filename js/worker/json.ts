// The JSON form of a request and of its answer.
import type { Decoded, Lattice } from "coxeter-lattice";
import { badArgument, tooLarge } from "../table/error.js";
import { isJsonLines } from "../table/json.js";
import { type Fields, SETTINGS } from "../table/settings.js";
import { MAX_JSON_VECTORS, MAX_NESTING, MAX_TEXT_NUMBERS } from "./limits.js";
import { neighborsOf } from "./neighbors.js";
import { writeRows } from "./numbers.js";
import { respondJson } from "./respond.js";
import { checkedLattice, fieldsOf, isFields } from "./settings.js";

const MAX_FIELDS = 32;
export const WITH_Y = [...SETTINGS, "y"];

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

const START_BYTES = 64;

/** Returns a file's text if it is one JSON object with a y, which a plain `fetch` sends under the type text/plain. */
export function jsonRequestIn(body: Uint8Array): string | undefined {
  if (!/^\s*\{/.test(new TextDecoder().decode(body.subarray(0, START_BYTES)))) return undefined;
  const text = new TextDecoder().decode(body);
  return /"y"\s*:/.test(text) && !isJsonLines(text) ? text : undefined;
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
  const lattice = checkedLattice(fields, y);
  if (isBatch) return writeBatch(lattice.decode(y), lattice);
  // decode would take several vectors end to end, whereas nearest refuses them.
  if (y.length !== lattice.width) lattice.nearest(y);
  const { points, coefficients, squaredDistances } = lattice.decode(y);
  return `{"x":[${points}],"coefficients":[${coefficients}],"squaredDistance":${squaredDistances[0]}}`;
}

/** Returns the neighbours of the one vector `fields.y`, in pieces. */
export function answerNeighbors(fields: Fields): Generator<string> {
  const { y } = fields;
  if (!Array.isArray(y) || Array.isArray(y[0])) throw badArgument("y must be one vector, an array of numbers");
  const lattice = checkedLattice(fields, y);
  return writeBatch(neighborsOf(lattice, y, fields), lattice);
}

export const nearestJson = (url: string, text: string): Response =>
  respondJson(answer(fieldsOf(url, WITH_Y, parseBody(text))));
