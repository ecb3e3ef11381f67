// Numbers the bins of a table in order of first appearance. `Lattice.bin` would start again with each batch.
import { tooLarge } from "./error.js";

/** As many as a Map holds. */
const MAX_BINS = 2 ** 24;

/** Returns n coefficients as the digits of one integer, or NaN if one of them is half the base or more in size. */
function packed(coefficients: Float64Array, start: number, n: number, base: number): number {
  let key = 0;
  for (let i = start; i < start + n; i++) {
    const coefficient = coefficients[i] as number;
    if (2 * Math.abs(coefficient) >= base) return Number.NaN;
    key = key * base + coefficient;
  }
  return key;
}

export class BinNumbers {
  readonly #byKey = new Map<number | string, number>();
  readonly #smallBase: number;
  readonly #largeBase: number;

  /** @param n The number of coefficients of a point. */
  constructor(readonly n: number) {
    this.#smallBase = 2 ** Math.floor(30 / n);
    this.#largeBase = 2 ** Math.floor(51 / n);
  }

  get count(): number {
    return this.#byKey.size;
  }

  /** A Map finds a small integer most quickly, and then any other number. Adding a half keeps the two kinds apart. */
  #keyOf(coefficients: Float64Array, vector: number): number | string {
    const { n } = this;
    const start = vector * n;
    const small = packed(coefficients, start, n, this.#smallBase);
    if (!Number.isNaN(small)) return small | 0;
    const large = packed(coefficients, start, n, this.#largeBase);
    return Number.isNaN(large) ? coefficients.subarray(start, start + n).join() : large + 0.5;
  }

  /** Returns the bin of each vector, given their coefficients end to end. */
  numbersOf(coefficients: Float64Array): Uint32Array {
    const numbers = new Uint32Array(coefficients.length / this.n);
    for (let v = 0; v < numbers.length; v++) numbers[v] = this.#numberOf(coefficients, v);
    return numbers;
  }

  #numberOf(coefficients: Float64Array, vector: number): number {
    const key = this.#keyOf(coefficients, vector);
    const known = this.#byKey.get(key);
    if (known !== undefined) return known;
    if (this.count === MAX_BINS) throw tooLarge("the limit is 2^24 bins; use larger ones");
    this.#byKey.set(key, this.count);
    return this.count - 1;
  }
}
