import { chunkFor } from "../decoder/batch.js";
import { checkBatch, refusalOf } from "../decoder/checks.js";
import type { DecoderConfig } from "../decoder/config.js";
import { describe, describeLimit, invalidArgument, LatticeError } from "../errors.js";
import { MAX_BINNED_NUMBERS, MAX_BINNED_VECTORS } from "../limits.js";
import { checkOptions } from "../options.js";
import { type Batch, copyVectors, type Vectors, type VectorsWithGaps, valuesOf } from "../rows.js";
import { BINS_RESULT, Status } from "../wasm/exports.js";
import { binModule } from "../wasm/modules.js";
import { randomSeed } from "../wasm/seed.js";
import { meansOf } from "./means.js";

/** What `Lattice.bin` returns. Bins are numbered in order of first appearance. */
export interface Bins {
  /** The bin of each vector, or 2^32 − 1 for one that was skipped. */
  indices: Uint32Array<ArrayBuffer>;
  /** The number of vectors in each bin. */
  counts: Uint32Array<ArrayBuffer>;
  /** The lattice point of each bin: `width` numbers each, end to end. */
  points: Float64Array<ArrayBuffer>;
  /** The n integers that identify each bin's point, as in `decode`. */
  coefficients: Float64Array<ArrayBuffer>;
}

/** What `Lattice.bin` returns when it is given values. */
export interface BinsWithMeans extends Bins {
  /** The mean of each channel for each bin, end to end. It is NaN where all the values are missing. */
  means: Float64Array<ArrayBuffer>;
}

/** Options for `Lattice.bin`. */
export interface BinOptions {
  /** A row, or equally many numbers, for each vector. NaN, `null` and `undefined` are ignored. The vectors themselves give centroids. */
  values?: VectorsWithGaps | undefined;
  /** What becomes of a vector that has a NaN, `null` or `undefined`. The default is `"refuse"`. */
  missing?: "refuse" | "skip" | undefined;
}

function checkSize(count: number, width: number): void {
  if (count <= MAX_BINNED_VECTORS && count * width <= MAX_BINNED_NUMBERS) return;
  const limits = `${describeLimit(MAX_BINNED_VECTORS)} vectors and ${describeLimit(MAX_BINNED_NUMBERS)} numbers`;
  throw new LatticeError("TOO_LARGE", `a batch to bin may have ${limits}, not ${count} and ${count * width}`);
}

function group(config: DecoderConfig, batch: Batch): Bins {
  const { n, m, algorithmCode, coordinatesCode, scale, width } = config;
  const total = batch.count;
  const indices = new Uint32Array(total);
  if (total === 0) {
    return { indices, counts: new Uint32Array(), points: new Float64Array(), coefficients: new Float64Array() };
  }
  const chunk = chunkFor(width, total);
  const skips = batch.allowsGaps ? 1 : 0;
  return binModule.use(({ exports, memory }) => {
    memory.call(exports.newBinner, n, m, algorithmCode, coordinatesCode, scale, total, chunk, randomSeed());
    const binner = memory.claimScratch();
    const result = memory.allocStruct(BINS_RESULT);
    const vectors = memory.allocFloats(chunk * width);
    const chunkIndices = memory.allocBytes(Uint32Array.BYTES_PER_ELEMENT * chunk);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, vectors, batch, first, count);
      const status = memory.call(exports.binChunk, result, binner, vectors, chunkIndices, count, count * width, skips);
      if (status !== Status.none) throw refusalOf(status, batch, first, memory.faultIndex);
      indices.set(memory.uint32s(chunkIndices, count), first);
    }
    const bins = memory.readStruct(result, BINS_RESULT);
    return {
      indices,
      counts: new Uint32Array(memory.uint32s(bins.counts, bins.count)),
      points: new Float64Array(memory.floats(bins.points, bins.count * width)),
      coefficients: new Float64Array(memory.floats(bins.coefficients, bins.count * n)),
    };
  });
}

function checkBinOptions(options: unknown): BinOptions {
  // Where `bin` is passed to `map`, this is an index.
  if (options === undefined || options === null || typeof options === "number") return {};
  if (Array.isArray(options) || ArrayBuffer.isView(options))
    throw invalidArgument(
      "bin takes its vectors in one array, and not an array for each axis; use xs.map((x, i) => [x, ys[i]])",
    );
  checkOptions(options, ["values", "missing"]);
  const { values, missing = "refuse" } = options as BinOptions;
  if (missing !== "refuse" && missing !== "skip")
    throw invalidArgument(`missing must be "refuse" or "skip", not ${describe(missing)}`);
  return { values, missing };
}

export function bin(config: DecoderConfig, ys: VectorsWithGaps, options: BinOptions | undefined): Bins | BinsWithMeans {
  const { values, missing } = checkBinOptions(options);
  const batch = checkBatch(config, ys as Vectors);
  batch.allowsGaps = missing === "skip";
  checkSize(batch.count, config.width);
  if (values === undefined) return group(config, batch);

  const channels = valuesOf(values as Vectors, batch.count, "vectors");
  channels.allowsGaps = true;
  const numbers = channels.count * channels.width;
  if (numbers > MAX_BINNED_NUMBERS)
    throw new LatticeError("TOO_LARGE", `values may have ${describeLimit(MAX_BINNED_NUMBERS)} numbers, not ${numbers}`);
  const bins = group(config, batch);
  return { ...bins, means: bins.counts.length > 0 ? meansOf(channels, bins.indices, bins.counts) : new Float64Array() };
}
