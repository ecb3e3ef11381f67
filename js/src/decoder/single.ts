// Decodes one vector. The whole call takes tens of nanoseconds, so this path avoids closures and slow checks.
import { checkOutput, type Numbers, type Output, resultFor } from "../arrays.js";
import { Status } from "../wasm/exports.js";
import { decoderFor, decoderModule } from "./cache.js";
import { checkVector, invalidCoordinate } from "./checks.js";
import type { DecoderConfig } from "./config.js";

/**
 * Vectors up to this wide may meet a kernel, which needs its output apart from its input. Wider
 * ones are decoded in place, which makes better use of the processor's cache.
 */
export const MAX_KERNEL_WIDTH = 9;

/** A bundler may drop strict mode, and a frozen array then ignores writes instead of throwing. */
const IS_STRICT = /* @__PURE__ */ (function (this: unknown): boolean {
  return this === undefined;
})();

export function nearest(config: DecoderConfig, y: Numbers, out: Output | undefined): Output {
  checkVector(config, y);
  const { width } = config;
  // Object.isFrozen would be a third of the time, so a plain array is checked only if writing to it throws.
  if (out !== undefined && !(IS_STRICT && Array.isArray(out) && out.length === width)) checkOutput(out, width);
  const instance = decoderModule.acquire();
  try {
    const { exports, memory } = instance;
    const decoder = decoderFor(instance, config);
    const vector = memory.allocFloats(width);
    const point = width > MAX_KERNEL_WIDTH ? vector : memory.allocFloats(width);
    memory.copyIn(vector, y, 0, width);
    const status = exports.nearestOne(memory.report, decoder, vector, point);
    if (status !== Status.none) throw invalidCoordinate(y, memory.faultIndex);
    const x = out ?? resultFor(y, width);
    memory.copyOut(point, x, 0, width);
    decoderModule.release(instance);
    return x;
  } catch (caught) {
    const error = decoderModule.releaseAfterError(instance, caught);
    if (out !== undefined) checkOutput(out, width);
    throw error;
  }
}
