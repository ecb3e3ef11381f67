// Reads a row's vector from its cells, or says why it has none.
import { cellsAt, filledLength } from "../cells.js";
import { TextError } from "../error.js";
import type { Layout } from "../layout.js";
import type { Notices } from "../notices.js";
import { kindOf, lacksValue, looksLikeData, tidy } from "../number.js";
import { holdsVector, isBracketed, partsOf } from "../vector-cell.js";
import { counted, type RowShape, wrongWidth } from "../width.js";
import { isUnit } from "../words.js";
import { NumberReader, notANumber } from "./numbers.js";
import type { Batcher, Row } from "./row.js";

/** A row has its vector, or lacks a value, or has words in place of all its numbers, as a row of units has. */
export type Outcome = "vector" | "missing" | "words";

/** A footer that a spreadsheet has padded, such as "Source: our survey". */
const SENTENCE = /: |(?:\S+ ){3}/;

function isWord(text: string): boolean {
  const cell = tidy(text);
  if (kindOf(cell) !== "text" || lacksValue(cell) || holdsVector(cell)) return false;
  return isUnit(cell) || !(looksLikeData(cell) || isBracketed(cell) || /=\s*[-+.]?\d/.test(cell));
}

export class VectorReader {
  readonly #numbers: NumberReader;
  #isFirst = true;

  constructor(
    readonly layout: Layout,
    readonly shape: RowShape,
    notices: Notices,
  ) {
    this.#numbers = new NumberReader(layout, notices);
  }

  /** Writes a row's numbers at the end of the batch, if it has them all. A mistyped one is refused. */
  read(row: Row, batcher: Batcher): Outcome {
    const { holdsVectors, coordinates } = this.layout;
    const isWhole = holdsVectors ? this.#readCell(row, batcher) : this.#readColumns(row, batcher);
    if (!isWhole) return this.#outcomeWithout(row);
    if (this.layout.valueColumns.length > 0) this.#readValues(row, batcher.values);
    // Under a common factor, the cells as they were written are not the numbers.
    if (this.layout.exponent !== 0 && !holdsVectors)
      for (const [i, column] of coordinates.entries()) row.cells[column] = `${batcher.vectors[batcher.end + i]}`;
    this.#isFirst = false;
    return "vector";
  }

  #readColumns({ cells, line }: Row, { vectors, end }: Batcher): boolean {
    const { coordinates } = this.layout;
    for (let i = 0; i < coordinates.length; i++) {
      const column = coordinates[i] as number;
      const value = this.#numbers.read(cells[column] ?? "", line, column + 1);
      if (Number.isNaN(value)) return false;
      vectors[end + i] = value;
    }
    return coordinates.length > 0;
  }

  #readCell({ cells, line }: Row, { vectors, end }: Batcher): boolean {
    const [column = 0] = this.layout.coordinates;
    const cell = cells[column] ?? "";
    const parts = partsOf(cell, this.layout.maxCells);
    const numbers = parts.map((part) => this.#numbers.read(part, line, column + 1));
    if (numbers.length === 0 || numbers.some(Number.isNaN)) return false;
    const { width } = this.shape;
    if (numbers.length !== width) {
      const has = `the first row has ${counted(numbers.length, "number")}`;
      const cause = this.#isFirst ? wrongWidth(has, numbers.length, this.shape) : tooFewOrMany(width, numbers.length);
      throw new TextError("INVALID_LENGTH", { line, column: column + 1 }, cause);
    }
    vectors.set(numbers, end);
    return true;
  }

  #readValues({ cells, line }: Row, values: number[]): void {
    for (const column of this.layout.valueColumns) {
      const cell = cells[column] ?? "";
      const value = this.#numbers.read(cell, line, column + 1);
      if (Number.isNaN(value) && !lacksValue(cell)) throw notANumber(cell, { line, column: column + 1 });
      values.push(value);
    }
  }

  /** Returns the refusal of the first coordinate that is no number. With `allowsMissing`, it passes over the missing ones. */
  refusalOf({ cells, line }: Row, allowsMissing: boolean): TextError | undefined {
    for (const column of this.layout.coordinates) {
      const cell = cells[column] ?? "";
      const parts = this.layout.holdsVectors ? partsOf(cell, this.layout.maxCells) : [cell];
      for (const part of parts.length > 0 ? parts : [""]) {
        const isCutShort = this.layout.holdsVectors && part === "...";
        if (allowsMissing && lacksValue(part) && !isCutShort) continue;
        if (Number.isNaN(this.#numbers.read(part, line, column + 1)))
          return notANumber(part, { line, column: column + 1 });
      }
    }
    return undefined;
  }

  #outcomeWithout(row: Row): Outcome {
    const { cells } = row;
    const own = cellsAt(cells, this.layout.coordinates);
    if (own.some(isWord) && own.every((cell) => isWord(cell) || lacksValue(cell))) return "words";
    const refusal = this.refusalOf(row, true);
    if (refusal) throw refusal;
    const isNote = filledLength(cells) === 1 && SENTENCE.test(cells[0] ?? "");
    const hasNoUnits = cells.every((cell) => cell.trim() === "-");
    return isNote || hasNoUnits ? "words" : "missing";
  }
}

export const tooFewOrMany = (width: number, found: number): string =>
  `a row must have ${width} numbers, but this has ${found}`;
