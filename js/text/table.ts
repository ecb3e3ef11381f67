// The reader's last stage: every line of a table becomes a vector, is refused, or is counted as skipped.
import { commentMayBeRow, endsWithSum, headingMayBeRow, isLabelOfTotal } from "./doubts.js";
import { quote, TextError } from "./error.js";
import { cellsAt, type Grid, lengthOf, MAX_OTHER_CELLS, type Row } from "./grid.js";
import { isHeading, isRule } from "./heading.js";
import { type LabelColumn, Labels } from "./labels.js";
import type { Layout } from "./layout.js";
import type { Notices } from "./notices.js";
import { isNumber, kindOf, tidy } from "./number.js";
import type { Rows } from "./rows.js";
import { partsOf } from "./vector-cell.js";

/** What a table holds besides its vectors. */
export interface Reading {
  /** The column of each coordinate, from 1, or the one column that holds whole vectors. */
  columns: number[];
  labels: LabelColumn[];
  /** The line that was taken for a header. */
  header: number | undefined;
  /** Whether a column of row numbers was left out. */
  numbered: boolean;
  /** How many lines, other than blank ones, were not decoded. */
  skipped: number;
}

const MAX_FOOTER_LINES = 100;
const MAX_FOOTER_LENGTH = 2000;
const CHOOSE_COLUMNS = "choose the coordinates with columns";
const TOTAL_DOUBT = "decoded, but it looks like a total; if so, remove it";

class TableReader {
  readonly labels: Labels;
  /** How many cells a row must have to reach every coordinate. */
  readonly #needed: number;
  readonly #holdsWholeVectors: boolean;

  constructor(
    readonly layout: Layout,
    readonly rows: Rows,
  ) {
    const { coordinates, coordinateSet, names } = layout;
    this.labels = new Labels(coordinateSet, names);
    this.#needed = coordinates.reduce((most, column) => Math.max(most, column + 1), 0);
    this.#holdsWholeVectors = coordinates.length < rows.shape.width;
  }

  /** Whether a row below the start of the data is text, which is allowed only at the end. */
  isText(row: Row): boolean {
    const { coordinates } = this.layout;
    if (row.text === "" || row.text.length > MAX_FOOTER_LENGTH) return false;
    // This is the quick answer for nearly every row.
    if (
      row.cells.length >= this.#needed &&
      isNumber(row.cells[this.#needed - 1] ?? "") &&
      isNumber(row.cells[coordinates[0] ?? 0] ?? "")
    )
      return false;
    const data = cellsAt(row, coordinates).filter((cell) => /^(?:number|missing)$/.test(kindOf(cell)));
    return 2 * data.length <= coordinates.length && isHeading(row.text, this.rows.shape.width);
  }

  add(row: Row): void {
    const { rows, labels } = this;
    const { cells, line } = row;
    if (cells.length > rows.shape.width + MAX_OTHER_CELLS) throw rows.ragged(line, undefined);
    if (row.unclosed) throw new TextError("INVALID_VALUE", { line, column: cells.length }, "a quote is never closed");
    if (cells.length < this.#needed) throw this.#tooShort(row);
    for (const column of this.layout.coordinates) {
      if (this.#holdsWholeVectors) this.#addVector(row, column);
      else this.#addNumber(row, column);
    }
    rows.endRow(line);
    if (cells.length > this.layout.coordinates.length) labels.add(row, rows.lines.length - 1);
    if (rows.lines.length * labels.columnCount <= rows.maxNumbers) return;
    this.checkLabels();
    throw new TextError("TOO_LARGE", { line, column: 1 }, `the limit is ${rows.maxNumbers} labels`);
  }

  #addVector({ cells, line }: Row, column: number): void {
    const { rows } = this;
    const { width } = rows.shape;
    const parts = partsOf(cells[column] ?? "", width + 2);
    const cut = parts.find((part) => part.trim() === "...");
    if (cut) throw rows.notNumber(cut, { line, column: column + 1 });
    if (parts.length !== width)
      throw rows.ragged(line, parts.length > width + 1 ? undefined : parts.length, column + 1);
    for (const part of parts) rows.add(part, line, column + 1);
  }

  #addNumber(row: Row, column: number): void {
    const { rows, layout } = this;
    const cell = row.cells[column] ?? "";
    // Text in the first row may mean that the layout is wrong, rather than the cell.
    if (row.line === layout.firstLine && kindOf(cell) === "text") {
      const count = Math.max(...[row, ...layout.sample].map((other) => this.#countNumbers(other)));
      const error = rows.notNumber(cell, { line: row.line, column: column + 1 }, count);
      if (this.#countNumbers(row) >= rows.shape.width && !layout.isChosen) throw error.withAdvice(CHOOSE_COLUMNS);
      throw layout.header ? error : error.withAdvice("if this line is a header, set header to true");
    }
    rows.add(cell, row.line, column + 1);
  }

  /** How many numbers a row has, besides its index. */
  #countNumbers({ cells }: Row): number {
    return cells.slice(this.layout.indexed ? 1 : 0).filter((cell) => kindOf(cell) === "number").length;
  }

  #tooShort({ cells, line }: Row): TextError {
    const { coordinates, indexed, isChosen } = this.layout;
    const place = { line, column: cells.length + 1 };
    if (isChosen) return new TextError("INVALID_LENGTH", place, `the row ends before column ${this.#needed}`);
    const found = Math.max(0, cells.length - (coordinates[0] ?? 0));
    return this.rows.ragged(line, found, place.column, indexed ? ", besides its number or name" : "");
  }

  /** Refuses a column that the user did not leave out, and that is not text either. */
  checkLabels(): void {
    const { isChosen, indexed, header } = this.layout;
    // Beside whole vectors, an id before them or a number with a name is plainly no coordinate.
    if (isChosen || (this.#holdsWholeVectors && header)) return;
    const suspect = this.labels.firstNotText(this.#holdsWholeVectors ? this.#needed : Number(indexed));
    if (!suspect) return;
    const { row, column } = suspect;
    const cell = tidy(row.cells[column - 1] ?? "");
    const error =
      isNumber(cell) && column > this.#needed
        ? this.rows.ragged(row.line, this.#countNumbers(row), column)
        : new TextError(
            "INVALID_VALUE",
            { line: row.line, column },
            `${quote(cell)} is neither a label nor one of the coordinates`,
          );
    throw error.withAdvice(CHOOSE_COLUMNS);
  }
}

/** Whether a row has more or fewer cells than is usual. Empty cells at its end may only be padding. */
function isRagged(row: Row, { usualLength, hasLabels }: Layout): boolean {
  const { length } = row.cells;
  return length > usualLength ? lengthOf(row) > usualLength : length < usualLength && hasLabels;
}

export function readTable({ rows: all, delimiter }: Grid, layout: Layout, rows: Rows, notices: Notices): Reading {
  const reader = new TableReader(layout, rows);
  const footer: Row[] = [];
  let skipped = 0;
  let above: Row | undefined;
  rows.marks.delimiter = delimiter;
  for (const row of all) {
    const { line } = row;
    if (row.isComment) {
      skipped++;
      if (commentMayBeRow(row, layout))
        notices.add(line, "skipped as a comment, but it could be a row; if so, set comments to false");
    } else if (line < layout.firstLine) {
      skipped++;
      if (headingMayBeRow(row, above, layout))
        notices.add(line, "skipped, but it could be a row that lacks numbers; fill it in, or pass over it with skip");
      above = row;
    } else if (footer.length < MAX_FOOTER_LINES && reader.isText(row)) {
      footer.push(row);
    } else {
      // Text that more rows follow is no footer. Adding it as a row gives the refusal.
      reader.add(footer[0] ?? row);
      if (delimiter && isRagged(row, layout))
        notices.add(
          line,
          `not the usual ${layout.usualLength} cells, so numbers may be in the wrong columns; check, and put labels in quotes`,
        );
      if (layout.hasLabels && row.cells.some(isLabelOfTotal)) notices.add(line, TOTAL_DOUBT);
    }
  }
  if (footer[0] && rows.lines.length === 0) reader.add(footer[0]);
  reader.checkLabels();
  for (const { line, text } of footer)
    if (!isRule(text) || !text.includes("+"))
      notices.add(line, "skipped as a footer; if it is a row, fill in its numbers");
  if (layout.hasLabels && endsWithSum(rows.values, rows.shape.width)) notices.add(rows.lines.at(-1) ?? 0, TOTAL_DOUBT);

  const numbered = layout.indexed && reader.labels.dropRowNumbers();
  return {
    columns: layout.coordinates.map((column) => column + 1),
    labels: reader.labels.columns,
    header: delimiter && layout.header?.line,
    numbered,
    skipped: skipped + footer.length,
  };
}
