// Decodes one vector of a Lattice. The whole call takes tens of nanoseconds, so this path avoids closures and slow checks.
import { checkOutput, type Numbers, type Output, resultFor, typedArrayName } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { CoordinatesCode, Status } from "../wasm/exports.js";
import { decoderModule } from "../wasm/modules.js";
import { decoderFor } from "./cache.js";
import { checkVector, coefficientOverflow, invalidCoordinate } from "./checks.js";
import type { DecoderConfig } from "./config.js";
import { byE8Kernel, writeEight } from "./e8.js";
import { byScalarKernel, shortArrayOf, writeShort } from "./scalar.js";
import { copyVectorIn, copyVectorOut } from "./vector.js";

/** A bundler may drop strict mode, and a frozen array then ignores writes instead of throwing. */
const IS_STRICT = /* @__PURE__ */ (function (this: unknown): boolean {
  return this === undefined;
})();

/** A float32 holds every integer up to this. */
const MAX_FLOAT32_INTEGER = 2 ** 24;

/** Object.isFrozen would be a third of the time, so a plain array is checked only if writing to it throws. */
function checkOutputQuickly(out: Output, length: number): void {
  const isUsual = Array.isArray(out) ? IS_STRICT : out instanceof Float64Array || out instanceof Float32Array;
  if (!isUsual || out.length !== length) checkOutput(out, length);
}

function byEngine(config: DecoderConfig, y: Numbers, out: Output | undefined, wantsPoint: boolean): Output {
  const { n, width } = config;
  const length = wantsPoint ? width : n;
  const instance = decoderModule.acquire();
  try {
    const { exports, memory } = instance;
    const cached = decoderFor(instance, config);
    copyVectorIn(memory, cached, y, width);
    const status = wantsPoint
      ? exports.nearestOne(memory.report, cached.decoder, cached.vector)
      : exports.coefficientsOfOne(memory.report, cached.decoder, cached.vector);
    if (status !== Status.none)
      throw status === Status.value ? invalidCoordinate(y, memory.faultIndex) : coefficientOverflow(0);
    const x = out ?? resultFor(y, length);
    copyVectorOut(memory, cached, x, length);
    decoderModule.release(instance);
    return x;
  } catch (error) {
    throw decoderModule.releaseAfterError(instance, error);
  }
}

const hasE8Kernel = ({ n, m, algo, coordinatesCode }: DecoderConfig): boolean =>
  n === 8 && m === 3 && algo === "auto" && coordinatesCode === CoordinatesCode.intrinsic;

/** A write to a frozen array throws a TypeError, for which this throws the refusal. It returns any other error. */
function unlessFrozen(error: unknown, out: Output | undefined): unknown {
  if (out !== undefined) checkOutput(out, out.length);
  return error;
}

function withoutScalarKernel(config: DecoderConfig, y: Numbers, out: Output | undefined, wantsPoint: boolean): Output {
  try {
    const result = hasE8Kernel(config) ? byE8Kernel(config.scale, y, wantsPoint) : undefined;
    if (!result) return byEngine(config, y, out, wantsPoint);
    const x = out ?? resultFor(y, 8);
    writeEight(x, result);
    return x;
  } catch (error) {
    throw unlessFrozen(error, out);
  }
}

/** Returns the nearest point, or else its coefficients. */
export function nearest(config: DecoderConfig, y: Numbers, out: Output | undefined, wantsPoint: boolean): Output {
  checkVector(config, y);
  const length = wantsPoint ? config.width : config.n;
  if (out !== undefined) checkOutputQuickly(out, length);
  // This call is a sixth quicker outside a try block.
  const result = config.form === 0 ? undefined : byScalarKernel(config, y, wantsPoint);
  if (!result) return withoutScalarKernel(config, y, out, wantsPoint);
  if (out === undefined && Array.isArray(y)) return shortArrayOf(result, length);
  const x = out ?? new Float64Array(length);
  try {
    writeShort(x, result, length);
  } catch (error) {
    throw unlessFrozen(error, out);
  }
  return x;
}

export function nearestCoefficients(config: DecoderConfig, y: Numbers, out: Output | undefined): Output {
  if (Array.isArray(out) || typedArrayName(out) !== "Float32Array") return nearest(config, y, out, false);
  // out may be y, which a refusal must leave intact.
  checkOutputQuickly(out as Output, config.n);
  const coefficients = nearest(config, y, undefined, false);
  if (coefficients.some((coefficient) => Math.abs(coefficient) > MAX_FLOAT32_INTEGER))
    throw new LatticeError("TOO_LARGE", "a Float32Array would round a coefficient above 2^24; use a Float64Array");
  (out as Float32Array).set(coefficients);
  return out as Output;
}
