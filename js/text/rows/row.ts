// What the readers yield.
import type { Cells } from "../cells.js";

export interface Row extends Cells {
  /** The line on which it starts, from 1. */
  line: number;
  /** The whole line. It is empty for a JSON record and for an array's row. */
  text: string;
  /** Whether it has its coordinates. A row without them is a gap. */
  hasVector: boolean;
}

/** Some consecutive rows. */
export interface Batch {
  rows: Row[];
  /** The vectors of the rows that have one, end to end. */
  vectors: Float64Array;
  /** The numbers in the layout's `valueColumns` for each of those vectors, with NaN for a missing one. */
  values: number[];
}

export const newRow = (line: number, text: string, { cells, written, unclosed }: Cells): Row => ({
  cells,
  written,
  unclosed,
  line,
  text,
  hasVector: false,
});

/** A batch is full at whichever of these comes first. */
const MAX_ROWS = 1024;
const MAX_NUMBERS = 2 ** 14;
const MAX_CHARACTERS = 2 ** 18;
const MAX_CELLS = 2 ** 16;

/** Gathers rows into batches. A reader writes a row's numbers to `vectors`, from `end` on, and then adds the row. */
export class Batcher {
  vectors: Float64Array;
  end = 0;
  values: number[] = [];
  #rows: Row[] = [];
  #characters = 0;
  #cells = 0;

  constructor(readonly width: number) {
    this.vectors = new Float64Array(width * Math.max(1, Math.min(MAX_ROWS, Math.floor(MAX_NUMBERS / width))));
  }

  get isFull(): boolean {
    if (this.end === this.vectors.length || this.#rows.length >= MAX_ROWS) return true;
    return this.#characters >= MAX_CHARACTERS || this.#cells >= MAX_CELLS;
  }

  add(row: Row): void {
    this.#rows.push(row);
    this.#characters += row.text.length;
    this.#cells += row.cells.length;
    if (row.hasVector) this.end += this.width;
  }

  /** Returns the batch so far, whose vectors are valid until the next row is read. */
  take(): Batch {
    const batch = { rows: this.#rows, vectors: this.vectors.subarray(0, this.end), values: this.values };
    this.#rows = [];
    this.values = [];
    this.end = 0;
    this.#characters = 0;
    this.#cells = 0;
    return batch;
  }
}
