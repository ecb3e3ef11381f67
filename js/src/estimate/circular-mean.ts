import { checkLength, finiteUpTo, invalidValue, type Numbers } from "../arrays.js";
import { MAX_COORDINATE, MAX_SIZE } from "../limits.js";
import { checkMagnitude } from "../options.js";
import { MEAN_RESULT, Status } from "../wasm/exports.js";
import { estimateModule } from "../wasm/modules.js";

/**
 * Returns the direction in [0, period) with the least sum of squared arcs to `values`.
 *
 * @param values From 1 to 4,194,304 finite numbers, each at most 1e12 periods in size.
 * @param period One whole turn: 2π by default, 360 for degrees, 24 for hours.
 * @throws {LatticeError} If an argument is not allowed.
 * @example
 * circularMean([350, 10], 360); // 0
 */
export function circularMean(values: Numbers, period: number = 2 * Math.PI): number {
  const length = checkLength(values, "values", 1, MAX_SIZE);
  checkMagnitude(period, "period");
  return estimateModule.use(({ exports, memory }) => {
    const result = memory.allocStruct(MEAN_RESULT);
    const angles = memory.allocFloats(length);
    memory.copyIn(angles, values, 0, length);
    const status = memory.call(exports.circularMean, result, angles, length, period);
    if (status !== Status.none) {
      throw invalidValue(values, memory.faultIndex, "values", `${finiteUpTo(MAX_COORDINATE)} periods in size`);
    }
    return memory.readStruct(result, MEAN_RESULT).mean;
  });
}
