// One vector of intrinsic E8, by its kernel. Like scalar.ts it needs no loan, since it has an instance of its own.
import { type Numbers, numberOrNaN, type Output } from "../arrays.js";
import { type Floats, NOWHERE, type Opaque } from "../wasm/addresses.js";
import { AlgorithmCode, CoordinatesCode, type DecoderExports } from "../wasm/exports.js";
import { decoderModule } from "../wasm/modules.js";

interface Kernel {
  readonly exports: DecoderExports;
  readonly decoder: Opaque;
  readonly point: Floats;
  readonly coefficients: Floats;
  /** Views of those two. */
  readonly results: { point: Float64Array; coefficients: Float64Array };
}

let kernel: Kernel | undefined;

function load(): Kernel {
  const { exports, memory } = decoderModule.instantiate();
  memory.call(exports.newDecoder, 8, 3, AlgorithmCode.auto, CoordinatesCode.intrinsic, 1);
  const decoder = memory.claimScratch();
  const point = memory.allocFloats(8);
  const coefficients = memory.allocFloats(8);
  const results = { point: memory.floats(point, 8), coefficients: memory.floats(coefficients, 8) };
  return { exports, decoder, point, coefficients, results };
}

/** Is `byScalarKernel` for E8. */
export function byE8Kernel(scale: number, y: Numbers, wantsPoint: boolean): Float64Array | undefined {
  kernel ??= load();
  const { exports, decoder, point, coefficients, results } = kernel;
  const isCertain = exports.nearestInE8(
    decoder,
    point,
    wantsPoint ? NOWHERE : coefficients,
    scale,
    numberOrNaN(y[0]),
    numberOrNaN(y[1]),
    numberOrNaN(y[2]),
    numberOrNaN(y[3]),
    numberOrNaN(y[4]),
    numberOrNaN(y[5]),
    numberOrNaN(y[6]),
    numberOrNaN(y[7]),
  );
  if (!isCertain) return undefined;
  return wantsPoint ? results.point : results.coefficients;
}

export function writeEight(out: Output, result: Float64Array): void {
  const b = result[1] as number;
  const c = result[2] as number;
  const d = result[3] as number;
  const e = result[4] as number;
  const f = result[5] as number;
  const g = result[6] as number;
  const h = result[7] as number;
  out[0] = result[0] as number;
  out[1] = b;
  out[2] = c;
  out[3] = d;
  out[4] = e;
  out[5] = f;
  out[6] = g;
  out[7] = h;
}
