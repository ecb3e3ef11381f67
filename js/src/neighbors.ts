import { copyIn, type Numbers } from "./arrays.js";
import { checkVector, type Decoded, refuseVector } from "./decoder.js";
import { checkOptions, describe, LatticeError } from "./errors.js";
import { causeOf, Fault, indexOf } from "./faults.js";
import { loadNeighbors } from "./load-embedded.js";
import type { Plan } from "./plan.js";
import { type Job, withMemory, withScratch } from "./runtime.js";

/** Limits for `Lattice.neighbors`. Give either, or both. */
export interface NeighborOptions {
  /** The most points to find. */
  count?: number | undefined;
  /** The greatest distance from y. The ball is closed, with a relative slack of 1e-9. */
  radius?: number | undefined;
}

interface Exports {
  neighbors(
    scratch: number,
    room: number,
    places: number,
    y: number,
    n: number,
    m: number,
    coordinates: number,
    scale: number,
    count: number,
    radius: number,
  ): number;
}

const NEIGHBORS: Job<Exports> = { load: loadNeighbors, current: undefined };

/** Above every limit, and within an int32. */
const ANY_COUNT = 2 ** 30;

function checkLimits(count: number | undefined, radius: number | undefined): void {
  let cause: string;
  if (count === undefined && radius === undefined) cause = "give a count, a radius or both";
  else if (count !== undefined && !(Number.isInteger(count) && count > 0))
    cause = `count must be a positive integer, not ${describe(count)}`;
  else if (radius !== undefined && !(Number.isFinite(radius) && radius >= 0))
    cause = `radius must be a finite number, 0 or more, not ${describe(radius)}`;
  else return;
  throw new LatticeError("INVALID_ARGUMENT", cause);
}

export function neighbors(plan: Plan, y: Numbers, options: NeighborOptions = {}): Decoded {
  checkVector(plan, y);
  checkOptions(options, ["count", "radius"]);
  const { count, radius } = options;
  checkLimits(count, radius);
  const { n, m, frame, scale, width } = plan;
  const most = Math.min(count ?? ANY_COUNT, ANY_COUNT);
  return withMemory(NEIGHBORS, 24 + 8 * width, (rt, places, scratch) => {
    copyIn(rt.floats, places + 24, y, 0, width);
    const status = withScratch(rt, scratch, (room) =>
      rt.wasm.neighbors(scratch, room, places, places + 24, n, m, frame, scale, most, radius ?? Infinity),
    );
    const found = indexOf(status);
    if (causeOf(status) === Fault.work) {
      const cause = `that is more than ${found} points, the most for vectors of ${width}`;
      throw new LatticeError("TOO_LARGE", `${cause}; lower count or radius`);
    }
    if (causeOf(status) !== Fault.none) throw refuseVector(status, 0, y, plan);
    const result = (which: number, each: number): Float64Array<ArrayBuffer> => {
      const start = (rt.floats[places / 8 + which] as number) / 8;
      // In V8 this copy costs a third of what slice does.
      return new Float64Array(rt.floats.subarray(start, start + found * each));
    };
    return { points: result(0, width), coefficients: result(1, n), squaredDistances: result(2, 1) };
  });
}
