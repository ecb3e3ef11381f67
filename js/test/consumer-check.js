// What every consumer of the packed package runs: real cases, with their answers times n+1.
import cases, { jobs } from "./cases.js";
import { runJobs } from "./jobs.js";

/** Returns "ok" and the number of cases, or throws. */
export function check(library) {
  const { nearestPoint, quantize, dequantize, LatticeError } = library;
  for (const [name, result] of Object.entries(runJobs(library)))
    if (result !== jobs[name]) throw new Error(`${name} gives other bits`);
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
