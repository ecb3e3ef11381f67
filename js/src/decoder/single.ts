// Decodes one vector. The whole call takes tens of nanoseconds, so this path avoids closures and slow checks.
import { checkOutput, type Numbers, type Output, resultFor } from "../arrays.js";
import { Status } from "../wasm/exports.js";
import { decoderModule } from "../wasm/modules.js";
import { decoderFor, MAX_NARROW_WIDTH } from "./cache.js";
import { checkVector, invalidCoordinate } from "./checks.js";
import type { DecoderConfig } from "./config.js";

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
    let { decoder, vector, point } = decoderFor(instance, config);
    if (width > MAX_NARROW_WIDTH) {
      vector = memory.allocFloats(width);
      point = vector;
    }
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
