// The reader's third stage: from a sample of a table's cells to its layout.
import { joinWords } from "./cells.js";
import { chosenColumns, guessedColumns } from "./columns.js";
import { cellsAt, columnOf, type Grid, lengthOf, MAX_OTHER_CELLS, type Row } from "./grid.js";
import { headersOf } from "./header.js";
import { isHeading, isUnit } from "./heading.js";
import type { Notices } from "./notices.js";
import { isNumber, kindOf, resemblesNumber, tidy } from "./number.js";
import type { TableOptions } from "./options.js";

export interface Layout {
  header: Row | undefined;
  /** The header's cells, each in the place of its column. */
  names: string[];
  /** Whether the header was a cell short, and so was moved right by a column. */
  isShort: boolean;
  /** Whether the first column numbers or names the rows. */
  indexed: boolean;
  /** Counted from 0. If there are fewer than a vector needs, there is one, and it holds whole vectors. */
  coordinates: number[];
  /** The same columns. A row can have 100,000 of them, which is too many to search for each cell. */
  coordinateSet: ReadonlySet<number>;
  /** Whether the user chose them. */
  isChosen: boolean;
  /** How many cells a row usually has, and whether any of them are labels. */
  usualLength: number;
  hasLabels: boolean;
  /** The line of the first row. */
  firstLine: number;
  /** The rows that the layout was decided from. */
  sample: Row[];
}

/** Returns the last headings, if they are rows with wordy labels and a slip. Read as data, they are refused and not lost. */
function damagedRows(headings: Row[], coordinates: number[], spaced: boolean): Row[] {
  const isData = (cell: string): boolean =>
    (/^(?:number|missing)$/.test(kindOf(cell)) || resemblesNumber(tidy(cell))) && !isUnit(tidy(cell));
  const isRow = (row: Row): boolean =>
    spaced
      ? cellsAt({ ...row, cells: joinWords(row.cells) }, coordinates).every(isData)
      : row.cells.length > coordinates.length && cellsAt(row, coordinates).some(isData);
  return headings.slice(headings.findLastIndex((row) => !isRow(row)) + 1);
}

/** The commonest number of cells in a row. Of equally common ones, the header's wins, and then the earliest. */
function usualLengthOf(rows: Row[], names: string[]): number {
  const lengths = rows.map(({ cells }) => cells.length);
  const count = (length: number): number => lengths.filter((other) => other === length).length;
  return lengths.reduce((best, length) => (count(length) > count(best) ? length : best), names.length);
}

export function layoutOf(grid: Grid, width: number, options: TableOptions, notices: Notices): Layout {
  // A footer, or other text among the rows, says nothing of their layout.
  const sample = grid.sample.filter(({ text }, i) => i === 0 || text === "" || !isHeading(text, width));
  const { candidates, isShort, rows } = headersOf(grid, sample, options.header, notices);
  const allNames = candidates.map(({ cells }) => (isShort ? ["", ...cells] : cells));
  const [header] = candidates;
  const [names = []] = allNames;
  const indexed =
    header !== undefined &&
    /^(?:Unnamed: \d+)?$/.test(tidy(names[0] ?? "")) &&
    columnOf(rows, 0).some((cell) => tidy(cell) !== "");

  const at = { line: (header ?? sample[0])?.line ?? 1, column: 1 };
  const coordinates = options.columns
    ? chosenColumns(options.columns, allNames, rows, width, at)
    : guessedColumns(rows, indexed ? 1 : 0, width, at);
  const hasLabels = rows.some((row) => lengthOf(row) > coordinates.length);

  const mayBeDamaged = hasLabels && options.header !== false ? grid.headings : [];
  const [damaged] = damagedRows(mayBeDamaged, coordinates, grid.delimiter === " ").filter(
    ({ line }) => !options.header || line > at.line,
  );
  return {
    header: damaged && damaged.line <= at.line ? undefined : header,
    names,
    isShort,
    indexed,
    coordinates,
    coordinateSet: new Set(coordinates),
    isChosen: Boolean(options.columns),
    usualLength: usualLengthOf(rows, names),
    hasLabels,
    firstLine: (damaged ?? rows[0])?.line ?? Infinity,
    sample: rows,
  };
}

/**
 * Returns how many lines come before the table proper, if the first lines of numbers are unlike the rest, and
 * otherwise 0. Formats such as word2vec's, XYZ and LAMMPS dumps start with counts.
 */
export function preambleLengthOf({ sample }: Grid): number {
  const counts = sample.map(({ text }) => text.split(/[\s,;|"]+/, MAX_OTHER_CELLS).filter(isNumber).length);
  const final = counts.at(-1) ?? 0;
  // A row with a bad number still has all its cells.
  const cellCount = (row: Row | undefined): number =>
    row?.text.trim().split(/ *[,;|\t] *| +/, MAX_OTHER_CELLS).length ?? 0;
  if ((counts[0] ?? 0) >= final || cellCount(sample[0]) >= cellCount(sample.at(-1))) return 0;
  return sample.findLast((_, i) => counts[i] !== final)?.line ?? 0;
}
