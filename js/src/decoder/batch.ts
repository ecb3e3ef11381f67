// Decodes many vectors. They pass through the module a chunk at a time, so its memory does not grow with a batch.
import { checkOutput, isRows, type Numbers, type Output, overlap, resultFor } from "../arrays.js";
import { LatticeError } from "../errors.js";
import {
  type Batch,
  batchOf,
  copyVectors,
  fillRows,
  invalidNumber,
  lengthError,
  rowsLike,
  type Vectors,
} from "../rows.js";
import { Status } from "../wasm/exports.js";
import { decoderModule } from "../wasm/modules.js";
import { decoderFor } from "./cache.js";
import { checkBatch, refusalOf } from "./checks.js";
import type { DecoderConfig } from "./config.js";

/** What `Lattice.decode` and `Lattice.neighbors` return. Each array is flat, with the vectors end to end. */
export interface Decoded {
  /** The nearest points: `width` numbers each. */
  points: Float64Array<ArrayBuffer>;
  /** The n integers w of each point, with x = Σ wᵢ·basis()[i]. They are a key for the point. */
  coefficients: Float64Array<ArrayBuffer>;
  /** ‖y − x‖² for each vector. */
  squaredDistances: Float64Array<ArrayBuffer>;
}

/** Few enough to stay in the processor's cache. */
const CHUNK_NUMBERS = 4096;

/**
 * Vectors up to this wide may meet a kernel, which needs its output apart from its input. Wider
 * ones are decoded in place, which makes better use of the processor's cache.
 */
const MAX_NARROW_WIDTH = 9;

/** Returns how many of `total` vectors make a chunk: a multiple of the four SIMD lanes, unless the vectors are very long. */
export const chunkFor = (width: number, total: number): number => Math.min((CHUNK_NUMBERS / width) & ~3 || 1, total);

/** Throws what `nearestBatch` would, without writing anything. */
function checkCoordinates(config: DecoderConfig, batch: Batch): void {
  const { count: total, width } = batch;
  const chunk = chunkFor(width, total);
  decoderModule.use((instance) => {
    const { exports, memory } = instance;
    const { decoder } = decoderFor(instance, config);
    const vectors = memory.allocFloats(chunk * width);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, vectors, batch, first, count);
      const status = exports.checkBatch(memory.report, decoder, count, vectors);
      if (status !== Status.none) throw refusalOf(status, batch, first, memory.faultIndex);
    }
  });
}

/** Returns a batch that can be read while `xs` is written, a chunk at a time. Any refusal comes before `xs` overwrites it. */
function safeFrom(xs: Output, config: DecoderConfig, batch: Batch): Batch {
  const ys = batch.given as Numbers;
  if (xs !== ys && !overlap(xs, ys)) return batch;
  checkCoordinates(config, batch);
  return xs === ys ? batch : { ...batch, given: Float64Array.from(ys) };
}

export function nearestBatch(
  config: DecoderConfig,
  ys: Vectors,
  out: Output | Output[] | undefined,
): Output | Output[] {
  const batch = checkBatch(config, ys);
  const { count, width } = batch;
  if (!isRows(out ?? ys)) {
    if (out !== undefined) checkOutput(out as Output, count * width);
    if (!batch.hasRows || Array.isArray(out))
      return writeNearest(config, batch, (out as Output | undefined) ?? resultFor(ys as Numbers, count * width));
  }
  // Rows may be views of the output, so nothing is written to it until every point has been found.
  const points = writeNearest(config, batch, new Float64Array(count * width));
  if (out === undefined) return rowsLike(ys as Numbers[], points, width);
  if (isRows(out)) fillRows(out as Output[], points, width);
  else (out as Float64Array).set(points);
  return out;
}

function writeNearest<Out extends Output>(config: DecoderConfig, given: Batch, xs: Out): Out {
  const { count: total, width } = given;
  if (total === 0) return xs;
  const chunk = chunkFor(width, total);
  const batch = total > chunk ? safeFrom(xs, config, given) : given;
  return decoderModule.use((instance) => {
    const { exports, memory } = instance;
    const { decoder } = decoderFor(instance, config);
    const vectors = memory.allocFloats(chunk * width);
    const points = width > MAX_NARROW_WIDTH ? vectors : memory.allocFloats(chunk * width);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, vectors, batch, first, count);
      const status = exports.nearestBatch(memory.report, decoder, count, vectors, points);
      if (status !== Status.none) throw refusalOf(status, batch, first, memory.faultIndex);
      memory.copyOut(points, xs, first * width, count * width);
    }
    return xs;
  });
}

export function decode(config: DecoderConfig, ys: Vectors): Decoded {
  const { n, width } = config;
  const batch = checkBatch(config, ys);
  const total = batch.count;
  const result = {
    points: new Float64Array(total * width),
    coefficients: new Float64Array(total * n),
    squaredDistances: new Float64Array(total),
  };
  if (total === 0) return result;
  const chunk = chunkFor(width, total);
  return decoderModule.use((instance) => {
    const { exports, memory } = instance;
    const { decoder } = decoderFor(instance, config);
    const vectors = memory.allocFloats(chunk * width);
    const points = memory.allocFloats(chunk * width);
    const coefficients = memory.allocFloats(chunk * n);
    const distances = memory.allocFloats(chunk);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, vectors, batch, first, count);
      const status = exports.decodeBatch(memory.report, decoder, count, vectors, points, coefficients, distances);
      if (status !== Status.none) throw refusalOf(status, batch, first, memory.faultIndex);
      memory.copyOut(points, result.points, first * width, count * width);
      memory.copyOut(coefficients, result.coefficients, first * n, count * n);
      memory.copyOut(distances, result.squaredDistances, first, count);
    }
    return result;
  });
}

export function pointsOf(config: DecoderConfig, ws: Vectors): Output | Output[] {
  const { n, width } = config;
  const batch = batchOf(ws, "coefficients", n, lengthError("coefficients", n));
  const length = batch.count * width;
  if (isRows(ws)) return rowsLike(ws, writePoints(config, batch, new Float64Array(length)), width);
  return writePoints(config, batch, resultFor(ws, length));
}

function writePoints<Out extends Output>(config: DecoderConfig, batch: Batch, xs: Out): Out {
  const { n, width } = config;
  const total = batch.count;
  if (total === 0) return xs;
  const chunk = chunkFor(width, total);
  return decoderModule.use((instance) => {
    const { exports, memory } = instance;
    const { decoder } = decoderFor(instance, config);
    const coefficients = memory.allocFloats(chunk * n);
    const points = memory.allocFloats(chunk * width);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, coefficients, batch, first, count);
      const status = exports.pointBatch(memory.report, decoder, count, coefficients, points);
      if (status === Status.value) {
        throw invalidNumber(batch, first * n + memory.faultIndex, "an integer below 2^53 in size");
      }
      if (status !== Status.none) {
        throw new LatticeError("TOO_LARGE", `point ${first + memory.faultIndex} has a coordinate of 2^53 or more`);
      }
      memory.copyOut(points, xs, first * width, count * width);
    }
    return xs;
  });
}
