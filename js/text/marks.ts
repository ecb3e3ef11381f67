// A text has one decimal mark. The other can then only separate thousands.
import { type Place, quote, TextError } from "./error.js";
import type { Mark } from "./number.js";

/** 1,234 or 1.234, which could be either. */
export const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export class Marks {
  /** What semicolons between cells suggest. */
  commaIsLikely = false;
  #known: Mark | undefined;
  /** The places among the values of cells that could be either, and were read as decimals. */
  readonly #doubtful: Record<Mark, number[]> = { ".": [], ",": [] };
  #doubt: TextError | undefined;

  /** Notes a cell that shows the decimal mark. */
  see(mark: Mark, cell: string, place: Place): void {
    this.#known ??= mark;
    if (mark === this.#known) return;
    const cause = `${quote(cell)} is ambiguous, as earlier numbers have "${this.#known}" for a decimal mark`;
    throw new TextError("INVALID_VALUE", place, cause);
  }

  /** Notes a cell that could be either, and is value number `index`. */
  doubt(mark: Mark, cell: string, place: Place, index: number): void {
    if (mark === this.#known) return;
    this.#doubtful[mark].push(index);
    if (mark === "." || this.#doubt) return;
    const readings = `${cell.replace(",", ".")} or ${cell.replace(",", "")}`;
    this.#doubt = new TextError("INVALID_VALUE", place, `${quote(cell)} is ambiguous; write ${readings}`);
  }

  /** Corrects the doubtful values that were thousands, or refuses if the text never showed. */
  settle(values: Float64Array): void {
    if (this.#known) {
      for (const index of this.#doubtful[this.#known === "." ? "," : "."])
        values[index] = Math.round(1000 * (values[index] ?? 0));
    } else if (this.#doubt && (!this.commaIsLikely || this.#doubtful["."].length > 0)) {
      throw this.#doubt;
    }
  }
}
