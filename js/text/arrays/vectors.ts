// Gathers the numbers of an array into vectors.
import { plainCells } from "../cells.js";
import { TextError } from "../error.js";
import type { Layout } from "../layout.js";
import type { Notices } from "../notices.js";
import { NumberReader, notANumber } from "../rows/numbers.js";
import { Batcher, newRow } from "../rows/row.js";
import { tooFewOrMany } from "../rows/vector.js";
import { counted, type RowShape, wrongWidth } from "../width.js";

/** An array's rows have no cells, only their numbers. */
const NO_CELLS = plainCells([]);

/** Adds the vector that has been written at the end of a batch. */
export function addVector(batcher: Batcher, line: number, valueColumns: number[]): void {
  for (const column of valueColumns) batcher.values.push(batcher.vectors[batcher.end + column] as number);
  const row = newRow(line, "", NO_CELLS);
  row.hasVector = true;
  batcher.add(row);
}

export class Vectors {
  /** Numbers in the vector so far. */
  filled = 0;
  readonly batcher: Batcher;
  readonly #numbers: NumberReader;
  #line = 0;
  #isFirst = true;

  constructor(
    readonly layout: Layout,
    readonly shape: RowShape,
    notices: Notices,
  ) {
    this.batcher = new Batcher(shape.width);
    this.#numbers = new NumberReader(layout, notices);
  }

  add(text: string, line: number, column: number = this.filled + 1): void {
    const value = this.#numbers.read(text, line, column);
    if (Number.isNaN(value)) throw notANumber(text, { line, column });
    if (this.filled === 0) this.#line = line;
    // Numbers past the width are only counted, for the refusal.
    if (this.filled < this.shape.width) this.batcher.vectors[this.batcher.end + this.filled] = value;
    this.filled++;
  }

  /** The error for a vector that ends now, with the wrong length. */
  wrongLength(line: number): TextError {
    const { filled, shape } = this;
    const has = `the first row has ${counted(filled, "number")}`;
    const cause = this.#isFirst && filled > 0 ? wrongWidth(has, filled, shape) : tooFewOrMany(shape.width, filled);
    return new TextError("INVALID_LENGTH", { line, column: Math.min(filled, shape.width) + 1 }, cause);
  }

  endVector(line: number): void {
    if (this.filled !== this.shape.width) throw this.wrongLength(line);
    addVector(this.batcher, this.#line, this.layout.valueColumns);
    this.filled = 0;
    this.#isFirst = false;
  }
}
