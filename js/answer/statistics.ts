// The items of a summary, and each one's value for every bin.
import { LatticeError } from "coxeter-lattice";
import { quote } from "../text/error.js";
import { itemsOf } from "../text/list.js";

export interface Statistic {
  kind: "count" | "mean" | "sum" | "min" | "max";
  /** The name or position of its column. A count has none. */
  column: string | undefined;
}

const ITEM = /^(?:count|(mean|sum|min|max):\s*(.+))$/s;
const MAX_ITEMS = 1024;

/** @param isColumn Whether the table has a column of this name. */
export function statisticsOf(list: string, isColumn: (name: string) => boolean): Statistic[] {
  function isKnown(item: string): boolean {
    const [whole, , column] = ITEM.exec(item) ?? [];
    return whole !== undefined && (column === undefined || isColumn(column));
  }
  const items = [...new Set(itemsOf(list, isKnown))];
  if (items.length > MAX_ITEMS) throw new LatticeError("TOO_LARGE", `a summary may have ${MAX_ITEMS} items`);
  return items.map((item) => {
    const [whole, kind = "count", column] = ITEM.exec(item) ?? [];
    if (whole !== undefined) return { kind: kind as Statistic["kind"], column };
    const known = "count, or mean:, sum:, min: or max: and a column, as in count,mean:price";
    throw new LatticeError("INVALID_ARGUMENT", `summary has ${quote(item)}; use ${known}`);
  });
}

/** One statistic of one column, for each bin. */
export class Tally {
  /** The sum, the least or the greatest so far. */
  readonly #values: number[] = [];
  /** What rounding has taken from each sum, as in Neumaier's summation. */
  readonly #errors: number[] = [];
  readonly #counts: number[] = [];

  constructor(readonly kind: Exclude<Statistic["kind"], "count">) {}

  /** Bins come in order of first appearance. NaN is a missing value. */
  add(bin: number, value: number): void {
    if (bin === this.#counts.length) {
      this.#values.push(0);
      this.#errors.push(0);
      this.#counts.push(0);
    }
    if (Number.isNaN(value)) return;
    const before = this.#values[bin] as number;
    if (this.#counts[bin] === 0) this.#values[bin] = value;
    else if (this.kind === "min") this.#values[bin] = Math.min(before, value);
    else if (this.kind === "max") this.#values[bin] = Math.max(before, value);
    else {
      const sum = before + value;
      const error = Math.abs(before) >= Math.abs(value) ? before - sum + value : value - sum + before;
      if (Number.isFinite(error)) (this.#errors[bin] as number) += error;
      this.#values[bin] = sum;
    }
    (this.#counts[bin] as number)++;
  }

  /** Returns nothing for a bin whose values are all missing. */
  resultOf(bin: number): number | undefined {
    const count = this.#counts[bin] as number;
    if (count === 0) return undefined;
    const total = (this.#values[bin] as number) + (this.#errors[bin] as number);
    return this.kind === "mean" ? total / count : total;
  }
}
