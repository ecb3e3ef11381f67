import type { Numbers } from "../arrays.js";
import { refusalToCopy } from "../errors.js";
import type { Vectors } from "../rows.js";
import { apply } from "./apply.js";
import { type BuiltFilter, build } from "./build.js";
import type { FlatOutput } from "./output.js";

/**
 * Replaces each value by the mean of all the values, weighted by a Gaussian of the distance between their positions,
 * to a good approximation where they are dense. For pictures, use `bilateralFilter`. There is nothing to free. Bad input
 * gets a `LatticeError`.
 *
 * @example
 * const filter = new PermutohedralFilter(xyzOfEachPoint, [0.1, 0.1, 0.1]);
 * const smoothed = filter.apply(temperatures);
 */
export class PermutohedralFilter {
  readonly #built: BuiltFilter;
  /** Throws, since JSON would lose the positions. */
  readonly toJSON: () => never = refusalToCopy("store or send its positions and sigmas");

  /**
   * @param positions Rows, or one flat array. The filter keeps no reference to them.
   * @param sigmas The Gaussian's standard deviation in each dimension, of which there are 1 to 16.
   */
  constructor(positions: Vectors, sigmas: Numbers) {
    this.#built = build(positions, sigmas);
  }

  /** Filters values that have the same number of channels for each position. The results are end to end. */
  apply(values: Vectors): Float32Array<ArrayBuffer>;
  /** Writes the results to `out`, which may be `values`. An array of integers gets them rounded and clamped. */
  apply<Out extends FlatOutput | FlatOutput[]>(values: Vectors, out: Out): Out;
  apply(values: Vectors, out?: FlatOutput | FlatOutput[]): FlatOutput | FlatOutput[] {
    return apply(this.#built, values, out);
  }
}
