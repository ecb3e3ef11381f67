// The cost of neighbours, in decodes by the baseline.
import { Lattice } from "coxeter-lattice";
import { runner } from "./contenders.js";
import { uniform } from "./inputs.js";
import type { Times } from "./ratio.js";
import { checkAgreement, timeInterleaved } from "./timing.js";

export function measureNeighbors(size: number, m: number, count: number, totalMs: number): Times {
  const total = Math.ceil(200_000 / size);
  const lattice = new Lattice(size - 1, m);
  const ys = uniform(total * size);
  const xs = new Float64Array(total * size);
  const vectors = Array.from({ length: Math.ceil(total / 10) }, (_, v) => ys.subarray(v * size, (v + 1) * size));
  const search = (): void => {
    for (const y of vectors) lattice.neighbors(y, { count });
  };
  const [baseline = 0, ours = 0] = timeInterleaved([runner("baseline", size, m, ys, xs), search], totalMs);
  const firsts = vectors.flatMap((y) => [...lattice.neighbors(y, { count }).points.subarray(0, size)]);
  checkAgreement(xs.subarray(0, firsts.length), firsts, `neighbours at N = ${size}`);
  return { baseline: (baseline * 1e6) / total, ours: (ours * 1e6) / vectors.length };
}
