// The mean of some values in each bin.
import { finiteUpTo } from "../arrays.js";
import { chunkFor } from "../decoder/batch.js";
import { MAX_BINNED_VALUE } from "../limits.js";
import { type Batch, copyVectors, invalidNumber } from "../rows.js";
import { Status } from "../wasm/exports.js";
import { binModule } from "../wasm/modules.js";

export function meansOf(values: Batch, indices: Uint32Array, counts: Uint32Array): Float64Array<ArrayBuffer> {
  const { count: total, width: channels } = values;
  const chunk = chunkFor(channels, total);
  return binModule.use(({ exports, memory }) => {
    const numbers = memory.allocFloats(chunk * channels);
    // This holds a chunk's indices, and at the end the counts.
    const integers = memory.allocBytes(Uint32Array.BYTES_PER_ELEMENT * Math.max(chunk, counts.length));
    memory.call(exports.newMeans, counts.length, channels);
    const means = memory.claimScratch();
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, numbers, values, first, count);
      memory.uint32s(integers, count).set(indices.subarray(first, first + count));
      if (exports.addValues(memory.report, means, integers, numbers, count, count * channels) !== Status.none)
        throw invalidNumber(
          values,
          first * channels + memory.faultIndex,
          `missing, or ${finiteUpTo(MAX_BINNED_VALUE)} in size`,
        );
    }
    memory.uint32s(integers, counts.length).set(counts);
    return memory.floats(exports.finishMeans(means, integers, counts.length), counts.length * channels).slice();
  });
}
