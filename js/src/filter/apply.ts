import { asTyped, checkInput, finiteUpTo, type Numbers, type NumericArray } from "../arrays.js";
import { describeLimit, LatticeError } from "../errors.js";
import { MAX_FILTER_SUMS, MAX_FILTER_VALUE } from "../limits.js";
import { batchOf, invalidNumber, isRows, lengthError, numbersOf, type Vectors } from "../rows.js";
import { PASS_BUFFERS, Status } from "../wasm/exports.js";
import type { BuiltFilter } from "./build.js";
import { checkOut, type FlatOutput, store, storeInArray } from "./output.js";

type Out = FlatOutput | FlatOutput[];

const FLOAT32_BYTES = 4;

/** Returns the index of the first bad value, having written nothing, or else undefined. */
function run({ image, address, count }: BuiltFilter, values: Numbers, results: NumericArray): number | undefined {
  const channels = values.length / count;
  return image.use(({ exports, memory }) => {
    const described = memory.allocStruct(PASS_BUFFERS);
    if (memory.call(exports.newPass, described, address, channels) !== Status.none) {
      const limit = `${memory.faultIndex} vertices times ${channels} channels is above ${describeLimit(MAX_FILTER_SUMS)}`;
      throw new LatticeError("TOO_LARGE", `${limit}; filter fewer channels at a time`);
    }
    const pass = memory.claimScratch();
    const buffers = memory.readStruct(described, PASS_BUFFERS);
    const { chunk } = buffers;
    for (let first = 0; first < count; first += chunk) {
      const size = Math.min(chunk, count - first);
      memory.copyIn(buffers.values, values, first * channels, size * channels);
      if (exports.splatValues(memory.report, pass, first, size) !== Status.none)
        return first * channels + memory.faultIndex;
    }
    exports.blurVertices(pass);
    const { buffer, byteOffset } = memory.bytes(buffers.results, FLOAT32_BYTES * chunk * channels);
    for (let first = 0; first < count; first += chunk) {
      const size = Math.min(chunk, count - first);
      exports.sliceValues(pass, first, size);
      store(results, first * channels, new Float32Array(buffer, byteOffset, size * channels));
    }
    return undefined;
  });
}

export function apply(filter: BuiltFilter, values: Vectors, out: Out | undefined): Out {
  const { count } = filter;
  checkInput(values, "values");
  const channels = (isRows(values) ? values[0]?.length : values.length / count) || 1;
  if (!Number.isInteger(channels) || values.length !== (isRows(values) ? count : count * channels)) {
    const rule = `a row, or equally many numbers, for each of the ${count} positions`;
    throw new LatticeError("INVALID_LENGTH", `values has length ${values.length}; it must have ${rule}`);
  }
  const batch = batchOf(values, "values", channels, lengthError("values", channels));
  const length = count * channels;
  if (out !== undefined) checkOut(out, count, channels);

  const results = out === undefined || Array.isArray(out) ? new Float32Array(length) : out;
  const badIndex = count > 0 ? run(filter, asTyped(numbersOf(batch)), results) : undefined;
  if (badIndex !== undefined) throw invalidNumber(batch, badIndex, `${finiteUpTo(MAX_FILTER_VALUE)} in size`);
  if (!Array.isArray(out)) return results;
  storeInArray(out, results as Float32Array);
  return out;
}
