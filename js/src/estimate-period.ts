import { checkCount, copyIn, copyOut, invalidValue, type Numbers, type ResultFor, resultFor } from "./arrays.js";
import { checkMagnitude, LatticeError } from "./errors.js";
import { ESTIMATE } from "./estimate-job.js";
import { causeOf, Fault, indexOf } from "./faults.js";
import { MAX_SIZE } from "./plan.js";
import { withMemory, withScratch } from "./runtime.js";

/** Says that `times[i]` is about `phase + indices[i] * period`. */
export interface PeriodEstimate<Indices = number[]> {
  period: number;
  /** The fitted time of the earliest event, whose index is 0. */
  phase: number;
  /** Integers, in the order of the times. */
  indices: Indices;
  /** The positions in `times` of the stray events, ascending. Each still has its nearest index. */
  outliers: Indices;
  /** The root mean square of the other events' errors. */
  jitter: number;
}

function refusal(status: number, times: Numbers): LatticeError {
  switch (causeOf(status)) {
    case Fault.value:
      return invalidValue(times, indexOf(status), "times", "a finite number, at most 1e100 in size");
    case Fault.span:
      return new LatticeError(
        "INVALID_ARGUMENT",
        "the times span less than one period; lower minPeriod, or check its unit",
      );
    default:
      return new LatticeError(
        "TOO_LARGE",
        "this range would take too long to search, and no part of the times has a clear period; raise minPeriod",
      );
  }
}

/**
 * Finds the period of events that have jitter, of which many may be missing and some may be strays. Of
 * periods that fit equally well it returns the longest.
 *
 * It searches a part of a long run, and refines on the whole. If no part has a clear period, and
 * searching the whole would take seconds, it refuses with `TOO_LARGE`.
 *
 * @param times Three or more, in any order and any unit. Epoch milliseconds are fine.
 * @throws {LatticeError} If an argument is not allowed.
 * @example
 * estimatePeriod([0, 10, 40, 70, 80], 3, 30).indices; // [0, 1, 4, 7, 8]
 */
export function estimatePeriod<Times extends Numbers>(
  times: Times,
  minPeriod: number,
  maxPeriod: number,
): PeriodEstimate<ResultFor<Times>> {
  checkCount(times, "times", 3, MAX_SIZE);
  checkMagnitude(minPeriod, "minPeriod");
  checkMagnitude(maxPeriod, "maxPeriod");
  if (minPeriod > maxPeriod) {
    throw new LatticeError("INVALID_ARGUMENT", `minPeriod, ${minPeriod}, must not be above maxPeriod, ${maxPeriod}`);
  }
  const { length } = times;
  return withMemory(ESTIMATE, 32 + 16 * length, (rt, foundAt, scratch) => {
    const [at, outliersAt] = [foundAt + 32, foundAt + 32 + 8 * length];
    copyIn(rt.floats, at, times, 0, length);
    const status = withScratch(rt, scratch, (room) =>
      rt.wasm.estimatePeriod(scratch, room, foundAt, at, outliersAt, length, minPeriod, maxPeriod),
    );
    if (causeOf(status) !== Fault.none) throw refusal(status, times);
    const listAt = (address: number, count: number): ResultFor<Times> => {
      const list = resultFor(times, count);
      copyOut(rt.floats, address, list, 0, count);
      return list as ResultFor<Times>;
    };
    const [period = 0, phase = 0, jitter = 0, strays = 0] = rt.floats.subarray(foundAt / 8, at / 8);
    return { period, phase, indices: listAt(at, length), outliers: listAt(outliersAt, strays), jitter };
  });
}
