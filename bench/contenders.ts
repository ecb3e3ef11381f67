// The decoders that the benchmarks time against each other.
import { type Algorithm, Lattice } from "coxeter-lattice";
import { baselineDecoder } from "./baseline.mjs";

/** An algorithm of the module, the plain JavaScript baseline, or a pass that only rounds. */
export type Contender = Algorithm | "baseline" | "floor";

/** Returns the function that is timed: it has the contender decode all of ys into out. */
export function runner(contender: Contender, size: number, m: number, ys: Float64Array, out: Float64Array): () => void {
  if (contender === "floor") {
    return () => {
      for (let i = 0; i < ys.length; i++) out[i] = Math.floor((ys[i] as number) + 0.5);
    };
  }
  if (contender === "baseline") {
    const decode = baselineDecoder(size - 1, m);
    return () => {
      for (let at = 0; at < ys.length; at += size) decode(out, ys, at);
    };
  }
  const lattice = new Lattice(size - 1, m, { algo: contender });
  return () => lattice.nearestBatch(ys, out);
}
