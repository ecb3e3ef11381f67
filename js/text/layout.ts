// Which row of a table is its header, and which columns are its coordinates.
import { joinWords } from "./cells.js";
import { type Place, quote, TextError } from "./error.js";
import { isUnit } from "./heading.js";
import { Tally } from "./labels.js";
import { kindOf, tidy } from "./number.js";

/** What a user says of a table. */
export interface TableOptions {
  /** The coordinates' names or positions, from 1, with commas between them. 2-9 is a range. */
  columns?: string | undefined;
  /** Whether the first row is a header. */
  header?: boolean | undefined;
}

export interface Row {
  line: number;
  cells: string[];
  unclosed: boolean;
}

export interface Layout {
  header: Row | undefined;
  /** The header's cells, each in the place of its column. */
  names: string[];
  /** Whether the first column numbers or names the rows. */
  indexed: boolean;
  /** Counted from 0. */
  coordinates: number[];
  /** Those of the lines that are data. */
  rows: Row[];
  notice: string | undefined;
}

const isWhole = (cell: string): boolean => /^\d+$/.test(tidy(cell));
const countsFrom = (start: number, cells: string[]): boolean => cells.every((cell, i) => tidy(cell) === `${start + i}`);
const hasDecimals = (rows: Row[]): boolean =>
  rows.some(({ cells }) => cells.some((cell) => /[.,]\d/.test(cell) && kindOf(cell) === "number"));

/** A row's length, without the empty cells that pad it. */
const lengthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => tidy(cell) !== "") + 1;

/** Whether the first row holds the numbers that pandas or R gives to columns. */
function isNumberedHeader([first, ...rest]: Row[]): boolean {
  const [next] = rest;
  if (!first || !next) return false;
  const cells = first.cells.slice(0, lengthOf(first));
  const [corner = "", ...names] = cells;
  const rowsAreNumbered = isWhole(next.cells[0] ?? "");
  if (tidy(corner) === "" && names.length > 1 && names.every(isWhole)) {
    if (countsFrom(0, names)) return true;
    return hasDecimals(rest) && (countsFrom(Number(names[0]), names) || (rowsAreNumbered && next.cells[0] === "0"));
  }
  if (!countsFrom(0, cells)) return false;
  return lengthOf(next) === cells.length + 1 ? cells.length > 1 : cells.length >= 4 && hasDecimals(rest);
}

/** Whether a heading with one cell fewer than the rows is a header above row names, and no title. */
function leavesIndex(heading: Row, rows: Row[], spaced: boolean): boolean {
  const firsts = rows.map(({ cells }) => cells[0] ?? "");
  if (firsts.every((cell) => kindOf(cell) === "text")) return true;
  if (!firsts.every(isWhole) || heading.cells.length < 2) return false;
  return !spaced || heading.cells.length > 3 || countsFrom(0, firsts) || countsFrom(1, firsts) || hasDecimals(rows);
}

function chosenColumns(list: string, headers: string[][], width: number, at: Place): number[] {
  const refuse = (cause: string): never => {
    throw new TextError("INVALID_ARGUMENT", at, `columns ${cause}`);
  };
  const items = list.split(",").map((item) => item.trim());
  const named = (names: string[], item: string): number => names.findIndex((name) => name.trim() === item);
  const positional = items.every((item) => /^\d+(?:-\d+)?$/.test(item));
  const complete = headers.find((names) => items.every((item) => named(names, item) >= 0));
  const names = complete ?? (positional ? [] : (headers[0] ?? []));
  const chosen: number[] = [];
  for (const item of items) {
    const [, from, to = from] = /^(\d{1,7})(?:-(\d{1,7}))?$/.exec(item) ?? [];
    const place = item === "" ? -1 : named(names, item);
    if (place >= 0 && named(names.slice(place + 1), item) >= 0)
      refuse(`has ${quote(item)}, which names two columns; use positions`);
    if (place >= 0) chosen.push(place);
    else if (Number(from) >= 1 && Number(to) >= Number(from)) {
      for (let column = Number(from); column <= Number(to) && chosen.length <= width; column++) chosen.push(column - 1);
    } else {
      const known = names.length > 0 ? `one of ${names.slice(0, 12).map(quote).join(", ")}` : "a name in a header";
      refuse(`has ${quote(item)}, which is neither a position from 1 nor ${known}`);
    }
  }
  if (chosen.length !== width) refuse(`must choose ${width}, not ${chosen.length > width ? "more" : chosen.length}`);
  if (new Set(chosen).size < width) refuse("has one column twice");
  return chosen;
}

/** The first column of numbers, after any that are labels or are blank. */
function firstNumeric(rows: Row[], from: number, width: number): number {
  const length = Math.max(...rows.map(lengthOf));
  let first = from;
  for (; first < length; first++) {
    const tally = new Tally();
    for (const { cells } of rows) tally.add(cells[first] ?? "");
    const isMargin = rows.length > 1 && tally.counts.empty === rows.length;
    if (!tally.isText && !isMargin) break;
  }
  // With too few numbers left, the text is likelier a slip, and an error should point at it.
  return first + width > length && from + width <= length ? from : first;
}

function noticeFor(rows: Row[], coordinates: number[], hasHeader: boolean, options: TableOptions): string | undefined {
  const [first, ...rest] = rows;
  const numbers = coordinates.map((column) => first?.cells[column] ?? "");
  const isSettled = hasHeader || options.header !== undefined;
  if (
    !isSettled &&
    numbers.length > 1 &&
    (countsFrom(0, numbers) || (countsFrom(Number(numbers[0]), numbers) && hasDecimals(rest)))
  )
    return `line ${first?.line} was decoded, but could be a header of column numbers; if so, set header to true`;
  const column = coordinates[0] ?? 0;
  const firsts = rows.map(({ cells }) => cells[column] ?? "");
  if (!options.columns && rows.length > 2 && (countsFrom(0, firsts) || countsFrom(1, firsts)) && hasDecimals(rows))
    return `column ${column + 1} was decoded, but could be row numbers; if so, choose the others with columns`;
  return undefined;
}

/** Returns the last headings, if they are rows with wordy labels and a slip. Read as data, they are refused and not lost. */
function damagedRows(headings: Row[], coordinates: number[], length: number, spaced: boolean): Row[] {
  if (length === coordinates.length) return [];
  const rows = spaced ? headings.map((row) => ({ ...row, cells: joinWords(row.cells) })) : headings;
  const isRow = ({ cells }: Row): boolean => {
    const isData = (column: number): boolean =>
      /^(?:number|missing)$/.test(kindOf(cells[column] ?? "")) && !isUnit(tidy(cells[column] ?? ""));
    return spaced ? coordinates.every(isData) : cells.length > coordinates.length && coordinates.some(isData);
  };
  return rows.slice(rows.findLastIndex((row) => !isRow(row)) + 1);
}

/** Decides from the lines that looked like headings, and the first few that looked like data. */
export function layoutOf(
  headings: Row[],
  sample: Row[],
  width: number,
  spaced: boolean,
  options: TableOptions,
): Layout {
  const length = Math.max(0, ...sample.map(lengthOf));
  const isFull = (row: Row): boolean =>
    row.cells.length >= length && row.cells.slice(1, length).every((cell) => tidy(cell) !== "");
  let rows = sample;
  let headers = headings.filter((row) => isFull(row) && (!spaced || row.cells.length === length));
  let isShort = false;
  if (options.header === false) {
    rows = [...headers, ...sample];
    headers = [];
  } else if (headers.length === 0) {
    headers = headings.filter((row) => lengthOf(row) === length - 1 && leavesIndex(row, sample, spaced)).slice(-1);
    isShort = headers.length > 0;
    if (!isShort && (options.header || isNumberedHeader(sample))) {
      headers = sample.slice(0, 1);
      rows = sample.slice(1);
      isShort =
        lengthOf(sample[0] as Row) === length - 1 && rows.length > 0 && leavesIndex(sample[0] as Row, rows, false);
    }
  }

  const allNames = headers.map(({ cells }) => (isShort ? ["", ...cells] : cells));
  const header = headers[0];
  const names = allNames[0] ?? [];
  const indexed =
    header !== undefined &&
    /^(?:Unnamed: \d+)?$/.test(tidy(names[0] ?? "")) &&
    rows.some(({ cells }) => tidy(cells[0] ?? "") !== "");
  const at = { line: (header ?? sample[0])?.line ?? 1, column: 1 };
  const first = firstNumeric(rows, indexed ? 1 : 0, width);
  const coordinates = options.columns
    ? chosenColumns(options.columns, allNames, width, at)
    : Array.from({ length: width }, (_, i) => first + i);

  const damaged =
    options.header === false
      ? []
      : damagedRows(headings, coordinates, length, spaced).filter(({ line }) => !options.header || line > at.line);
  const notice = noticeFor(rows, coordinates, header !== undefined, options);
  const isData = damaged[0] && damaged[0].line <= at.line;
  return { header: isData ? undefined : header, names, indexed, coordinates, rows: [...damaged, ...rows], notice };
}
