import { asBytes, checkCount, copyIn, invalidValue, type Numbers } from "./arrays.js";
import { checkOptions, describe, LatticeError } from "./errors.js";
import { causeOf, Fault, indexOf } from "./faults.js";
import { loadCodec } from "./load-embedded.js";
import { parseName } from "./plan.js";
import { type Job, withMemory, withScratch } from "./runtime.js";

/** Options for {@link quantize}. */
export interface QuantizeOptions {
  /** Bits a coordinate, from 2 to 8. The default is 4. */
  bits?: number | undefined;
  /** A lattice's name, with n up to 254. The default is `"E8"`; `"A11/4"` is a little better up to 4 bits. */
  lattice?: string | undefined;
}

interface Exports {
  quantize(
    scratch: number,
    room: number,
    data: number,
    values: number,
    length: number,
    n: number,
    m: number,
    bits: number,
  ): number;
  inspect(start: number, length: number, size: number): number;
  dequantize(scratch: number, room: number, values: number, data: number, size: number): number;
}

const CODEC: Job<Exports> = { load: loadCodec, current: undefined };

const HEADER_SIZE = 16;
const MAX_BLOCK = 254;
const MAX_LENGTH = 2 ** 27;

/** Enough elements for a vector's values, or for its bytes, with the last block padded. */
const capacityFor = (length: number): number => HEADER_SIZE + length + MAX_BLOCK;

/**
 * Compresses a vector to a 16-byte header and `bits` bits a coordinate, with the length rounded up
 * to a multiple of the lattice's n. The bytes describe themselves, and later versions will read them.
 *
 * @param vector Up to 2^27 numbers, each within the range of a float32.
 * @throws {LatticeError} If an argument is not allowed.
 * @example
 * quantize(new Float32Array(768), { bits: 4 }).length; // 400
 */
export function quantize(vector: Numbers, options: QuantizeOptions = {}): Uint8Array<ArrayBuffer> {
  checkCount(vector, "vector", 0, MAX_LENGTH);
  checkOptions(options, ["bits", "lattice"]);
  const { bits = 4, lattice = "E8" } = options;
  if (!Number.isInteger(bits) || bits < 2 || bits > 8) {
    throw new LatticeError("INVALID_ARGUMENT", `bits must be an integer from 2 to 8, not ${describe(bits)}`);
  }
  const [n, m] = parseName(lattice);
  if (n > MAX_BLOCK) throw new LatticeError("INVALID_LATTICE", `to quantise, n must be at most ${MAX_BLOCK}, not ${n}`);

  const { length } = vector;
  const capacity = capacityFor(length);
  return withMemory(CODEC, 9 * capacity, (rt, at, scratch) => {
    const dataAt = at + 8 * capacity;
    copyIn(rt.floats, at, vector, 0, length);
    const status = withScratch(rt, scratch, (room) => rt.wasm.quantize(scratch, room, dataAt, at, length, n, m, bits));
    if (causeOf(status) !== Fault.none) {
      throw invalidValue(vector, indexOf(status), "vector", "a finite number, at most 3.4e38 in size");
    }
    return rt.bytes.slice(dataAt, dataAt + indexOf(status));
  });
}

function whyUnreadable(status: number, size: number): string {
  const detail = indexOf(status);
  switch (causeOf(status)) {
    case Fault.magic:
      return "these bytes do not start with CL, so quantize did not write them";
    case Fault.version:
      return `format version ${detail} is unknown; update this package`;
    case Fault.header:
      return `the header is damaged at byte ${detail}`;
    default:
      return detail === 0
        ? `truncated: the header alone has ${HEADER_SIZE} bytes, but there are ${size}`
        : `truncated or damaged: the header calls for ${detail} bytes, but there are ${size}`;
  }
}

/** Checks the header against the size of data, and returns the vector's length. */
function inspect(data: Uint8Array): number {
  const status = withMemory(CODEC, HEADER_SIZE, (rt, at) => {
    const length = Math.min(HEADER_SIZE, data.length);
    for (let i = 0; i < length; i++) rt.bytes[at + i] = data[i] as number;
    return rt.wasm.inspect(at, length, data.length);
  });
  if (causeOf(status) !== Fault.none) throw new LatticeError("INVALID_BYTES", whyUnreadable(status, data.length));
  return indexOf(status);
}

/**
 * Returns the vector that {@link quantize} compressed.
 *
 * @throws {LatticeError} If the bytes are truncated, or their header is damaged or of an unknown version.
 */
export function dequantize(bytes: Uint8Array | ArrayBuffer): Float32Array<ArrayBuffer> {
  const data = asBytes(bytes);
  const length = inspect(data);
  const capacity = capacityFor(length);
  return withMemory(CODEC, 8 * capacity + data.length, (rt, at, scratch) => {
    const dataAt = at + 8 * capacity;
    rt.bytes.set(data, dataAt);
    const status = withScratch(rt, scratch, (room) => rt.wasm.dequantize(scratch, room, at, dataAt, data.length));
    if (causeOf(status) !== Fault.none) throw new LatticeError("INVALID_BYTES", whyUnreadable(status, data.length));
    return new Float32Array(rt.floats.subarray(at / 8, at / 8 + length));
  });
}
