import { isPlainArray, type Numbers, type Output, type ResultFor, resultFor } from "../arrays.js";
import { type PointExports, Status } from "../wasm/exports.js";
import { pointModule } from "../wasm/modules.js";
import { type Builder, cachedDecoder, MAX_DECODERS } from "./cache.js";
import { checkVector, invalidCoordinate } from "./checks.js";
import { type Algorithm, type DecoderConfig, makeConfig } from "./config.js";
import { byScalarKernel, shortArrayOf, writeShort } from "./scalar.js";
import { copyVectorIn, copyVectorOut } from "./vector.js";

/** The latest configs, so that calls in a loop neither check their lattice nor look for its decoder again. */
const recent: DecoderConfig[] = [];

function newConfig(n: number, m: number, algo: Algorithm): DecoderConfig {
  const config = makeConfig(n, m, algo, "embedded", 1, true);
  if (recent.unshift(config) > MAX_DECODERS) recent.pop();
  return config;
}

function configFor(n: number, m: number, algo: Algorithm): DecoderConfig {
  for (let i = 0; i < recent.length; i++) {
    const config = recent[i] as DecoderConfig;
    if (config.n === n && config.m === m && config.algo === algo) return config;
  }
  return newConfig(n, m, algo);
}

const build: Builder<PointExports> = ({ exports, memory }, { n, m, algorithmCode }) =>
  memory.call(exports.newPlainDecoder, n, m, algorithmCode);

function byPlainDecoder(config: DecoderConfig, y: Numbers): Output {
  const { width } = config;
  const instance = pointModule.acquire();
  try {
    const { exports, memory } = instance;
    const cached = cachedDecoder(instance, config, build);
    copyVectorIn(memory, cached, y, width);
    if (exports.nearestPoint(memory.report, cached.decoder, cached.vector, width) !== Status.none)
      throw invalidCoordinate(y, memory.faultIndex);
    const x = resultFor(y, width);
    copyVectorOut(memory, cached, x, width);
    pointModule.release(instance);
    return x;
  } catch (error) {
    throw pointModule.releaseAfterError(instance, error);
  }
}

function pointOf(config: DecoderConfig, y: Numbers): Output {
  checkVector(config, y);
  const result = config.form === 0 ? undefined : byScalarKernel(config, y, true);
  if (!result) return byPlainDecoder(config, y);
  if (isPlainArray(y)) return shortArrayOf(result, config.width);
  const x = new Float64Array(config.width);
  writeShort(x, result, config.width);
  return x;
}

/**
 * Returns the point of the Coxeter lattice A_{n/m} nearest to `y`. Of several nearest points it is
 * the lexicographically greatest.
 *
 * @param y n+1 finite numbers, each at most 1e12 in size. They need not sum to zero, and are not changed.
 * @param n The lattice's dimension, from 1 to 4,194,303.
 * @param m A divisor of n+1: n+1 for A_n, and 1 for A_n*. E8 is n = 8, m = 3.
 * @param algo Every algorithm gives the same answer. The default is the fastest.
 * @returns A plain array for a plain array, and a `Float64Array` for a typed one.
 * @throws {LatticeError} If an argument is not allowed.
 * @example
 * nearestPoint([5.4, 5.3, 4.3], 2, 3); // [1, 0, -1]
 */
export function nearestPoint<Y extends Numbers>(y: Y, n: number, m: number, algo: Algorithm = "auto"): ResultFor<Y> {
  return pointOf(configFor(n, m, algo), y) as ResultFor<Y>;
}
