import { WorkerEntrypoint } from "cloudflare:workers";
import type { Decoded, Lattice, NeighborOptions, Numbers, Vectors } from "coxeter-lattice";
import { badArgument, SETTINGS } from "../answer/settings.js";
import { app } from "./app.js";
import { numbersIn } from "./limits.js";
import { NEIGHBOR_SETTINGS, neighborsOf } from "./neighbors.js";
import { checkedLattice, fieldsOf, isFields, type Settings } from "./settings.js";

function decoderFor(ys: Vectors, settings: Settings, known: string[] = SETTINGS): Lattice {
  if (!isFields(settings)) throw badArgument('settings must be an object, such as { lattice: "E8" }');
  return checkedLattice(fieldsOf("", known, settings), numbersIn(ys));
}

export default app;

/** The decoder for other Workers, over a service binding. */
export class Decoder extends WorkerEntrypoint {
  /** `Lattice.nearestBatch`: the points nearest to one or more vectors, as rows or end to end. */
  nearestBatch(ys: Vectors, settings: Settings): Vectors {
    return decoderFor(ys, settings).nearestBatch(ys);
  }

  /** `Lattice.decode`: those points with their coefficients and squared distances. */
  decode(ys: Vectors, settings: Settings): Decoded {
    return decoderFor(ys, settings).decode(ys);
  }

  /** `Lattice.neighbors`, with its count and radius among the settings. */
  neighbors(y: Numbers, settings: Settings & NeighborOptions): Decoded {
    return neighborsOf(decoderFor(y, settings, NEIGHBOR_SETTINGS), y, { ...settings });
  }
}
