// The cells beside a table's coordinates, which go back to the user with the answer.
import type { Row } from "./grid.js";
import { type Kind, kindOf } from "./number.js";

/** Counts a column's cells by kind. */
class Tally {
  readonly counts: Record<Kind, number> = { empty: 0, missing: 0, number: 0, text: 0 };

  add(cell: string): Kind {
    const kind = kindOf(cell);
    this.counts[kind]++;
    return kind;
  }

  get isText(): boolean {
    return this.counts.text > this.counts.number;
  }
}

export function tallyOf(cells: string[]): Tally {
  const tally = new Tally();
  for (const cell of cells) tally.add(cell);
  return tally;
}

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

interface Gathered {
  label: LabelColumn;
  tally: Tally;
  /** The first row in which the column holds what could be a coordinate. */
  suspect?: Row;
}

/** Gathers the cells that are not coordinates, by column. */
export class Labels {
  readonly #byColumn = new Map<number, Gathered>();
  readonly #firstCoordinate: number;

  constructor(
    readonly coordinates: ReadonlySet<number>,
    readonly names: string[],
  ) {
    this.#firstCoordinate = [...coordinates].reduce((a, b) => Math.min(a, b));
  }

  get columnCount(): number {
    return this.#byColumn.size;
  }

  get columns(): LabelColumn[] {
    return Array.from(this.#byColumn.values(), ({ label }) => label).sort((a, b) => a.column - b.column);
  }

  /** Takes the labels of the row that became vector number `vector`. */
  add(row: Row, vector: number): void {
    for (const [at, cell] of row.cells.entries()) {
      if (this.coordinates.has(at) || cell.trim() === "") continue;
      const gathered: Gathered = this.#byColumn.get(at) ?? {
        label: { column: at + 1, name: this.names[at]?.trim() ?? "", leads: at < this.#firstCoordinate, cells: [] },
        tally: new Tally(),
      };
      this.#byColumn.set(at, gathered);
      gathered.label.cells[vector] = cell.trim();
      if (gathered.tally.add(cell) !== "text") gathered.suspect ??= row;
    }
  }

  /** Finds a column, after the first `from`, that holds numbers or missing values more than text. */
  firstNotText(from: number): { row: Row; column: number } | undefined {
    for (const { label, tally, suspect } of this.#byColumn.values())
      if (suspect && !tally.isText && label.column > from) return { row: suspect, column: label.column };
    return undefined;
  }

  /** Drops the first column if it holds only whole numbers, and reports whether it did. */
  dropRowNumbers(): boolean {
    return (
      Boolean(this.#byColumn.get(0)?.label.cells.every((cell) => /^\d+$/.test(cell ?? ""))) && this.#byColumn.delete(0)
    );
  }
}
