// Decides which line of a table is its header.
import { cellsAt, filledLength, isBlank } from "../cells.js";
import { countsFrom, hasDecimals, isCounter, isWhole, kindOf, lacksValue, looksLikeData, tidy } from "../number.js";
import type { TableOptions } from "../options.js";
import type { Row } from "../rows/row.js";
import { isRule, SAMPLE } from "../words.js";
import { mayBeHeader } from "./doubts.js";
import { isName } from "./heading.js";
import { dataColumnsOf } from "./kinds.js";
import { Names } from "./names.js";
import { columnOf, commonest } from "./sample.js";

/** The top of a table, cut into cells. */
export interface Top {
  isSpaced: boolean;
  /** The rows of text above the data. */
  headings: Row[];
  /** The last comment above the data, with its mark, if it could be a header. */
  comment: Row | undefined;
  /** The first rows of the data, without any lines of text among them. */
  rows: Row[];
}

export interface FoundHeader {
  row: Row;
  /** Whether it has no cell above the first column, as R and pandas print it. */
  isShort: boolean;
  /** Whether the user or the format says so. A header that is only a guess may yet turn out to be a damaged row. */
  isCertain: boolean;
}

const anyDecimals = (rows: Row[]): boolean => rows.some(({ cells }) => cells.some(hasDecimals));
const shortestOf = (rows: Row[]): number => Math.min(...rows.map(({ cells }) => filledLength(cells)));
const usualLengthOf = (rows: Row[]): number => commonest(rows.map(({ cells }) => cells.length)) ?? 0;

/** Whether the first row holds the numbers that pandas or R gives to columns. */
function isNumberedHeader([first, ...rest]: Row[]): boolean {
  const [next] = rest;
  if (!first || !next) return false;
  const cells = first.cells.slice(0, filledLength(first.cells));
  const [corner = "", ...names] = cells;
  if (tidy(corner) === "" && names.length > 1 && names.every(isWhole)) {
    if (countsFrom(0, names)) return true;
    return anyDecimals(rest) && (countsFrom(Number(names[0]), names) || next.cells[0] === "0");
  }
  if (!countsFrom(0, cells)) return false;
  return filledLength(next.cells) === cells.length + 1 ? cells.length > 1 : cells.length >= 4 && anyDecimals(rest);
}

/** Whether a heading with one cell fewer than the rows is a header above row names, and no title. */
function leavesIndex({ cells }: Row, rows: Row[], isSpaced: boolean): boolean {
  if (rows.length === 0 || cells.length >= usualLengthOf(rows)) return false;
  if (filledLength(cells) !== shortestOf(rows) - 1) return false;
  const firsts = columnOf(rows, 0);
  if (firsts.every((cell) => kindOf(cell) === "text")) return true;
  if (!firsts.every(isWhole) || cells.length < 2) return false;
  return !isSpaced || cells.length > 3 || isCounter(firsts) || anyDecimals(rows);
}

/** Whether a heading has a cell above each column, and is more than a title that a spreadsheet has padded. */
function spansColumns({ cells, text }: Row, { rows, isSpaced }: Top): boolean {
  if (isRule(text)) return false;
  if (isSpaced) return rows.some((row) => filledLength(row.cells) === cells.length);
  const filled = filledLength(cells);
  if (cells.length === usualLengthOf(rows)) return filled > 1 || shortestOf(rows) === 1;
  const names = cells.slice(1, shortestOf(rows));
  return cells.length >= shortestOf(rows) && !names.some(isBlank) && (filled > 1 || usualLengthOf(rows) === 1);
}

/** Returns the first of the headings that have the most names above the columns of numbers. */
function likeliestHeading(top: Top): Row | undefined {
  const columns = dataColumnsOf(top.rows).slice(0, SAMPLE);
  const candidates = top.headings.filter((row) => spansColumns(row, top));
  if (columns.length === 0) return candidates[0];
  const scores = candidates.map(({ cells }) => cellsAt(cells, columns).filter((cell) => !lacksValue(cell)).length);
  const best = Math.max(...scores);
  return best > 0 ? candidates[scores.indexOf(best)] : undefined;
}

/** Whether the first row has names, and nothing else, above the columns of numbers. Its other cells may be anything. */
function namesTheNumbers([first, ...rest]: Row[]): boolean {
  if (!first || first.cells.length !== usualLengthOf(rest)) return false;
  const cells = cellsAt(first.cells, dataColumnsOf(rest)).map(tidy).filter(Boolean);
  return cells.length > 0 && cells.every((cell) => isName(cell) && !looksLikeData(cell) && !lacksValue(cell));
}

function isCommentedHeader({ cells }: Row, rows: Row[]): boolean {
  const isAsLong = rows.some((row) => cells.length === row.cells.length || cells.length === filledLength(row.cells));
  const aboveNumbers = cellsAt(cells, dataColumnsOf(rows));
  const hasNumber = aboveNumbers.some((cell) => kindOf(cell) === "number");
  return isAsLong && filledLength(cells) >= Math.min(2, shortestOf(rows)) && !hasNumber;
}

/** Returns the line that has all the names that the user gives. A title may have them too, but not the rows' length. */
function namedByUser(list: string, { headings, comment, rows }: Top): Row | undefined {
  const lines = [...headings, ...rows.slice(0, 1), ...(comment ? [comment] : [])];
  const matching = lines.filter(({ cells }) => new Names(cells).provesHeader(list));
  const length = usualLengthOf(rows);
  return matching.find(({ cells }) => cells.length === length) ?? matching[0];
}

/** With `header` set, a line of blank names is the header, unless the next line stands out as one. */
function paddedHeading({ headings, rows }: Top): Row | undefined {
  const columns = dataColumnsOf(rows);
  const [first = [], ...rest] = rows.map(({ cells }) => cellsAt(cells, columns));
  if (mayBeHeader(first, rest)) return undefined;
  return headings.find(({ cells }) => cells.length > 1 && cells.length === usualLengthOf(rows));
}

export function findHeader(top: Top, { header: stated, columns }: TableOptions): FoundHeader | undefined {
  const { headings, comment, rows, isSpaced } = top;
  if (stated === false) return undefined;
  const isCertain = stated === true;
  const named = columns === undefined ? undefined : namedByUser(columns, top);
  if (named) {
    const below = rows.filter(({ line }) => line > named.line);
    return { row: named, isShort: named !== comment && leavesIndex(named, below, false), isCertain: true };
  }
  const full = likeliestHeading(top);
  if (full) return { row: full, isShort: false, isCertain };
  const short = headings.findLast((row) => !isRule(row.text) && leavesIndex(row, rows, isSpaced));
  if (short) return { row: short, isShort: true, isCertain };
  const padded = isCertain ? paddedHeading(top) : undefined;
  if (padded) return { row: padded, isShort: false, isCertain };

  const [first, ...rest] = rows;
  if (first && (isCertain || isNumberedHeader(rows) || namesTheNumbers(rows)))
    return { row: first, isShort: leavesIndex(first, rest, false), isCertain: true };
  return commentedHeader(top);
}

/** Returns the first heading that is a row, once the user has said that there is no header. */
export const firstRowAmongHeadings = (top: Top): Row | undefined => top.headings.find((row) => spansColumns(row, top));

/** Returns the last comment above the data, if it could be its header. */
export function commentedHeader({ comment, rows }: Top): FoundHeader | undefined {
  return comment && isCommentedHeader(comment, rows) ? { row: comment, isShort: false, isCertain: true } : undefined;
}
