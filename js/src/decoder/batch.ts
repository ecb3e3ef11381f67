// Decodes many vectors. They pass through the module a chunk at a time, so its memory does not grow with a batch.
import { checkInput, checkOutput, invalidValue, type Numbers, type Output, overlap, resultFor } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { Status } from "../wasm/exports.js";
import { decoderFor, decoderModule, MAX_NARROW_WIDTH } from "./cache.js";
import { checkBatch, coefficientOverflow, invalidCoordinate } from "./checks.js";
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

/** Returns how many of `total` vectors make a chunk: a multiple of the four SIMD lanes, unless the vectors are very long. */
const chunkFor = (width: number, total: number): number => Math.min((CHUNK_NUMBERS / width) & ~3 || 1, total);

/** Throws what `nearestBatch` would, without writing anything. */
function checkCoordinates(config: DecoderConfig, ys: Numbers, total: number): void {
  const { width } = config;
  const chunk = chunkFor(width, total);
  decoderModule.use((instance) => {
    const { exports, memory } = instance;
    const { decoder } = decoderFor(instance, config);
    const vectors = memory.allocFloats(chunk * width);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      memory.copyIn(vectors, ys, first * width, count * width);
      const status = exports.checkBatch(memory.report, decoder, count, vectors);
      if (status !== Status.none) throw invalidCoordinate(ys, first * width + memory.faultIndex);
    }
  });
}

export function nearestBatch(config: DecoderConfig, ys: Numbers, out: Output | undefined): Output {
  const { width } = config;
  const total = checkBatch(config, ys);
  if (out !== undefined) checkOutput(out, total * width);
  const xs = out ?? resultFor(ys, total * width);
  if (total === 0) return xs;
  const chunk = chunkFor(width, total);
  let input = ys;
  if (total > chunk && (xs === ys || overlap(xs, ys))) {
    // The output will overwrite the input, so any refusal must come before the first write.
    checkCoordinates(config, ys, total);
    if (xs !== ys) input = Float64Array.from(ys);
  }
  return decoderModule.use((instance) => {
    const { exports, memory } = instance;
    const { decoder } = decoderFor(instance, config);
    const vectors = memory.allocFloats(chunk * width);
    const points = width > MAX_NARROW_WIDTH ? vectors : memory.allocFloats(chunk * width);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      memory.copyIn(vectors, input, first * width, count * width);
      const status = exports.nearestBatch(memory.report, decoder, count, vectors, points);
      if (status !== Status.none) throw invalidCoordinate(input, first * width + memory.faultIndex);
      memory.copyOut(points, xs, first * width, count * width);
    }
    return xs;
  });
}

export function decode(config: DecoderConfig, ys: Numbers): Decoded {
  const { n, width } = config;
  const total = checkBatch(config, ys);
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
      memory.copyIn(vectors, ys, first * width, count * width);
      const status = exports.decodeBatch(memory.report, decoder, count, vectors, points, coefficients, distances);
      if (status === Status.value) throw invalidCoordinate(ys, first * width + memory.faultIndex);
      if (status !== Status.none) throw coefficientOverflow(first + memory.faultIndex);
      memory.copyOut(points, result.points, first * width, count * width);
      memory.copyOut(coefficients, result.coefficients, first * n, count * n);
      memory.copyOut(distances, result.squaredDistances, first, count);
    }
    return result;
  });
}

export function pointsOf(config: DecoderConfig, ws: Numbers): Output {
  checkInput(ws, "coefficients");
  const { n, width } = config;
  const { length } = ws;
  if (length % n !== 0) {
    throw new LatticeError("INVALID_LENGTH", `coefficients must have a multiple of ${n} numbers, not ${length}`);
  }
  const total = length / n;
  const xs = resultFor(ws, total * width);
  if (total === 0) return xs;
  const chunk = chunkFor(width, total);
  return decoderModule.use((instance) => {
    const { exports, memory } = instance;
    const { decoder } = decoderFor(instance, config);
    const coefficients = memory.allocFloats(chunk * n);
    const points = memory.allocFloats(chunk * width);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      memory.copyIn(coefficients, ws, first * n, count * n);
      const status = exports.pointBatch(memory.report, decoder, count, coefficients, points);
      if (status === Status.value) {
        throw invalidValue(ws, first * n + memory.faultIndex, "coefficients", "an integer below 2^53 in size");
      }
      if (status !== Status.none) {
        throw new LatticeError("TOO_LARGE", `point ${first + memory.faultIndex} has a coordinate of 2^53 or more`);
      }
      memory.copyOut(points, xs, first * width, count * width);
    }
    return xs;
  });
}
