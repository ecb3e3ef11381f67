// Finds a table's number of cells and its header, from its first lines.
import { cellsOf } from "./delimited.js";
import { TableError } from "./error.js";
import { COMMENT_MARK, isBlank, isMarked, type Line } from "./line.js";
import { Names } from "./names.js";
import { isNumber, isWord, numbersIn, tidy, vectorOf } from "./number.js";
import type { TableOptions } from "./settings.js";

/** The top of a table. */
export interface Top {
  /** JSON has none. */
  delimiter: string | undefined;
  cellCount: number;
  /** It has a name for each cell. The keys of records are on no line, so theirs is 0. */
  header: Line | undefined;
  /** The lines of the sample that come before the rows, other than the header. */
  titles: Line[];
  /** The rest of the sample. */
  body: Line[];
}

/** From this many on, 0, 1, 2, … above decimals are taken for the names that pandas gives. */
const MIN_NUMBERED_NAMES = 4;

/** Returns the lines that show a table's columns: those with enough numbers, and the commonest number of cells. */
export function numberRows(lines: Line[], enough: number): Line[] {
  const unmarked = lines.filter((line) => !isMarked(line));
  const rows = unmarked.some(({ cells }) => numbersIn(cells) >= enough) ? unmarked : lines;
  const counts = rows.map(({ cells }) => Math.min(enough, numbersIn(cells)));
  const most = Math.max(...counts);
  const byCellCount = new Map<number, Line[]>();
  for (const row of rows.filter((_, i) => counts[i] === most)) {
    const same = byCellCount.get(row.cells.length) ?? [];
    same.push(row);
    byCellCount.set(row.cells.length, same);
  }
  return [...byCellCount.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Returns the columns in which some cells pass the test, and no more are other words. */
export function columnsWith(rows: Line[], test: (cell: string) => unknown): number[] {
  return [...(rows[0]?.cells.keys() ?? [])].filter((column) => {
    let passed = 0;
    let words = 0;
    for (const { cells } of rows) {
      if (test(cells[column] as string)) passed++;
      else if (isWord(cells[column] as string)) words++;
    }
    return passed > 0 && 2 * words <= rows.length;
  });
}

/** Returns the ways in which a line could have a name for each of the rows' cells. */
function readingsOf(line: Line, rows: Line[], delimiter: string | undefined): string[][] {
  const { length } = rows[0]?.cells ?? [];
  const { cells, text } = line;
  let readings = [cells];
  if (isMarked(line) && delimiter) {
    // NumPy writes the user's header after a #, whatever its own delimiter is.
    const names = text.replace(COMMENT_MARK, "");
    const unmarked = [cellsOf(names, delimiter), names.trim().split(/[\s,;]+/)];
    readings = delimiter === " " ? [...unmarked, cells] : [cells, ...unmarked];
  } else if (cells.slice(length).every(isBlank)) {
    // R's header has no cell above the row names. But a delimiter may also end each row, and not the header.
    const isLastEmpty = rows.every((row) => isBlank(row.cells.at(-1) ?? ""));
    readings.push(cells.slice(0, length), isLastEmpty ? [...cells, ""] : ["", ...cells]);
  }
  return readings.filter((names) => names.length === length);
}

const countsFrom = (start: number, cells: string[]): boolean => cells.every((cell, i) => tidy(cell) === `${start + i}`);

/** Whether the first row of numbers is the header that pandas writes. If it may be that, or years, the user must say. */
function isNumbered({ cells, number }: Line, later: Line[]): boolean {
  if (cells.length > 1 && isBlank(cells[0] as string) && countsFrom(0, cells.slice(1))) return true;
  const numbers = cells.filter(isNumber);
  const isCount = countsFrom(0, cells) && later.some((row) => row.cells.some((cell) => /\d[.,]\d/.test(cell)));
  if (isCount && cells.length >= MIN_NUMBERED_NAMES) return true;
  const areYears = /^(?:19|20)\d\d$/.test(tidy(numbers[0] ?? "")) && countsFrom(Number(numbers[0]), numbers);
  if (numbers.length < 2 || later.length === 0 || !(isCount || areYears)) return false;
  const reason = "these numbers could be names or a row";
  throw new TableError("INVALID_ARGUMENT", { line: number }, reason, ["header", "to true or false"]);
}

/** @param enough How many numbers a vector has. */
function headerOf(
  lines: Line[],
  rows: Line[],
  delimiter: string | undefined,
  enough: number,
  { columns, header, comments }: TableOptions,
): Line | undefined {
  const [first, ...later] = rows;
  if (!first || header === false) return undefined;
  const chosen = columns === undefined ? undefined : new Names(first.cells.map(() => "")).positions(columns);
  const vectors = columnsWith(rows, vectorOf);
  const wanted = chosen ?? [...columnsWith(rows, isNumber), ...vectors];
  const namesNeeded = Math.min(vectors.length > 0 ? 1 : enough, wanted.length);
  function namesCoordinates(names: string[], line: Line): boolean {
    const words = wanted.filter((column) => isWord(names[column] as string) && !vectorOf(names[column] as string));
    const hasRowNumbers = wanted[0] === 0 && wanted.length === namesNeeded && isBlank(line.cells[0] as string);
    return words.length >= Math.max(1, namesNeeded - Number(hasRowNumbers));
  }

  // A line that is as wide as the rows is a likelier header than a comment, or than one that is a cell short.
  const isComment = (line: Line): boolean => isMarked(line) && (comments ?? wanted.includes(0));
  const isWhole = (line: Line): boolean => line.cells.length === first.cells.length && !isComment(line);
  function firstThat(some: Line[], test: (names: string[], line: Line) => boolean): Line | undefined {
    for (const line of [...some.filter(isWhole), ...some.filter((one) => !isWhole(one)).reverse()]) {
      const names = readingsOf(line, rows, delimiter).find((reading) => test(reading, line));
      if (names) return { ...line, cells: names };
    }
    return undefined;
  }
  const start = rows.find((row) => !namesCoordinates(row.cells, row)) ?? first;
  const found =
    (columns !== undefined && firstThat(lines, (names) => new Names(names).answers(columns))) ||
    firstThat(
      lines.filter(({ number }) => number < start.number || (start === first && number === first.number)),
      namesCoordinates,
    );
  if (found) return found;
  if (header) return lines.find(isWhole);
  return isNumbered(first, later) ? first : undefined;
}

export function topOf(lines: Line[], delimiter: string | undefined, enough: number, options: TableOptions): Top {
  const rows = numberRows(options.comments ? lines.filter((line) => !isMarked(line)) : lines, enough);
  const cellCount = rows[0]?.cells.length ?? 0;
  const header = headerOf(lines, rows, delimiter, enough, options);
  // With no header, a line that has a number may be a row that lacks a cell, and so is no title.
  const isTitle = (line: Line): boolean =>
    header
      ? line.number <= header.number
      : line.cells.length !== cellCount && (isMarked(line) || !numbersIn(line.cells));
  const body = lines.slice(lines.findIndex((line) => !isTitle(line)) >>> 0);
  const titles = lines.slice(0, lines.length - body.length).filter(({ number }) => number !== header?.number);
  return { delimiter, cellCount, header, titles, body };
}

export const topOfRecords = (lines: Line[], keys: string[]): Top => ({
  delimiter: undefined,
  cellCount: keys.length,
  header: { number: 0, text: "", cells: keys },
  titles: [],
  body: lines,
});
