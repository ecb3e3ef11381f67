import { checkLength, finiteUpTo, invalidValue, type Numbers, type ResultFor, resultFor } from "../arrays.js";
import { describe, invalidArgument, LatticeError } from "../errors.js";
import { MAX_COORDINATE, MAX_SIZE } from "../limits.js";
import { Status } from "../wasm/exports.js";
import { estimateModule } from "../wasm/modules.js";

/**
 * Returns the integers nearest to `values` that add up to `total`. Of values with equal fractional
 * parts, the earlier is rounded up first.
 *
 * @param values Up to 4,194,304 finite numbers, each at most 1e12 in size.
 * @param total An integer. The default is the values' own sum, rounded with halves up; each result
 * is then the floor or the ceiling of its value.
 * @throws {LatticeError} If an argument is not allowed.
 * @example
 * roundToSum([49.6, 43.6, 6.8]); // [50, 43, 7]
 */
export function roundToSum<Values extends Numbers>(values: Values, total?: number): ResultFor<Values> {
  const length = checkLength(values, "values", 0, MAX_SIZE);
  if (total !== undefined && !Number.isSafeInteger(total)) {
    throw invalidArgument(`total must be an integer below 2^53 in size, not ${describe(total)}`);
  }
  if (length === 0 && total)
    throw new LatticeError("INVALID_LENGTH", `values is empty, so it cannot add up to ${total}`);
  return estimateModule.use(({ exports, memory }) => {
    const numbers = memory.allocFloats(length);
    memory.copyIn(numbers, values, 0, length);
    const status = memory.call(exports.roundToSum, numbers, length, total ?? Number.NaN);
    if (status !== Status.none) {
      throw invalidValue(values, memory.faultIndex, "values", `${finiteUpTo(MAX_COORDINATE)} in size`);
    }
    const rounded = resultFor(values, length);
    memory.copyOut(numbers, rounded, 0, length);
    return rounded as ResultFor<Values>;
  });
}
