// Checks the vectors that an index is given, and copies them into the module a chunk at a time.

import {
  asTyped,
  checkInput,
  finiteUpTo,
  invalidValue,
  isFloats,
  isObject,
  isRows,
  type Numbers,
  type NumericArray,
} from "../arrays.js";
import { LatticeError } from "../errors.js";
import { MAX_INDEX_VALUE } from "../limits.js";
import type { Vectors } from "../rows.js";
import type { Floats } from "../wasm/addresses.js";
import { Status } from "../wasm/exports.js";
import type { Memory } from "../wasm/memory.js";
import type { Storage } from "./storage.js";

/** Numbers copied at a time. The longest vector fits. */
const CHUNK = 16384;

/** One or more whole vectors from the user. */
export interface Part {
  name: string;
  given: Numbers;
  /** The same numbers, in an array that runs no code of the user's when it is read. */
  values: NumericArray;
}

function partOf(given: Numbers, name: string): Part {
  checkInput(given, name);
  return { name, given, values: asTyped(given) };
}

export function oneVector(given: Numbers, name: string, dimensions: number): Part {
  const part = partOf(given, name);
  if (part.values.length === dimensions) return part;
  throw new LatticeError("INVALID_LENGTH", `${name} must have ${dimensions} numbers, not ${part.values.length}`);
}

/**
 * Takes an array of vectors, or floats end to end. Any other flat array is one vector, since a longer one is more
 * likely to be an embedding of another size, or its bytes.
 */
export function manyVectors(given: Vectors, dimensions: number): Part[] {
  if (isRows(given)) return Array.from(given, (row, v) => oneVector(row, `vectors[${v}]`, dimensions));
  const part = partOf(given, "vectors");
  const { length } = part.values;
  if (isObject(given[0])) throw invalidValue(given, 0, "vectors", "a number or a row");
  if (length > 0 && length !== dimensions && !isFloats(given)) {
    const cure = "give several as rows, or end to end in a Float32Array";
    throw new LatticeError("INVALID_LENGTH", `a vector must have ${dimensions} numbers, not ${length}; ${cure}`);
  }
  if (length % dimensions === 0) return [part];
  const cause = `vector ${Math.floor(length / dimensions)} has only ${length % dimensions}`;
  throw new LatticeError(
    "INVALID_LENGTH",
    `vectors must have a multiple of ${dimensions} numbers, not ${length}; ${cause}`,
  );
}

/** Copies each chunk of the parts in, and calls `take` with it. It stops at a chunk for which that returns true. */
function eachChunk(
  memory: Memory,
  dimensions: number,
  parts: Part[],
  take: (chunk: Floats, length: number, part: Part, first: number) => boolean,
): void {
  const most = CHUNK - (CHUNK % dimensions);
  const chunk = memory.allocFloats(most);
  for (const part of parts) {
    for (let first = 0; first < part.values.length; first += most) {
      const length = Math.min(most, part.values.length - first);
      memory.copyIn(chunk, part.values, first, length);
      if (take(chunk, length, part, first)) return;
    }
  }
}

export function check(storage: Storage, parts: Part[]): void {
  const { dimensions } = storage.state;
  let fault: [status: Status, part: Part, index: number] | undefined;
  storage.use(({ exports, memory }, image) =>
    eachChunk(memory, dimensions, parts, (chunk, length, part, first) => {
      const status = exports.checkVectors(memory.report, image, chunk, length);
      if (status !== Status.none) fault = [status, part, first + memory.faultIndex];
      return status !== Status.none;
    }),
  );
  if (!fault) return;
  // Describing the value can run the user's code, so that waits until the index is not in use.
  const [status, { name, given }, index] = fault;
  if (status === Status.value) throw invalidValue(given, index, name, `${finiteUpTo(MAX_INDEX_VALUE)} in size`);
  const which = name === "vectors" ? `vector ${index / dimensions}, from vectors[${index}],` : name;
  throw new LatticeError("INVALID_VALUE", `${which} is all zeros, so it has no cosine`, { index });
}

/** Gives the vectors the ids from `firstId` on, of which `growth` are new. If one is refused, none is inserted. */
export function insert(storage: Storage, parts: Part[], firstId: number, growth: number): void {
  const { size, maxSize, dimensions } = storage.state;
  if (size + growth > maxSize)
    throw new LatticeError("TOO_LARGE", `this index can hold ${maxSize} vectors, not ${size + growth}`);
  check(storage, parts);
  storage.reserve(growth);
  let id = firstId;
  storage.edit(({ exports, memory }, image) =>
    eachChunk(memory, dimensions, parts, (chunk, length) => {
      memory.call(exports.insertVectors, image, chunk, length, id);
      id += length / dimensions;
      return false;
    }),
  );
}
