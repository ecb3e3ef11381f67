// What every consumer of the packed package runs: real cases, with their answers times n+1.
import cases from "./cases.js";

/** Returns "ok" and the number of cases, or throws. */
export function check({ nearestPoint, quantize, dequantize, LatticeError }) {
  for (const { n, m, y, scaled } of cases) {
    const x = nearestPoint(Float64Array.from(y), n, m);
    if (scaled.some((s, i) => Math.round(x[i] * (n + 1)) !== s)) throw new Error(`wrong point for ${y}`);
  }
  if (Math.round(dequantize(quantize([7, 1]).buffer)[0]) !== 7) throw new Error("wrong round trip");
  try {
    nearestPoint([1], 2, 3);
  } catch (error) {
    if (error instanceof LatticeError) return `ok ${cases.length}`;
  }
  throw new Error("no LatticeError");
}
