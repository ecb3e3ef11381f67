import { checkLength, finiteUpTo, invalidValue, type Numbers, type ResultFor, resultFor } from "../arrays.js";
import { describe, invalidArgument, LatticeError } from "../errors.js";
import { DEFAULT_MAX_FALSE_ALARM, MAX_SCALE, MAX_SIZE } from "../limits.js";
import { checkMagnitude, checkOptions } from "../options.js";
import type { Floats } from "../wasm/addresses.js";
import { PERIOD_RESULT, Status } from "../wasm/exports.js";
import { estimateModule } from "../wasm/modules.js";

/** Says that `times[i]` is about `indices[i] * period` after the phase of its run. */
export interface PeriodEstimate<Indices = number[]> {
  period: number;
  /** That of the first run: the fitted time of the earliest event, whose index is 0. */
  phase: number;
  /** Integers, in the order of the times. */
  indices: Indices;
  /** The positions in `times` of the stray events, ascending. Each still has its nearest index. */
  outliers: Indices;
  /** The root mean square of the other events' errors. */
  jitter: number;
  /**
   * The events between restarts, in order of time. There is one run unless the phase jumps. `start` is
   * the time of a run's first event, and its events are near `phase + indices[i] * period`.
   */
  runs: { start: number; phase: number }[];
  /** The chance that times with no period would fit as well. */
  falseAlarm: number;
}

/** Options for {@link estimatePeriod}. */
export interface PeriodOptions {
  /** The greatest `falseAlarm` to accept, up to 1, which accepts any fit. The default is 0.05. */
  maxFalseAlarm?: number | undefined;
}

function maxFalseAlarmOf(options: PeriodOptions): number {
  checkOptions(options, ["maxFalseAlarm"]);
  const { maxFalseAlarm = DEFAULT_MAX_FALSE_ALARM } = options;
  if (typeof maxFalseAlarm === "number" && maxFalseAlarm > 0 && maxFalseAlarm <= 1) return maxFalseAlarm;
  throw invalidArgument(`maxFalseAlarm must be above 0 and at most 1, not ${describe(maxFalseAlarm)}`);
}

function refusal(status: Status, faultIndex: number, times: Numbers): LatticeError {
  switch (status) {
    case Status.value:
      return invalidValue(times, faultIndex, "times", `${finiteUpTo(MAX_SCALE)} in size`);
    case Status.span:
      return invalidArgument("the times span less than one period; lower minPeriod, or check its unit");
    case Status.overflow:
      return new LatticeError(
        "TOO_LARGE",
        "the times span too many periods to count; raise minPeriod, or remove times far from the rest",
      );
    default:
      return new LatticeError(
        "TOO_LARGE",
        "this range would take too long to search, and no part of the times has a clear period; raise minPeriod",
      );
  }
}

/**
 * Finds the period of events that have jitter, of which many may be missing and some may be strays. Their
 * phase may jump, as at a restart. Of periods that fit equally well it returns the longest.
 *
 * It searches a part of a long series, and refines on the whole. If no part has a clear period, and
 * searching the whole would take seconds, it refuses with `TOO_LARGE`.
 *
 * @param times Three or more, in any order and any unit. Epoch milliseconds are fine.
 * @throws {LatticeError} With `NO_PERIOD` if the fit may well be chance, or if an argument is not allowed.
 * @example
 * estimatePeriod([0, 10, 40, 70, 80], 3, 30).indices; // [0, 1, 4, 7, 8]
 */
export function estimatePeriod<Times extends Numbers>(
  times: Times,
  minPeriod: number,
  maxPeriod: number,
  options: PeriodOptions = {},
): PeriodEstimate<ResultFor<Times>> {
  const length = checkLength(times, "times", 3, MAX_SIZE);
  checkMagnitude(minPeriod, "minPeriod");
  checkMagnitude(maxPeriod, "maxPeriod");
  if (minPeriod > maxPeriod) {
    throw invalidArgument(`minPeriod, ${minPeriod}, must not be above maxPeriod, ${maxPeriod}`);
  }
  const maxFalseAlarm = maxFalseAlarmOf(options);
  return estimateModule.use(({ exports, memory }) => {
    const result = memory.allocStruct(PERIOD_RESULT);
    // The export replaces the times by their indices.
    const events = memory.allocFloats(length);
    const outliers = memory.allocFloats(length);
    const runList = memory.allocFloats(length);
    memory.copyIn(events, times, 0, length);
    const status = memory.call(exports.estimatePeriod, result, events, outliers, runList, length, minPeriod, maxPeriod);
    if (status !== Status.none) throw refusal(status, memory.faultIndex, times);
    const listAt = (address: Floats, count: number): ResultFor<Times> => {
      const list = resultFor(times, count);
      memory.copyOut(address, list, 0, count);
      return list as ResultFor<Times>;
    };
    const { period, jitter, outlierCount, runCount, falseAlarm } = memory.readStruct(result, PERIOD_RESULT);
    if (falseAlarm > maxFalseAlarm) {
      const chance = `a chance of ${falseAlarm.toPrecision(2)}, which is above maxFalseAlarm, ${maxFalseAlarm}`;
      throw new LatticeError("NO_PERIOD", `times with no period would fit as well with ${chance}`);
    }
    const pairs = memory.floats(runList, 2 * runCount);
    const runs = Array.from({ length: runCount }, (_, r) => ({
      start: pairs[2 * r] as number,
      phase: pairs[2 * r + 1] as number,
    }));
    const phase = pairs[1] as number;
    const indices = listAt(events, length);
    return { period, phase, indices, outliers: listAt(outliers, outlierCount), jitter, runs, falseAlarm };
  });
}
