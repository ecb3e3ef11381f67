import { WorkerEntrypoint } from "cloudflare:workers";
import type { Decoded, NeighborOptions, Numbers, Vectors } from "coxeter-lattice";
import { badArgument } from "../table/error.js";
import { type Fields, SETTINGS } from "../table/settings.js";
import { app } from "./app.js";
import { NEIGHBOR_SETTINGS, neighborsOf } from "./neighbors.js";
import { checkedLattice, fieldsOf, isFields, latticeForBatch, type Settings } from "./settings.js";

function fieldsFrom(settings: Settings, known: string[] = SETTINGS): Fields {
  if (!isFields(settings)) throw badArgument('settings must be an object, such as { lattice: "E8" }');
  return fieldsOf("", known, settings);
}

export default app;

/** The decoder for other Workers, over a service binding. */
export class Decoder extends WorkerEntrypoint {
  /** `Lattice.nearestBatch`: the points nearest to one or more vectors, as rows or end to end. */
  nearestBatch(ys: Vectors, settings: Settings): Vectors {
    return latticeForBatch(fieldsFrom(settings), ys).nearestBatch(ys);
  }

  /** `Lattice.decode`: those points with their coefficients and squared distances. */
  decode(ys: Vectors, settings: Settings): Decoded {
    return latticeForBatch(fieldsFrom(settings), ys).decode(ys);
  }

  /** `Lattice.neighbors`, with its count and radius among the settings. */
  neighbors(y: Numbers, settings: Settings & NeighborOptions): Decoded {
    return neighborsOf(checkedLattice(fieldsFrom(settings, NEIGHBOR_SETTINGS), y), y, { ...settings });
  }
}
