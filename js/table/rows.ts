// Takes each line below the header for a row, or skips it, or refuses it.
import type { Batch } from "./batch.js";
import { DELIMITERS } from "./delimiter.js";
import { type Cure, counted, quote, TableError } from "./error.js";
import { isComment, type Layout } from "./layout.js";
import { isEmpty, isMarked, type Line } from "./line.js";
import {
  EITHER,
  isMeantAsNumber,
  isMissing,
  isNumber,
  numberOf,
  numbersIn,
  plainNumber,
  tidy,
  vectorOf,
} from "./number.js";
import type { TableOptions } from "./settings.js";

const TOTAL = /^\s*(?:grand )?totals?:?\s*$/i;
const MARK_NAMES = { ".": "point", ",": "comma" };

const isTotal = ({ cells }: Line): boolean => cells.some((cell) => TOTAL.test(cell));

export class RowReader {
  /** The lines that were left out, other than empty ones. */
  skippedCount = 0;
  readonly #valueColumns: number[];
  /** The refusal of a total, which holds only if another row follows. */
  #deferred: TableError | undefined;
  #hasRows = false;

  constructor(
    readonly layout: Layout,
    readonly options: TableOptions,
    readonly batch: Batch,
  ) {
    this.#valueColumns = layout.statistics.flatMap(({ column }) => column ?? []);
    for (const title of layout.titles.filter((line) => !isMarked(line))) this.#checkHidesNoRow(title);
    if (layout.header) this.#checkHidesNoRow(layout.header);
    this.skippedCount = layout.titles.length;
  }

  take(line: Line): void {
    const isWhole = line.cells.length === this.layout.cellCount;
    if (isComment(line, this.layout, this.options.comments)) {
      this.skippedCount++;
      return;
    }
    try {
      if (isWhole && this.#readVector(line)) {
        if (line.text.includes('"')) this.#checkHidesNoRow(line);
        this.#readValues(line);
        if (this.#deferred) throw this.#deferred;
        this.batch.addVector(line);
      } else if (!isEmpty(line)) {
        this.#checkLacksCoordinates(line);
        this.batch.addGap(line);
      }
    } catch (error) {
      if (!(error instanceof TableError && isTotal(line)) || this.#deferred) throw error;
      this.#deferred = error;
      this.batch.addGap(line);
    }
    this.#hasRows = true;
  }

  end(): void {
    if (!this.#deferred) this.batch.dropLastVectorIf(isTotal);
  }

  /** Returns NaN for a cell that is no number. */
  #numberAt({ cells, number }: Line, column: number): number {
    const { mark } = this.layout;
    const cell = cells[column] as string;
    const plain = plainNumber(cell, mark);
    if (!Number.isNaN(plain)) return plain;
    const value = numberOf(cell, mark);
    const isDoubtful = this.options.decimal === undefined && EITHER.test(tidy(cell)) && !cell.includes(mark);
    if (!isDoubtful) return value;
    const reason = `${quote(cell)} could have decimals or thousands`;
    throw new TableError("INVALID_VALUE", { line: number, column: column + 1 }, reason, ["decimal", 'to "." or ","']);
  }

  /** Writes the line's coordinates to the batch, and returns whether it has them all. */
  #readVector(line: Line): boolean {
    const { coordinates, holdsVectors } = this.layout;
    const { vectors, width, vectorCount } = this.batch;
    if (holdsVectors) {
      const vector = vectorOf(line.cells[coordinates[0] as number] as string);
      if (vector?.length === width) vectors.set(vector, vectorCount * width);
      return vector?.length === width;
    }
    for (let i = 0; i < width; i++) {
      const value = this.#numberAt(line, coordinates[i] as number);
      if (Number.isNaN(value)) return false;
      vectors[vectorCount * width + i] = value;
    }
    return true;
  }

  #readValues(line: Line): void {
    const columns = this.#valueColumns;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i] as number;
      const value = this.#numberAt(line, column);
      if (!Number.isFinite(value) && !isMissing(line.cells[column] as string)) throw this.#notNumber(line, column);
      this.batch.values[this.batch.vectorCount * columns.length + i] = value;
    }
  }

  /** Refuses a line that gave no vector, unless its coordinates are missing, or it has no numbers at all. */
  #checkLacksCoordinates(line: Line): void {
    const { cellCount, coordinates, holdsVectors, header } = this.layout;
    const { cells, number } = line;
    this.#checkHidesNoRow(line);
    const hasNumbers = numbersIn(cells) > 0;
    if (cells.length !== cellCount) {
      if (!hasNumbers) return;
      const reason = `this has ${counted(cells.length, "cell")}, and the table ${cellCount}`;
      const cure =
        cells.length > cellCount ? "put quotes around a cell that holds the delimiter" : "fill it in, or remove it";
      if (this.#hasRows || header) throw new TableError("INVALID_LENGTH", { line: number }, `${reason}; ${cure}`);
      const skip = this.layout.body.find((one) => one.cells.length === cellCount)?.number ?? 1;
      throw new TableError("INVALID_LENGTH", { line: number }, `${reason}; if it is no row,`, [
        "skip",
        `to ${skip - 1}`,
      ]);
    }
    for (const column of coordinates) {
      const cell = cells[column] as string;
      if (isMissing(cell) || (!holdsVectors && !Number.isNaN(this.#numberAt(line, column)))) continue;
      if (hasNumbers || isMeantAsNumber(holdsVectors ? cell.replace("[", "") : cell))
        throw this.#notNumber(line, column);
    }
  }

  /** A stray quote, or another delimiter, could hide a row in one cell. */
  #checkHidesNoRow({ cells, number, text }: Line): void {
    const { delimiter, cellCount, coordinates } = this.layout;
    if (delimiter === undefined || !/\d/.test(text)) return;
    const hasNumbersBetween = (other: string): boolean =>
      other !== " " &&
      other !== delimiter &&
      numbersIn(text.split(other, 2 * cellCount)) >= Math.max(2, coordinates.length);
    if (cells.length === 1 && cellCount > 1 && DELIMITERS.some(hasNumbersBetween)) {
      const reason = `this has numbers, but not the delimiter ${quote(delimiter)} of other lines; mend it, or`;
      throw new TableError("INVALID_VALUE", { line: number }, reason, ["delimiter", "to the right one"]);
    }
    for (const cell of cells.filter((one) => /[\r\n]/.test(one))) {
      for (const [inner] of cell.matchAll(/[^\r\n]{3,}/g)) {
        const parts = inner.trim().split(delimiter === " " ? / +/ : delimiter, cellCount + 1);
        if (parts.length === cellCount && coordinates.every((column) => isNumber(parts[column] as string)))
          throw new TableError(
            "INVALID_VALUE",
            { line: number },
            `a quoted cell holds the row ${quote(inner)}; remove the stray quote`,
          );
      }
    }
  }

  #notNumber({ cells, number }: Line, column: number): TableError {
    const { mark, holdsVectors, coordinates, header } = this.layout;
    const cell = cells[column] as string;
    const refusal = (reason: string, cure?: Cure): TableError =>
      new TableError("INVALID_VALUE", { line: number, column: column + 1 }, `${quote(cell)} ${reason}`, cure);
    if (holdsVectors && column === coordinates[0]) return refusal(`is not a JSON array of ${this.batch.width} numbers`);
    if (isNumber(cell) && Number.isNaN(numberOf(cell, mark)))
      return refusal(`does not fit the table's decimal ${MARK_NAMES[mark]}; mend it, or`, ["decimal", "to its mark"]);
    if (isNumber(cell.replace(/[\p{Sc}%‰°]/gu, "")) && !isNumber(cell))
      return refusal("is not a plain number; format its column without the sign of its unit, and save it again");
    if (!this.#hasRows && !header)
      return refusal("is not a finite number; if this is the header,", ["header", "to true"]);
    return refusal("is not a finite number");
  }
}
