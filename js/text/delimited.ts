// A table: lines of cells, of which some are coordinates and the rest are labels.
import { cellsOf, type Delimiter, joinWords } from "./cells.js";
import { quote, TextError } from "./error.js";
import { R_COLUMNS } from "./heading.js";
import { type LabelColumn, Tally } from "./labels.js";
import { type Layout, layoutOf, type Row, type TableOptions } from "./layout.js";
import type { Line } from "./lines.js";
import { isNumber, kindOf, tidy } from "./number.js";
import type { Rows } from "./rows.js";

/** The layout is decided from this many rows, or cells. */
const SAMPLE_ROWS = 100;
const SAMPLE_CELLS = 50_000;
/** Spreadsheets pad rows with empty cells, up to their number of columns. */
const MAX_PADDING = 16384;

/** What a table holds besides its vectors. */
export interface Reading {
  /** The column of each coordinate, from 1. */
  columns: number[];
  labels: LabelColumn[];
  /** The line that was taken for a header. */
  header: number | undefined;
  /** Whether a column of row numbers was left out. */
  numbered: boolean;
  /** A doubt about the reading. It holds none of the user's text. */
  notice: string | undefined;
}

interface Carried extends LabelColumn {
  tally: Tally;
  /** The first row in which it holds what could be a coordinate. */
  suspect?: Row;
}

export class TableReader {
  readonly #sample: Row[] = [];
  #sampled = 0;
  #headingLengths: number[] | undefined;
  #layout: Layout | undefined;
  #isCoordinate = new Set<number>();
  #needed = 0;
  readonly #carried = new Map<number, Carried>();

  constructor(
    readonly rows: Rows,
    readonly delimiter: Delimiter,
    readonly headings: Line[],
    readonly options: TableOptions,
  ) {}

  #rowOf(text: string, line: number): Row {
    const most = this.rows.shape.width + MAX_PADDING;
    const { cells, unclosed } = cellsOf(text, R_COLUMNS.test(text) ? " " : this.delimiter, most);
    if (cells.length > most) throw this.rows.ragged(line, undefined);
    return { line, cells, unclosed };
  }

  read(text: string, line: number): void {
    const row = this.#rowOf(text, line);
    const { width } = this.rows.shape;
    if (this.delimiter === " " && row.cells.length > width && !this.options.columns && this.#joins(row))
      row.cells = joinWords(row.cells);
    if (this.#layout) {
      this.#add(row, this.#layout);
      return;
    }
    this.#sampled += row.cells.length;
    if (this.#sample.push(row) >= SAMPLE_ROWS || (this.#sampled > SAMPLE_CELLS && this.#sample.length > 1))
      this.#start();
  }

  /** Words between spaces are columns of their own only if a heading has a name for each. */
  #joins({ cells }: Row): boolean {
    this.#headingLengths ??= this.headings.map(
      ({ text }) => cellsOf(text, " ", cells.length + MAX_PADDING).cells.length,
    );
    return !this.#headingLengths.includes(cells.length);
  }

  #start(): Layout {
    const { width } = this.rows.shape;
    const headings = this.headings.map(({ text, line }) => this.#rowOf(text, line));
    const layout = layoutOf(headings, this.#sample, width, this.delimiter === " ", this.options);
    this.#layout = layout;
    this.#needed = layout.coordinates.reduce((most, column) => Math.max(most, column + 1), 0);
    this.#isCoordinate = new Set(layout.coordinates);
    for (const row of layout.rows) this.#add(row, layout);
    this.#checkLabels(layout, false);
    return layout;
  }

  #add(row: Row, layout: Layout): void {
    const { rows } = this;
    const { cells, line } = row;
    if (row.unclosed) throw new TextError("INVALID_VALUE", { line, column: cells.length }, "a quote is never closed");
    if (cells.length < this.#needed) throw this.#tooShort(row, layout);
    for (const column of layout.coordinates) {
      const cell = cells[column] ?? "";
      if (rows.lines.length <= 1 && kindOf(cell) === "text" && !/\d/.test(cell))
        throw rows.notNumber(cell, { line, column: column + 1 }, this.#count(row, layout));
      rows.add(cell, line, column + 1);
    }
    rows.endRow(line);
    if (cells.length > rows.shape.width) this.#carry(row, layout);
    if (rows.lines.length * this.#carried.size > rows.maxNumbers)
      throw new TextError("TOO_LARGE", { line, column: 1 }, `the limit is ${rows.maxNumbers} labels`);
  }

  /** How many numbers a row has, besides its index. */
  #count({ cells }: Row, { indexed }: Layout): number {
    return cells.slice(indexed ? 1 : 0).filter((cell) => kindOf(cell) === "number").length;
  }

  #tooShort({ cells, line }: Row, { coordinates, indexed }: Layout): TextError {
    const place = { line, column: cells.length + 1 };
    if (this.options.columns)
      return new TextError("INVALID_LENGTH", place, `the row ends before column ${this.#needed}`);
    const found = Math.max(0, cells.length - (coordinates[0] ?? 0));
    return this.rows.ragged(line, found, place.column, indexed ? ", besides its number or name" : "");
  }

  #carry(row: Row, { names, coordinates }: Layout): void {
    const vector = this.rows.lines.length - 1;
    for (const [at, cell] of row.cells.entries()) {
      if (this.#isCoordinate.has(at) || cell.trim() === "") continue;
      let carried = this.#carried.get(at);
      if (!carried) {
        const leads = coordinates.every((column) => at < column);
        carried = { column: at + 1, name: names[at]?.trim() ?? "", leads, cells: [], tally: new Tally() };
        this.#carried.set(at, carried);
      }
      carried.cells[vector] = cell.trim();
      const kind = carried.tally.add(cell);
      if (kind === "number" || kind === "missing") carried.suspect ??= row;
    }
  }

  /** Refuses a column that was not chosen, but is not text either. Missing values wait for the end, as text may follow. */
  #checkLabels(layout: Layout, atEnd: boolean): void {
    if (this.options.columns) return;
    for (const { column, tally, suspect } of this.#carried.values()) {
      if (!suspect || tally.isText || (layout.indexed && column === 1) || !(atEnd || tally.counts.number > 0)) continue;
      const cell = tidy(suspect.cells[column - 1] ?? "");
      const cure = "; choose the coordinates with columns";
      if (isNumber(cell) && column > this.#needed) {
        throw this.rows.ragged(suspect.line, this.#count(suspect, layout), column, cure);
      }
      throw new TextError(
        "INVALID_VALUE",
        { line: suspect.line, column },
        `${quote(cell)} is neither a label nor one of the coordinates${cure}`,
      );
    }
  }

  finish(): Reading {
    const layout = this.#layout ?? this.#start();
    this.#checkLabels(layout, true);
    const numbered = layout.indexed && !!this.#carried.get(0)?.cells.every((cell) => /^\d+$/.test(cell ?? ""));
    if (numbered) this.#carried.delete(0);
    const labels = [...this.#carried.values()].map(({ column, name, leads, cells }) => ({
      column,
      name,
      leads,
      cells,
    }));
    return {
      columns: layout.coordinates.map((column) => column + 1),
      labels: labels.sort((a, b) => a.column - b.column),
      header: layout.header?.line,
      numbered,
      notice: layout.notice,
    };
  }
}
