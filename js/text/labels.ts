// The cells beside a table's coordinates, which go back to the user with the answer.
import { quoted } from "./cells.js";
import type { Row } from "./grid.js";
import { type Kind, kindOf } from "./number.js";

const WEIGHTS: Record<Kind, number> = { text: 1, number: -1, missing: 0, empty: 0 };

/** Whether a column holds more text than numbers. */
export const isTextColumn = (cells: string[]): boolean =>
  cells.reduce((sum, cell) => sum + WEIGHTS[kindOf(cell)], 0) > 0;

export interface LabelColumn {
  /** Counted from 1. */
  column: number;
  /** From the header, or empty. */
  name: string;
  /** Whether it comes before the coordinates. */
  leads: boolean;
  /** One for each vector. A row that ended early leaves a hole. */
  cells: (string | undefined)[];
}

/** Gathers the cells that are not coordinates, by column. */
export class Labels {
  readonly #byColumn = new Map<number, LabelColumn>();
  /** A row can have 100,000 coordinates, which is too many to search for each cell. */
  readonly #coordinateSet: ReadonlySet<number>;
  readonly #firstCoordinate: number;

  constructor(
    coordinates: number[],
    readonly names: string[],
  ) {
    this.#coordinateSet = new Set(coordinates);
    this.#firstCoordinate = coordinates.reduce((a, b) => Math.min(a, b));
  }

  get columnCount(): number {
    return this.#byColumn.size;
  }

  get columns(): LabelColumn[] {
    return [...this.#byColumn.values()].sort((a, b) => a.column - b.column);
  }

  /** Takes the labels of the row that became vector number `vector`. */
  add(row: Row, vector: number): void {
    for (const [at, cell] of row.cells.entries()) {
      const trimmed = this.#coordinateSet.has(at) ? "" : cell.trim();
      if (trimmed === "") continue;
      // Spaces around a label only line the columns up, unless they are within its quotes.
      const isWritten = trimmed === cell || row.text === "" || row.text.includes(quoted(cell));
      const name = this.names[at]?.trim() ?? "";
      const label = this.#byColumn.get(at) ?? { column: at + 1, name, leads: at < this.#firstCoordinate, cells: [] };
      this.#byColumn.set(at, label);
      label.cells[vector] = isWritten ? cell : trimmed;
    }
  }
}
