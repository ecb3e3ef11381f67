// The first lines of a table as the reader takes them, for the grid. It runs in the Web Worker.
import { LatticeError } from "coxeter-lattice";
import type { Top } from "../../../js/table/header.js";
import { isComment, layoutOf, namesOf } from "../../../js/table/layout.js";
import { isMarked, type Line } from "../../../js/table/line.js";
import { isPosition, type Names } from "../../../js/table/names.js";
import type { Job } from "../../../js/table/settings.js";
import { range } from "../numbers.js";

export interface Column {
  name: string;
  /** What chooses it in a list of columns. */
  item: string;
}

/** A row's cells, or the text of a line that is skipped. */
export type GridLine = { line: number; cells: string[] } | { line: number; skipped: string };

export interface FirstRows {
  columns: Column[];
  /** The columns of coordinates, in their order, from 0. */
  coordinates: number[];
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

/** Returns nothing for a JSON array, which has no columns to choose. */
export function firstRowsOf(top: Top, job: Job): FirstRows | undefined {
  const { header, titles, body, cellCount, delimiter } = top;
  const { columns, comments } = job.options;
  if (cellCount === 0 || (delimiter === undefined && !header)) return undefined;
  const names = namesOf(top);
  // The grid matters most when no columns fit the lattice.
  const layout = unlessRefused(() => layoutOf(top, { ...job, options: { ...job.options, decimal: "." } }));
  const coordinates = layout?.coordinates ?? ((columns && unlessRefused(() => names.chosen(columns))) || []);
  const isSkipped = (line: Line): boolean =>
    layout ? isComment(line, layout, comments) : isMarked(line) && line.cells.length !== cellCount;
  const shown = range(0, Math.min(cellCount, MAX_COLUMNS) - 1);
  const skipped = ({ number, text }: Line): GridLine => ({ line: number, skipped: cut(text, MAX_LINE_LENGTH) });
  const row = ({ number, cells }: Line): GridLine => ({
    line: number,
    cells: shown.map((i) => cut(cells[i] ?? "", MAX_CELL_LENGTH)),
  });
  return {
    columns: shown.map((column) => ({
      name: cut(names.cells[column]?.trim() ?? "", MAX_CELL_LENGTH),
      item: itemFor(column, names),
    })),
    coordinates,
    columnCount: cellCount,
    showsCoordinates: coordinates.every((column) => column < MAX_COLUMNS),
    headerLine: header?.number || undefined,
    lines: [
      ...titles.slice(-MAX_SKIPPED).map(skipped),
      ...body.slice(0, MAX_ROWS).map((line) => (isSkipped(line) ? skipped(line) : row(line))),
    ],
  };
}
