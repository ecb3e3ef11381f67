// Decides which row of a table is its header.
import { columnOf, type Grid, lengthOf, type Row } from "./grid.js";
import { isRule } from "./heading.js";
import type { Notices } from "./notices.js";
import { countsFrom, hasDecimals, isWhole, kindOf, tidy } from "./number.js";

export interface Headers {
  /** The header, and then any further rows that could name the columns. */
  candidates: Row[];
  /** Whether they have no cell above the first column, as R and pandas print them. */
  isShort: boolean;
  /** The sampled rows that are data. */
  rows: Row[];
}

const anyDecimals = (rows: Row[]): boolean => rows.some(({ cells }) => cells.some(hasDecimals));

/** Whether a column counts the rows, from 0 or from 1. */
export const isCounter = (cells: string[]): boolean => countsFrom(0, cells) || countsFrom(1, cells);

/** Whether the first row holds the numbers that pandas or R gives to columns. */
function isNumberedHeader([first, ...rest]: Row[]): boolean {
  const [next] = rest;
  if (!first || !next) return false;
  const cells = first.cells.slice(0, lengthOf(first));
  const [corner = "", ...names] = cells;
  if (tidy(corner) === "" && names.length > 1 && names.every(isWhole)) {
    if (countsFrom(0, names)) return true;
    return anyDecimals(rest) && (countsFrom(Number(names[0]), names) || next.cells[0] === "0");
  }
  if (!countsFrom(0, cells)) return false;
  return lengthOf(next) === cells.length + 1 ? cells.length > 1 : cells.length >= 4 && anyDecimals(rest);
}

/** Whether a heading with one cell fewer than the rows is a header above row names, and no title. */
function leavesIndex(heading: Row, rows: Row[], spaced: boolean): boolean {
  const firsts = columnOf(rows, 0);
  if (rows.length === 0 || lengthOf(heading) !== Math.min(...rows.map(lengthOf)) - 1) return false;
  if (firsts.every((cell) => kindOf(cell) === "text")) return true;
  if (!firsts.every(isWhole) || heading.cells.length < 2) return false;
  return !spaced || heading.cells.length > 3 || isCounter(firsts) || anyDecimals(rows);
}

/** Whether a heading has a name above each column of the rows. The first may be blank. */
function namesEachColumn(heading: Row, lengths: number[], spaced: boolean): boolean {
  const length = Math.min(...lengths);
  const { cells, text } = heading;
  if (isRule(text) || (spaced && !lengths.includes(cells.length))) return false;
  return cells.length >= length && cells.slice(1, length).every((cell) => tidy(cell) !== "");
}

/** `sample` is the grid's, without any lines of text. `stated` is the user's `header`. */
export function headersOf(grid: Grid, sample: Row[], stated: boolean | undefined, notices: Notices): Headers {
  const { headings, markedHeader, commentHeaders, delimiter } = grid;
  if (markedHeader) return { candidates: [markedHeader], isShort: false, rows: sample };
  const spaced = delimiter === " ";
  const lengths = sample.map(lengthOf);
  const full = headings.filter((row) => namesEachColumn(row, lengths, spaced));
  if (stated === false) return { candidates: [], isShort: false, rows: [...full, ...sample] };
  if (full.length > 0) return { candidates: full, isShort: false, rows: sample };

  const short = headings.findLast((row) => !isRule(row.text) && leavesIndex(row, sample, spaced));
  if (short) return { candidates: [short], isShort: true, rows: sample };

  const commented = commentHeaders.find(
    (row) => lengths.includes(lengthOf(row)) && row.cells.every((cell) => kindOf(cell) === "text"),
  );
  const [first, ...rest] = sample;
  if (first && (stated || isNumberedHeader(sample))) {
    if (commented)
      notices.add(first.line, "taken for the header; if the comment above is the header, leave header unset");
    return { candidates: [first], isShort: leavesIndex(first, rest, false), rows: rest };
  }
  return { candidates: commented ? [commented] : [], isShort: false, rows: sample };
}
