// The reader's last stage: every line of a table becomes a vector, is refused, or is counted as skipped.
import type { Choice } from "./columns.js";
import { commentMayBeRow, endsWithSum, headingMayBeRow, isLabelOfTotal, mayBeTwoRows } from "./doubts.js";
import { quote, TextError } from "./error.js";
import { cellsAt, type Grid, lengthOf, MAX_OTHER_CELLS, type Row } from "./grid.js";
import { isMostlyWords, isRule, isUnit } from "./heading.js";
import { isTextColumn, type LabelColumn, Labels } from "./labels.js";
import type { Layout } from "./layout.js";
import type { Notices } from "./notices.js";
import { isNumber, isWhole, kindOf, resemblesNumber, tidy } from "./number.js";
import type { TableOptions } from "./options.js";
import type { Rows } from "./rows.js";
import { holdsVector, partsOf } from "./vector-cell.js";

/** What a table holds besides its vectors. */
export interface Reading {
  /** The column of each coordinate, from 1, or the one column that holds whole vectors. */
  columns: number[];
  labels: LabelColumn[];
  /** The line that was taken for a header, and its cells. Records have only the cells. */
  header?: number | undefined;
  names?: string[] | undefined;
  /** Whether the first column of labels has only whole numbers, and no name. */
  numbered: boolean;
  /** How many lines, other than blank ones, were not decoded. */
  skipped: number;
}

const MAX_FOOTER_LINES = 100;
const MAX_FOOTER_LENGTH = 2000;
const SHIFTED = "so numbers may be in the wrong columns; check, and put labels in quotes";
const TOTAL_DOUBT = "decoded, but it looks like a total; if so, remove it";

const isData = (cell: string): boolean =>
  (/^(?:number|missing)$/.test(kindOf(cell)) || resemblesNumber(tidy(cell))) && !isUnit(tidy(cell));

export class TableReader {
  readonly #header: Row | undefined;
  readonly #coordinates: number[];
  readonly #labels: Labels;
  /** How many cells a row must have to reach every coordinate. */
  readonly #needed: number;
  readonly #hasLabels: boolean;
  readonly #holdsVectors: boolean;

  constructor(
    readonly grid: Grid,
    readonly layout: Layout,
    { coordinates, header }: Choice,
    readonly options: TableOptions,
    readonly rows: Rows,
    readonly notices: Notices,
  ) {
    this.#coordinates = coordinates;
    this.#needed = coordinates.reduce((most, column) => Math.max(most, column + 1), 0);
    this.#holdsVectors = coordinates.length < rows.shape.width;
    this.#hasLabels = layout.sample.some((row) => lengthOf(row) > coordinates.length);
    // A first row with a wordy label and a slip looks like a header. As a row it is refused, and not lost.
    const isGuess = header !== undefined && !options.header && grid.headings.includes(header);
    this.#header = isGuess && this.#hasLabels && this.#fits(header) ? undefined : header;
    this.#labels = new Labels(coordinates, this.#header?.cells ?? []);
  }

  /** Whether a line has a row's cells, with data among its coordinates, however much text it has. */
  #fits(row: Row): boolean {
    const data = cellsAt(row, this.#coordinates).filter(this.#holdsVectors ? holdsVector : isData).length;
    // A spreadsheet pads a title with empty cells, and between spaces each of its words is a cell.
    const share = this.grid.delimiter === " " ? 1 : lengthOf(row) < this.#needed ? 0.5 : 0;
    return row.cells.length >= this.#needed && data > 0 && data >= share * this.#coordinates.length;
  }

  #isFooter(row: Row): boolean {
    // This is the quick answer for nearly every row.
    const ends = [row.cells[this.#coordinates[0] ?? 0] ?? "", row.cells[this.#needed - 1] ?? ""];
    if (!this.#holdsVectors && ends.every(isNumber)) return false;
    return row.text.length <= MAX_FOOTER_LENGTH && !this.#fits(row) && row.text !== "" && isMostlyWords(row.text);
  }

  #add(row: Row): void {
    const { rows } = this;
    const { cells, line, unclosed } = row;
    const coordinates = this.#coordinates;
    const refuse = (column: number, cause: string): never => {
      throw new TextError(unclosed ? "INVALID_VALUE" : "INVALID_LENGTH", { line, column }, cause);
    };
    if (unclosed) refuse(unclosed, "a quote is never closed");
    if (cells.length > coordinates.length + MAX_OTHER_CELLS) refuse(1, `a row may have ${MAX_OTHER_CELLS} labels`);
    if (cells.length < this.#needed) {
      if (this.options.columns) refuse(cells.length + 1, `the row ends before column ${this.#needed}`);
      throw rows.ragged(line, Math.max(0, cells.length - (coordinates[0] ?? 0)), cells.length + 1);
    }
    for (const column of coordinates) {
      const cell = cells[column] ?? "";
      if (!this.#holdsVectors) rows.add(cell, line, column + 1);
      else for (const part of partsOf(cell, rows.maxNumbers + 1)) rows.add(part, line, column + 1);
    }
    rows.endRow(line, this.#needed);
    if (cells.length > coordinates.length) this.#labels.add(row, rows.lines.length - 1);
    if (rows.lines.length * this.#labels.columnCount > rows.maxNumbers)
      throw new TextError("TOO_LARGE", { line, column: 1 }, `the limit is ${rows.maxNumbers} labels`);
    this.#noteDoubts(row);
  }

  #noteDoubts(row: Row): void {
    const { delimiter } = this.grid;
    const { usualLength } = this.layout;
    const { cells, line } = row;
    // Empty cells at a row's end may only be padding.
    const isRagged = cells.length < usualLength ? this.#hasLabels : lengthOf(row) > usualLength;
    if (delimiter && isRagged) this.notices.add(line, `not the usual ${usualLength} cells, ${SHIFTED}`);
    if (this.#hasLabels && cells.some(isLabelOfTotal)) this.notices.add(line, TOTAL_DOUBT);
    if (delimiter && mayBeTwoRows(row, delimiter, this.#coordinates))
      this.notices.add(line, "a quote joins it to the next, but those could be rows too; if so, remove the quote");
  }

  /** Refuses a column that the user did not leave out, and that is not text either. */
  #checkLabels(labels: LabelColumn[]): void {
    // Beside whole vectors, an id before them or a number with a name is plainly no coordinate.
    if (this.options.columns || (this.#holdsVectors && this.#header)) return;
    const lastFree = this.#holdsVectors ? this.#needed : Number(this.layout.indexed);
    for (const { column, cells } of labels) {
      if (column <= lastFree || isTextColumn(cells as string[])) continue;
      const vector = cells.findIndex((cell) => cell !== undefined && kindOf(cell) !== "text");
      const cause = `${quote(cells[vector] ?? "")} is neither a label nor one of the ${this.rows.shape.width} coordinates`;
      const place = { line: this.rows.lines[vector] ?? 0, column };
      throw new TextError("INVALID_LENGTH", place, `${cause}; choose the coordinates with columns`);
    }
  }

  /** Takes a comment, or a line above the first row of the sample. Returns whether it was skipped. */
  #passOver(row: Row): boolean {
    const { notices, grid } = this;
    const { line } = row;
    const headerLine = grid.delimiter && this.#header?.line;
    const isBelowHeader = headerLine !== undefined && line > headerLine;
    if (row.isComment) {
      if (isBelowHeader || (line !== headerLine && commentMayBeRow(row, grid.delimiter, this.#coordinates)))
        notices.add(line, "skipped as a comment, but it could be a row; if so, set comments to false");
    } else if (this.#hasLabels && (isBelowHeader || !this.#header) && this.#fits(row)) {
      return false;
    } else if (line >= (headerLine ?? 0) && !isRule(row.text)) {
      if (isBelowHeader || headingMayBeRow(row, this.#coordinates, this.#hasLabels && !this.#header))
        notices.add(line, "skipped, but it could be a row that lacks numbers; fill it in, or pass over it with skip");
    }
    return true;
  }

  read(): Reading {
    const { grid, rows, notices } = this;
    const firstLine = this.layout.sample[0]?.line ?? Infinity;
    const footer: Row[] = [];
    let skipped = 0;
    rows.marks.delimiter = grid.delimiter;
    for (const row of grid.rows) {
      if ((row.isComment || row.line < firstLine) && this.#passOver(row)) skipped++;
      else if (row.line >= firstLine && footer.length < MAX_FOOTER_LINES && this.#isFooter(row)) footer.push(row);
      // Text that more rows follow is no footer. Adding it as a row gives the refusal.
      else this.#add(footer[0] ?? row);
    }
    if (footer[0] && rows.lines.length === 0) this.#add(footer[0]);
    const labels = this.#labels.columns;
    this.#checkLabels(labels);
    for (const { line, text } of footer)
      if (!isRule(text) || !text.includes("+"))
        notices.add(line, "skipped as a footer; if it is a row, fill in its numbers");
    if (this.#hasLabels && endsWithSum(rows.values, rows.shape.width)) notices.add(rows.lines.at(-1) ?? 0, TOTAL_DOUBT);
    return {
      columns: this.#coordinates.map((column) => column + 1),
      labels,
      header: grid.delimiter && this.#header?.line,
      names: this.#header?.cells,
      numbered: this.layout.indexed && labels[0]?.column === 1 && (labels[0].cells as string[]).every(isWhole),
      skipped: skipped + footer.length,
    };
  }
}
