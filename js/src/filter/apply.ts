import { asTyped, finiteUpTo, type Numbers, type NumericArray } from "../arrays.js";
import { describeLimit, LatticeError } from "../errors.js";
import { MAX_FILTER_SUMS, MAX_FILTER_VALUE } from "../limits.js";
import { invalidNumber, numbersOf, type Vectors, valuesOf } from "../rows.js";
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
  const batch = valuesOf(values, count, "positions");
  const channels = batch.width;
  const length = count * channels;
  if (out !== undefined) checkOut(out, count, channels);

  const results = out === undefined || Array.isArray(out) ? new Float32Array(length) : out;
  const badIndex = count > 0 ? run(filter, asTyped(numbersOf(batch)), results) : undefined;
  if (badIndex !== undefined) throw invalidNumber(batch, badIndex, `${finiteUpTo(MAX_FILTER_VALUE)} in size`);
  if (!Array.isArray(out)) return results;
  storeInArray(out, results as Float32Array);
  return out;
}
