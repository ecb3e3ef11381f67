// The items of a summary, and each one's value for every bin.
import { quote, TableError, tooLarge } from "./error.js";
import { isPosition, itemsOf, type Names } from "./names.js";

export interface Statistic {
  kind: "count" | "mean" | "sum" | "min" | "max";
  /** Counted from 0. A count has none. */
  column: number | undefined;
}

const ITEM = /^(?:count|(mean|sum|min|max):\s*(.+))$/s;
const MAX_ITEMS = 1024;

/** Without the table's names, it only checks the form of each item. */
export function statisticsOf(list: string, names?: Names): Statistic[] {
  function isKnown(item: string): boolean {
    const [whole, , name] = ITEM.exec(item) ?? [];
    return whole !== undefined && (name === undefined || !names || names.has(name) || isPosition(name));
  }
  const items = [...new Set(itemsOf(list, isKnown))];
  if (items.length > MAX_ITEMS) throw tooLarge(`a summary may have ${MAX_ITEMS} items`);
  return items.map((item) => {
    const [whole, kind = "count", name] = ITEM.exec(item) ?? [];
    const [column, another] = (name !== undefined && names?.columnsOf(name, "summary")) || [];
    if (whole !== undefined && another === undefined) return { kind: kind as Statistic["kind"], column };
    const known = "to count, or to mean:, sum:, min: or max: and one column, as in count,mean:price";
    throw new TableError("INVALID_ARGUMENT", undefined, `${quote(item)} is no statistic`, ["summary", known]);
  });
}

/** One statistic of one column, for each bin. The library's `bin` has only means, and needs all the rows at once. */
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
