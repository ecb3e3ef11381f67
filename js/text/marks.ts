// A text has one decimal mark. The other can then only separate thousands.
import type { Delimiter } from "./cells.js";
import { type Place, quote, TextError } from "./error.js";
import type { Mark } from "./number.js";

/** 1,234 or 1.234, which could be either. */
export const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export class Marks {
  /** That of the table, if the text is one. Semicolons suggest decimal commas. */
  delimiter: Delimiter | undefined;
  /** Whether any number has no mark at all. */
  hasWholeNumbers = false;
  #known: Mark | undefined;
  /** How many cells have shown the known mark. */
  #evidence = 0;
  /** The places among the values of cells that could be either, and were read as decimals. */
  readonly #doubtful: Record<Mark, number[]> = { ".": [], ",": [] };
  #refusal: TextError | undefined;

  get decimalMark(): Mark {
    return this.#known ?? (this.delimiter === ";" && this.#doubtful["."].length === 0 ? "," : ".");
  }

  /** Notes a cell that shows the decimal mark. */
  see(mark: Mark, cell: string, place: Place): void {
    this.#known ??= mark;
    this.#evidence++;
    if (mark === this.#known) return;
    const cause = `${quote(cell)} is ambiguous, as earlier numbers have "${this.#known}" for a decimal mark`;
    throw new TextError("INVALID_VALUE", place, cause);
  }

  /** Notes a cell that could be either, and is value number `index`. */
  doubt(mark: Mark, cell: string, place: Place, index: number): void {
    if (mark === this.#known) return;
    this.#doubtful[mark].push(index);
    if (mark === "." || this.#refusal) return;
    const readings = `${cell.replace(",", ".")} or ${cell.replace(",", "")}`;
    this.#refusal = new TextError("INVALID_VALUE", place, `${quote(cell)} is ambiguous; write ${readings}`);
  }

  /** Corrects the doubtful values that were thousands. Those that may still be wrong go to `note`, by their places. */
  settle(values: Float64Array, note: (indexes: number[], doubt: string) => void): void {
    const { ".": points, ",": commas } = this.#doubtful;
    if (this.#known) {
      const indexes = this.#known === "." ? commas : points;
      for (const index of indexes) values[index] = Math.round(1000 * (values[index] ?? 0));
      const reason = `a few numbers have "${this.#known}" for a decimal mark`;
      if (indexes.length > this.#evidence)
        note(indexes, `read as thousands, since ${reason}; if they are decimals, use one mark`);
      return;
    }
    if (this.#refusal && (this.delimiter !== ";" || points.length > 0)) throw this.#refusal;
    const isSuspect = this.hasWholeNumbers || (this.delimiter === ";" && points.length > 0);
    if (!isSuspect || !this.delimiter || this.delimiter === ",") return;
    const doubt = "read as decimals, but the mark could separate thousands; if so, remove it";
    note(commas.length > 0 ? commas : points, doubt);
  }
}
