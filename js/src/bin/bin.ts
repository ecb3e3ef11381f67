import { chunkFor } from "../decoder/batch.js";
import { checkBatch, refusalOf } from "../decoder/checks.js";
import type { DecoderConfig } from "../decoder/config.js";
import { describeLimit, LatticeError } from "../errors.js";
import { MAX_BINNED_NUMBERS, MAX_BINNED_VECTORS } from "../limits.js";
import { copyVectors, type Vectors } from "../rows.js";
import { BINS_RESULT, Status } from "../wasm/exports.js";
import { binModule } from "../wasm/modules.js";
import { randomSeed } from "../wasm/seed.js";

/** What `Lattice.bin` returns. Bins are numbered in order of first appearance. */
export interface Bins {
  /** The bin of each vector. */
  indices: Uint32Array<ArrayBuffer>;
  /** The number of vectors in each bin. */
  counts: Uint32Array<ArrayBuffer>;
  /** The lattice point of each bin: `width` numbers each, end to end. */
  points: Float64Array<ArrayBuffer>;
  /** The n integers that identify each bin's point, as in `decode`. */
  coefficients: Float64Array<ArrayBuffer>;
}

const UINT32_BYTES = 4;

function checkSize(count: number, width: number): void {
  if (count <= MAX_BINNED_VECTORS && count * width <= MAX_BINNED_NUMBERS) return;
  const limits = `${describeLimit(MAX_BINNED_VECTORS)} vectors and ${describeLimit(MAX_BINNED_NUMBERS)} numbers`;
  throw new LatticeError("TOO_LARGE", `a batch to bin may have ${limits}, not ${count} and ${count * width}`);
}

export function bin(config: DecoderConfig, ys: Vectors): Bins {
  const { n, m, algorithmCode, coordinatesCode, scale, width } = config;
  const batch = checkBatch(config, ys);
  const total = batch.count;
  checkSize(total, width);
  const indices = new Uint32Array(total);
  if (total === 0) {
    return { indices, counts: new Uint32Array(), points: new Float64Array(), coefficients: new Float64Array() };
  }
  const indexBytes = new Uint8Array(indices.buffer);
  const chunk = chunkFor(width, total);
  return binModule.use(({ exports, memory }) => {
    memory.call(exports.newBinner, n, m, algorithmCode, coordinatesCode, scale, total, chunk, randomSeed());
    const binner = memory.claimScratch();
    const result = memory.allocStruct(BINS_RESULT);
    const vectors = memory.allocFloats(chunk * width);
    const chunkIndices = memory.allocBytes(UINT32_BYTES * chunk);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, vectors, batch, first, count);
      const status = memory.call(exports.binChunk, result, binner, vectors, chunkIndices, count, count * width);
      if (status !== Status.none) throw refusalOf(status, batch, first, memory.faultIndex);
      indexBytes.set(memory.bytes(chunkIndices, UINT32_BYTES * count), UINT32_BYTES * first);
    }
    const bins = memory.readStruct(result, BINS_RESULT);
    return {
      indices,
      counts: new Uint32Array(new Uint8Array(memory.bytes(bins.counts, UINT32_BYTES * bins.count)).buffer),
      points: new Float64Array(memory.floats(bins.points, bins.count * width)),
      coefficients: new Float64Array(memory.floats(bins.coefficients, bins.count * n)),
    };
  });
}
