import { describeLimit, LatticeError } from "../errors.js";
import { MAX_SIMPLEX_NUMBERS } from "../limits.js";
import { copyVectors, type Vectors } from "../rows.js";
import { Status } from "../wasm/exports.js";
import { neighborsModule } from "../wasm/modules.js";
import { checkBatch, refusalOf } from "./checks.js";
import type { DecoderConfig } from "./config.js";

/** What `Lattice.enclosingSimplex` returns. Each vector has n+1 vertices, end to end. */
export interface Simplices {
  /** n integers for each vertex. They are a key for it, and `point` turns them into its coordinates. */
  coefficients: Float64Array<ArrayBuffer>;
  /** One for each vertex. A vector's weights are not negative, and add up to 1. */
  weights: Float64Array<ArrayBuffer>;
}

/** Few enough to stay in the processor's cache. */
const CHUNK_COEFFICIENTS = 8192;

export function enclosingSimplex(config: DecoderConfig, ys: Vectors): Simplices {
  const { n, m, width, coordinatesCode, scale } = config;
  if (m !== 1) throw new LatticeError("INVALID_LATTICE", `the enclosing simplex is for A_n*, so m must be 1, not ${m}`);
  const batch = checkBatch(config, ys);
  const total = batch.count;
  const size = n + 1;
  if (total * size * n > MAX_SIMPLEX_NUMBERS) {
    const limit = describeLimit(MAX_SIMPLEX_NUMBERS);
    throw new LatticeError("TOO_LARGE", `each simplex has (n+1)·n coefficients, and the limit is ${limit} in all`);
  }
  const result = { coefficients: new Float64Array(total * size * n), weights: new Float64Array(total * size) };
  const chunk = Math.min(Math.ceil(CHUNK_COEFFICIENTS / (size * n)), total);
  return neighborsModule.use(({ exports, memory }) => {
    const vectors = memory.allocFloats(chunk * width);
    const coefficients = memory.allocFloats(chunk * size * n);
    const weights = memory.allocFloats(chunk * size);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyVectors(memory, vectors, batch, first, count);
      const status = memory.call(
        exports.findSimplices,
        vectors,
        coefficients,
        weights,
        count,
        n,
        coordinatesCode,
        scale,
      );
      if (status !== Status.none) throw refusalOf(status, batch, first, memory.faultIndex);
      memory.copyOut(coefficients, result.coefficients, first * size * n, count * size * n);
      memory.copyOut(weights, result.weights, first * size, count * size);
    }
    return result;
  });
}
