import { asBytes, checkLength, invalidValue, type Numbers, type StoredBytes } from "./arrays.js";
import { parseName } from "./decoder/names.js";
import { LatticeError } from "./errors.js";
import {
  MAX_QUANTIZED_BITS,
  MAX_QUANTIZED_DIMENSION,
  MAX_QUANTIZED_LENGTH,
  MIN_QUANTIZED_BITS,
  QUANTIZED_HEADER_SIZE,
} from "./limits.js";
import { checkInteger, checkOptions } from "./options.js";
import { QUANTIZED_SIZES, Status } from "./wasm/exports.js";
import { quantizeModule } from "./wasm/modules.js";

/** Options for {@link quantize}. */
export interface QuantizeOptions {
  /** Bits a coordinate, from 2 to 8. The default is 4. */
  bits?: number | undefined;
  /** A lattice's name, with n up to 254. The default is `"E8"`; `"A11/4"` is a little better up to 4 bits. */
  lattice?: string | undefined;
}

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
  const length = checkLength(vector, "vector", 0, MAX_QUANTIZED_LENGTH);
  checkOptions(options, ["bits", "lattice"]);
  const { bits = 4, lattice = "E8" } = options;
  checkInteger(bits, "bits", MIN_QUANTIZED_BITS, MAX_QUANTIZED_BITS);
  const [n, m] = parseName(lattice);
  if (n > MAX_QUANTIZED_DIMENSION)
    throw new LatticeError("INVALID_LATTICE", `to quantise, n must be at most ${MAX_QUANTIZED_DIMENSION}, not ${n}`);

  return quantizeModule.use(({ exports, memory }) => {
    const sizes = memory.allocStruct(QUANTIZED_SIZES);
    exports.measureVector(sizes, length, n, bits);
    const { paddedLength, byteLength } = memory.readStruct(sizes, QUANTIZED_SIZES);
    const values = memory.allocFloats(paddedLength);
    const data = memory.allocBytes(byteLength);
    memory.copyIn(values, vector, 0, length);
    const status = memory.call(exports.encodeVector, data, values, length, n, m, bits);
    if (status !== Status.none) {
      throw invalidValue(vector, memory.faultIndex, "vector", "a finite number, at most 3.4e38 in size");
    }
    return new Uint8Array(memory.bytes(data, byteLength));
  });
}

function whyUnreadable(status: Status, faultIndex: number, stored: Uint8Array, expectedLength: number): string {
  switch (status) {
    case Status.magic:
      return "these bytes do not start with CL, so quantize did not write them";
    case Status.version:
      return `format version ${stored[faultIndex]} is unknown; update this package`;
    case Status.header:
      return `the header is damaged at byte ${faultIndex}`;
    case Status.shortHeader:
      return `truncated: the header alone has ${QUANTIZED_HEADER_SIZE} bytes, but there are ${stored.length}`;
    default:
      return `truncated or damaged: the header calls for ${expectedLength} bytes, but there are ${stored.length}`;
  }
}

/**
 * Returns the vector that {@link quantize} compressed.
 *
 * @throws {LatticeError} If the bytes are truncated, or their header is damaged or of an unknown version.
 */
export function dequantize(bytes: StoredBytes): Float32Array<ArrayBuffer> {
  const stored = asBytes(bytes);
  return quantizeModule.use(({ exports, memory }) => {
    // The header is checked first, so that a false length cannot make memory grow.
    const sizes = memory.allocStruct(QUANTIZED_SIZES);
    const header = memory.allocBytes(QUANTIZED_HEADER_SIZE);
    const headerBytes = memory.bytes(header, QUANTIZED_HEADER_SIZE);
    for (let i = 0; i < QUANTIZED_HEADER_SIZE; i++) headerBytes[i] = stored[i] ?? 0;
    let status = exports.readHeader(memory.report, sizes, header, stored.length);
    const { length, paddedLength, byteLength } = memory.readStruct(sizes, QUANTIZED_SIZES);
    if (status === Status.none) {
      const values = memory.allocFloats(paddedLength);
      const data = memory.allocBytes(byteLength);
      memory.bytes(data, byteLength).set(stored);
      status = memory.call(exports.decodeVector, values, data, byteLength);
      if (status === Status.none) return new Float32Array(memory.floats(values, length));
    }
    throw new LatticeError("INVALID_BYTES", whyUnreadable(status, memory.faultIndex, stored, byteLength));
  });
}
