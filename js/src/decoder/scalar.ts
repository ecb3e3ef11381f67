// One vector of two or three dimensions, by a scalar kernel. The whole call takes about as long as a closure would.
//
// The user's numbers are read before the call, and the kernel's are read before any is written to the user's array. So a
// getter or a setter may call the package, and one instance serves every call, with no loan.
import type { Numbers, Output } from "../arrays.js";
import { type Floats, NOWHERE } from "../wasm/addresses.js";
import type { ScalarExports } from "../wasm/exports.js";
import { scalarModule } from "../wasm/modules.js";
import { type DecoderConfig, UNKNOWN_FORM } from "./config.js";

interface Kernels {
  readonly exports: ScalarExports;
  readonly address: Floats;
  /** The numbers at that address. */
  readonly result: Float64Array;
}

let kernels: Kernels | undefined;

function load(): Kernels {
  const { exports, memory } = scalarModule.instantiate();
  const address = memory.allocFloats(4);
  return { exports, address, result: memory.floats(address, 4) };
}

/**
 * Returns a view that starts with the point, or with its coefficients, and is valid until the next call. It returns nothing
 * if the lattice has no scalar kernel, if that is uncertain, or if y has a bad value. y must have the right length.
 */
export function byScalarKernel(config: DecoderConfig, y: Numbers, wantsPoint: boolean): Float64Array | undefined {
  const { n, width, scale, inverseScale } = config;
  const y1 = y[0];
  const y2 = y[1];
  const y3 = width > 2 ? y[2] : 0;
  const y4 = width > 3 ? y[3] : 0;
  if (typeof y1 !== "number" || typeof y2 !== "number" || typeof y3 !== "number" || typeof y4 !== "number")
    return undefined;
  kernels ??= load();
  const { exports, address, result } = kernels;
  if (config.form === UNKNOWN_FORM) config.form = exports.scalarForm(n, config.m, config.coordinatesCode);
  const { form } = config;
  if (form === 0) return undefined;
  const point = wantsPoint ? address : NOWHERE;
  const coefficients = wantsPoint ? NOWHERE : address;
  const isCertain =
    n === 2
      ? exports.nearestInPlane(point, coefficients, form, scale, inverseScale, y1, y2, y3)
      : exports.nearestInSpace(point, coefficients, form, scale, inverseScale, y1, y2, y3, y4);
  return isCertain ? result : undefined;
}

/** Returns the first two, three or four numbers of a result as a plain array. A literal is the quickest way to make one. */
export function shortArrayOf(result: Float64Array, length: number): number[] {
  const a = result[0] as number;
  const b = result[1] as number;
  if (length === 2) return [a, b];
  return length === 3 ? [a, b, result[2] as number] : [a, b, result[2] as number, result[3] as number];
}

export function writeShort(out: Output, result: Float64Array, length: number): void {
  const b = result[1] as number;
  const c = result[2] as number;
  const d = result[3] as number;
  out[0] = result[0] as number;
  out[1] = b;
  if (length > 2) out[2] = c;
  if (length > 3) out[3] = d;
}
