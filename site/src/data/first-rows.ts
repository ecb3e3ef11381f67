// The first lines of a table as the reader takes them, for the grid. It runs in the Web Worker.
import { LatticeError } from "coxeter-lattice";
import { textOf } from "../../../js/text/decode.js";
import { guessLayout } from "../../../js/text/layout/guess.js";
import { isPosition, Names, rangeOf } from "../../../js/text/layout/names.js";
import type { Layout } from "../../../js/text/layout.js";
import { linesOf } from "../../../js/text/lines.js";
import { Notices } from "../../../js/text/notices.js";
import type { TableOptions } from "../../../js/text/options.js";
import { rowOf } from "../../../js/text/rows/delimited.js";
import { recordsOf } from "../../../js/text/rows/records.js";
import type { Source } from "../../../js/text/source.js";
import type { RowShape } from "../../../js/text/width.js";
import { range } from "../numbers.js";

export interface Column {
  name: string;
  /** What chooses it in a list of columns. */
  item: string;
  isCoordinate: boolean;
}

/** A row's cells, or the text of a line that is skipped. */
export type GridLine = { line: number; cells: string[] } | { line: number; skipped: string };

export interface FirstRows {
  columns: Column[];
  /** There may be more than are shown. */
  columnCount: number;
  /** Whether every coordinate is among the columns that are shown. */
  showsCoordinates: boolean;
  headerLine: number | undefined;
  lines: GridLine[];
}

const MAX_COLUMNS = 64;
const MAX_ROWS = 6;
const MAX_SKIPPED = 12;
const MAX_CELL_LENGTH = 40;
const MAX_LINE_LENGTH = 120;
const ONE_NUMBER: RowShape = { n: 1, m: 1, width: 1 };

const cut = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length)}…` : text);

/** Returns nothing if the reader refuses. Its message is shown by the decoding. */
function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof LatticeError) return undefined;
    throw error;
  }
}

/** A name is clearer than a position, but serves only if it can mean nothing else. */
function itemFor(column: number, names: Names): string {
  const name = names.cells[column]?.trim() ?? "";
  if (names.find(name).length === 1 && !/[,"\r\n]/.test(name) && !isPosition(name)) return name;
  const position = `${column + 1}`;
  return names.has(position) ? `${position}-${position}` : position;
}

/** Returns the columns in a list that the reader has refused, as for having too many. */
function listed(list: string, names: Names): number[] {
  return names.itemsOf(list).flatMap((item) => {
    if (names.has(item)) return names.find(item);
    const [from, to] = rangeOf(item) ?? [0, 0];
    // One past the grid's columns is enough to show that the list goes beyond them.
    return range(from, Math.min(to - 1, Math.max(from, MAX_COLUMNS)));
  });
}

function* gridLines(source: Source, layout: Layout, names: string[], skipped: Set<number>): Generator<GridLine> {
  if (layout.form === "records") {
    const format = { ...layout, skip: layout.firstLine - 1 };
    const lines = linesOf(textOf(source, layout.encoding.name), format);
    function* withoutComments(): typeof lines {
      for (const line of lines) if (line.kind !== "comment") yield line;
    }
    yield* recordsOf(withoutComments(), names);
    return;
  }
  for (const one of linesOf(textOf(source, layout.encoding.name), { ...layout, skip: 0 })) {
    const { line, text, kind } = one;
    if (line === layout.header?.line) continue;
    if (line < layout.firstLine || kind === "comment" || skipped.has(line))
      yield { line, skipped: cut(text, MAX_LINE_LENGTH) };
    else yield rowOf(one, layout);
  }
}

/** Of a long run of skipped lines, the last are the ones that might be rows. */
function firstOf(all: Iterable<GridLine>): GridLine[] {
  const lines: GridLine[] = [];
  let rowCount = 0;
  unlessRefused(() => {
    for (const one of all) {
      lines.push(one);
      if ("cells" in one) rowCount++;
      if (rowCount === MAX_ROWS) break;
      if (lines.length - rowCount <= MAX_SKIPPED) continue;
      if (rowCount > 0) break;
      lines.shift();
    }
  });
  return lines;
}

/**
 * Returns nothing for an array, which has no columns to choose.
 *
 * @param skipped The first lines that the decoding found to be no rows.
 */
export function firstRowsOf(
  source: Source,
  shape: RowShape,
  options: TableOptions,
  skipped: Set<number>,
): FirstRows | undefined {
  const guess = (wanted: RowShape, columns: string | undefined): Layout | undefined =>
    unlessRefused(() =>
      guessLayout(source, { shape: wanted, options: { ...options, columns }, notices: new Notices() }),
    );
  const fitting = guess(shape, options.columns);
  // The grid matters most when no columns fit the lattice. Every table has a first column, so ask for that.
  const layout = fitting ?? guess(ONE_NUMBER, "1-1");
  if (layout?.form !== "table" && layout?.form !== "records") return undefined;

  const names = [...(layout.header?.names ?? [])];
  const lines = firstOf(gridLines(source, layout, names, skipped));
  const header = new Names(names);
  const coordinates = fitting?.coordinates ?? listed(options.columns ?? "", header);
  const columnCount = Math.max(names.length, ...lines.map((one) => ("cells" in one ? one.cells.length : 0)));
  const shown = range(0, Math.min(columnCount, MAX_COLUMNS) - 1);
  return {
    columns: shown.map((column) => ({
      name: cut(names[column]?.trim() ?? "", MAX_CELL_LENGTH),
      item: itemFor(column, header),
      isCoordinate: coordinates.includes(column),
    })),
    columnCount,
    showsCoordinates: columnCount <= MAX_COLUMNS || coordinates.every((column) => column < MAX_COLUMNS),
    headerLine: layout.header?.line,
    lines: lines.map((one) =>
      "cells" in one ? { line: one.line, cells: shown.map((i) => cut(one.cells[i] ?? "", MAX_CELL_LENGTH)) } : one,
    ),
  };
}
