// A search for neighbours, within what an isolate can hold.
import type { Decoded, Lattice, Numbers } from "coxeter-lattice";
import { tooLarge } from "../table/error.js";
import { type Fields, SETTINGS } from "../table/settings.js";
import { MAX_NEIGHBOR_NUMBERS, MAX_NEIGHBORS } from "./limits.js";

export const NEIGHBOR_SETTINGS = [...SETTINGS, "count", "radius"];

export function neighborsOf(lattice: Lattice, y: Numbers, fields: Fields): Decoded {
  const { count, radius } = fields as { count?: number; radius?: number };
  const maxCount = Math.min(MAX_NEIGHBORS, Math.floor(MAX_NEIGHBOR_NUMBERS / lattice.width));
  const refusal = (): Error =>
    tooLarge(
      `here a request may find ${maxCount} points of this lattice; lower count or radius, or use the npm package`,
    );
  const unlimited = count === undefined ? radius !== undefined : Number.isInteger(count) && count > maxCount;
  if (unlimited && radius === undefined) throw refusal();
  // Asking for one more point than is allowed shows whether the ball holds too many.
  const found = lattice.neighbors(y, { count: unlimited ? maxCount + 1 : count, radius });
  if (found.squaredDistances.length > maxCount) throw refusal();
  return found;
}
