import type { Numbers } from "../arrays.js";
import { describe, invalidArgument, LatticeError } from "../errors.js";
import { checkOptions } from "../options.js";
import { NEIGHBORS_RESULT, Status } from "../wasm/exports.js";
import { neighborsModule } from "../wasm/modules.js";
import type { Decoded } from "./batch.js";
import { checkVector, coefficientOverflow, invalidCoordinate } from "./checks.js";
import type { DecoderConfig } from "./config.js";

/** Limits for `Lattice.neighbors`. Give either, or both. */
export interface NeighborOptions {
  /** The most points to find. */
  count?: number | undefined;
  /** The greatest distance from y. The ball is closed, with a slack that covers the rounding of y and of the radius. */
  radius?: number | undefined;
}

const OPTION_NAMES = ["count", "radius"];
/** This is above every limit on a search, and fits in an int32. */
const UNLIMITED_COUNT = 2 ** 30;

function checkLimits(count: number | undefined, radius: number | undefined): void {
  if (count === undefined && radius === undefined) throw invalidArgument("give a count, a radius or both");
  if (count !== undefined && !(Number.isInteger(count) && count > 0)) {
    throw invalidArgument(`count must be a positive integer, not ${describe(count)}`);
  }
  if (radius !== undefined && !(Number.isFinite(radius) && radius >= 0)) {
    throw invalidArgument(`radius must be a finite number, 0 or more, not ${describe(radius)}`);
  }
}

export function neighbors(config: DecoderConfig, y: Numbers, options: NeighborOptions = {}): Decoded {
  checkVector(config, y);
  checkOptions(options, OPTION_NAMES);
  const { count, radius } = options;
  checkLimits(count, radius);
  const { n, m, coordinatesCode, scale, width } = config;
  const countLimit = Math.min(count ?? UNLIMITED_COUNT, UNLIMITED_COUNT);
  const radiusLimit = radius ?? Infinity;
  return neighborsModule.use(({ exports, memory }) => {
    const result = memory.allocStruct(NEIGHBORS_RESULT);
    const vector = memory.allocFloats(width);
    memory.copyIn(vector, y, 0, width);
    const status = memory.call(
      exports.findNeighbors,
      result,
      vector,
      n,
      m,
      coordinatesCode,
      scale,
      countLimit,
      radiusLimit,
    );
    const found = memory.readStruct(result, NEIGHBORS_RESULT);
    if (status === Status.value) throw invalidCoordinate(y, memory.faultIndex);
    if (status === Status.overflow) throw coefficientOverflow(memory.faultIndex);
    if (status !== Status.none) {
      const problem = `that is more than ${found.maxCount} points, the most for vectors of ${width}`;
      throw new LatticeError("TOO_LARGE", `${problem}; lower count or radius`);
    }
    return {
      points: memory.copyOf(found.points, found.count * width),
      coefficients: memory.copyOf(found.coefficients, found.count * n),
      squaredDistances: memory.copyOf(found.squaredDistances, found.count),
    };
  });
}
