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
    const { decoder, vector, point } = decoderFor(instance, config);
    const result = wantsPoint ? point : memory.allocFloats(n);
    memory.copyIn(vector, y, 0, width);
    const status = wantsPoint
      ? exports.nearestOne(memory.report, decoder, vector, point)
      : exports.coefficientsOfOne(memory.report, decoder, vector, point, result);
    if (status !== Status.none)
      throw status === Status.value ? invalidCoordinate(y, memory.faultIndex) : coefficientOverflow(0);
    const x = out ?? resultFor(y, length);
    memory.copyOut(result, x, 0, length);
    decoderModule.release(instance);
    return x;
  } catch (error) {
    throw decoderModule.releaseAfterError(instance, error);
  }
}

const hasE8Kernel = ({ n, m, algo, coordinatesCode }: DecoderConfig): boolean =>
  n === 8 && m === 3 && algo === "auto" && coordinatesCode === CoordinatesCode.intrinsic;

function decodeOne(config: DecoderConfig, y: Numbers, out: Output | undefined, wantsPoint: boolean): Output {
  const length = wantsPoint ? config.width : config.n;
  if (config.form !== 0) {
    const result = byScalarKernel(config, y, wantsPoint);
    if (result) {
      if (out === undefined && Array.isArray(y)) return shortArrayOf(result, length);
      const x = out ?? new Float64Array(length);
      writeShort(x, result, length);
      return x;
    }
  } else if (hasE8Kernel(config)) {
    const result = byE8Kernel(config.scale, y, wantsPoint);
    if (result) {
      const x = out ?? resultFor(y, length);
      writeEight(x, result);
      return x;
    }
  }
  return byEngine(config, y, out, wantsPoint);
}

/** Returns the nearest point, or else its coefficients. */
export function nearest(config: DecoderConfig, y: Numbers, out: Output | undefined, wantsPoint: boolean): Output {
  checkVector(config, y);
  if (out === undefined) return decodeOne(config, y, undefined, wantsPoint);
  const length = wantsPoint ? config.width : config.n;
  checkOutputQuickly(out, length);
  try {
    return decodeOne(config, y, out, wantsPoint);
  } catch (error) {
    checkOutput(out, length);
    throw error;
  }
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
