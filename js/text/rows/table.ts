// Reads a table by its layout. Every line becomes a row, is refused, or is counted as skipped.
//
// Below the header, a line with the table's number of cells is a row, wherever it stands. Only a line of text that has
// another number can be a footer, and then only if no row follows it.
import { filledLength, isBlank } from "../cells.js";
import { TextError } from "../error.js";
import { type Layout, MAX_OTHER_CELLS } from "../layout.js";
import type { Line } from "../lines.js";
import type { Log } from "../log.js";
import { Notices } from "../notices.js";
import { counted, type RowShape } from "../width.js";
import { cellsNeeded, fitsAsRow, isMostlyWords, isRule } from "../words.js";
import { rowOf } from "./delimited.js";
import { recordsOf } from "./records.js";
import { type Batch, Batcher, type Row } from "./row.js";
import { type Outcome, tooFewOrMany, VectorReader } from "./vector.js";

/** What becomes of a row that lacks its coordinates: it is kept as a gap, or refused since the answer has no place for it. */
export type Gaps = "keep" | "refuse";

const MAX_FOOTER_LINES = 100;
const MAX_FOOTER_LENGTH = 2000;
/** Notices go into an HTTP header, so only so many may give a row's own number of cells. */
const MAX_NOTICES = 12;
const QUOTE_LABELS = "put any label that has a delimiter in quotes";

export class TableReader {
  readonly #vectors: VectorReader;
  readonly #batcher: Batcher;
  readonly #needed: number;
  /** Lines of text that are a footer, unless a row follows. */
  #footer: Row[] = [];
  /** Lines of delimiters alone, which get their notice if a row follows. */
  #emptyRows = new Notices();
  #hasVector = false;

  constructor(
    readonly layout: Layout,
    readonly shape: RowShape,
    readonly gaps: Gaps,
    readonly log: Log,
  ) {
    this.#vectors = new VectorReader(layout, shape, log.notices);
    this.#batcher = new Batcher(shape.width);
    this.#needed = cellsNeeded(layout.coordinates);
  }

  /** @param lines Those from the layout's first line on, without the comments. */
  *read(lines: Iterable<Line>): Generator<Batch> {
    const batcher = this.#batcher;
    if (this.layout.form === "records") {
      for (const row of recordsOf(lines, this.log.names)) {
        this.#takeRow(row);
        if (batcher.isFull) yield batcher.take();
      }
    } else {
      for (const line of lines) {
        this.#takeLine(line);
        if (batcher.isFull) yield batcher.take();
      }
    }
    if (this.#footer[0] && !this.#hasVector) throw this.#refusalOf(this.#footer[0]);
    for (const { line } of this.#footer) {
      this.log.lose(line);
      this.log.notices.add(line, "skipped as a footer; if it is a row, fill in its numbers");
    }
    yield batcher.take();
  }

  #takeLine(line: Line): void {
    const row = rowOf(line, this.layout);
    const isUsual = this.#hasUsualLength(row);
    if (line.kind === "separators" && (!isUsual || row.cells.every(isBlank))) this.#skipEmptyRow(row);
    else if (isRule(row.text)) this.log.skip(row.line);
    else if ((!isUsual || this.layout.delimiter === " ") && this.#isText(row)) this.#takeText(row);
    else if (isUsual) this.#takeRow(row);
    else this.#takeUnusualRow(row);
  }

  #hasUsualLength({ cells }: Row): boolean {
    const { columnCount, usualLength } = this.layout;
    return cells.length === columnCount || (cells.length === usualLength && filledLength(cells) <= columnCount);
  }

  #skipEmptyRow({ line, cells }: Row): void {
    // A line of tabs in a table of commas is only blank.
    if (cells.length === 1) return;
    this.log.skip(line);
    this.#emptyRows.add(line, "skipped, since it has nothing but delimiters");
  }

  #isText({ cells, text }: Row): boolean {
    return text.length <= MAX_FOOTER_LENGTH && !fitsAsRow(cells, this.layout) && isMostlyWords(text);
  }

  /** Whether lines of text that stand among the rows can come back as rows. Between spaces, each word would be a column. */
  get #keepsText(): boolean {
    return this.gaps === "keep" && this.layout.header !== undefined && this.layout.delimiter !== " ";
  }

  #takeText(row: Row): void {
    if (!this.#hasVector && !this.#keepsText) {
      this.log.lose(row.line);
      this.log.notices.add(row.line, "skipped, but it could be a row that lacks numbers; if so, fill it in");
      return;
    }
    if (this.#footer.length === MAX_FOOTER_LINES) this.#resumeRows();
    this.#footer.push(row);
  }

  /** A row follows, so what came just before it is not the end of the table. */
  #resumeRows(): void {
    for (const row of this.#footer) {
      if (!this.#keepsText) throw this.#refusalOf(row);
      this.#noteLength(row);
      this.#batcher.add(row);
    }
    this.#footer = [];
    this.log.notices.addAll(this.#emptyRows);
    this.#emptyRows = new Notices();
  }

  #takeRow(row: Row): void {
    if (row.unclosed)
      throw new TextError("INVALID_VALUE", { line: row.line, column: row.unclosed }, "a quote is never closed");
    const outcome = this.#vectors.read(row, this.#batcher);
    if (outcome !== "vector" && this.gaps === "refuse") {
      this.#refuseGap(row, outcome);
      return;
    }
    if (this.#footer.length > 0 || this.#emptyRows.size > 0) this.#resumeRows();
    row.hasVector = outcome === "vector";
    this.#hasVector ||= row.hasVector;
    this.#batcher.add(row);
  }

  /** Units under the header, and a padded footer, are skipped as other lines of text are. */
  #refuseGap(row: Row, outcome: Outcome): void {
    if (outcome === "missing" || this.layout.form === "records") throw this.#refusalOf(row);
    this.#takeText(row);
  }

  #takeUnusualRow(row: Row): void {
    const { cells, line } = row;
    if (cells.length > this.layout.coordinates.length + MAX_OTHER_CELLS && cells.length > this.layout.columnCount)
      throw new TextError("INVALID_LENGTH", { line, column: 1 }, `a row may have ${MAX_OTHER_CELLS} labels`);
    // With no header, a short line of numbers is more likely a count above the table than a row of it.
    if (cells.length < this.#needed && !this.layout.header && !row.unclosed) throw this.#refusalOf(row);
    try {
      this.#takeRow(row);
    } catch (error) {
      const isTooLong = error instanceof TextError && error.line === line && cells.length > this.layout.columnCount;
      throw isTooLong && !row.unclosed
        ? error.withAdvice(`the row ${this.#describeLength(row)}, so ${QUOTE_LABELS}`)
        : error;
    }
    this.#noteLength(row);
  }

  #describeLength({ cells }: Row): string {
    const { header, columnCount } = this.layout;
    return `has ${counted(cells.length, "cell")}, and ${header ? "the header" : "the other rows"} ${columnCount}`;
  }

  #noteLength(row: Row): void {
    const { notices } = this.log;
    const cure = row.cells.length > this.layout.columnCount ? QUOTE_LABELS : "give it the cells that it lacks";
    const doubtOf = (length: string): string => `${length}, so numbers may be in the wrong columns; ${cure}`;
    const exact = doubtOf(this.#describeLength(row));
    const hasRoom = notices.size < MAX_NOTICES || notices.has(exact);
    notices.add(row.line, hasRoom ? exact : doubtOf(`does not have ${this.layout.columnCount} cells`));
  }

  /** The error for a row that lacks its coordinates. */
  #refusalOf(row: Row): TextError {
    const { cells, line } = row;
    const { coordinates, header, form } = this.layout;
    const found = coordinates.filter((column) => column < cells.length).length;
    const isShort = form === "table" && cells.length < this.#needed;
    const place = { line, column: cells.length + 1 };
    const refusal = isShort ? undefined : this.#vectors.refusalOf(row, false);
    const error = refusal ?? new TextError("INVALID_LENGTH", place, tooFewOrMany(this.shape.width, found));
    const appendWouldKeep = this.gaps === "refuse" && (header !== undefined || !isShort);
    return appendWouldKeep ? error.withAdvice("to keep rows that lack coordinates, use append") : error;
  }
}
