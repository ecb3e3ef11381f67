// Cutting a line into cells between commas, tabs, semicolons, vertical bars or spaces.
import { kindOf, tidy } from "./number.js";

export type Delimiter = "," | "\t" | ";" | "|" | " ";

export interface Cells {
  /** The text of each cell, without its quotes. */
  cells: string[];
  /** Each cell as it was written. It is the same array if no cell has quotes. */
  written: string[];
  /** The cell, counted from 1, that opens a quote and never closes it. */
  unclosed: number | undefined;
}

export const plainCells = (cells: string[]): Cells => ({ cells, written: cells, unclosed: undefined });

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function skipSpaces(line: string, from: number): number {
  let at = from;
  while (line[at] === " ") at++;
  return at;
}

/** Returns the place of the quote that closes a cell, or −1. Two quotes together are one quote of the cell's text. */
function closingQuote(line: string, opening: number): number {
  let at = line.indexOf('"', opening + 1);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at;
}

/** Returns where a cell ends if only spaces follow `from` in it, and otherwise −1. */
function endAfter(line: string, from: number, delimiter: Delimiter): number {
  const end = delimiter === " " ? from : skipSpaces(line, from);
  return end === line.length || line[end] === delimiter ? end : -1;
}

function nextDelimiter(line: string, from: number, delimiter: Delimiter): number {
  const at = line.indexOf(delimiter, from);
  return at < 0 ? line.length : at;
}

/** Whether a line stops inside a cell's quotes, so that the cell may go on in the next line. */
export function endsInQuotes(line: string, delimiter: Delimiter): boolean {
  if (!line.includes('"')) return false;
  for (let start = 0; start < line.length; ) {
    let at = skipSpaces(line, start);
    if (line[at] === '"') {
      const closing = closingQuote(line, at);
      if (closing < 0) return true;
      if (endAfter(line, closing + 1, delimiter) >= 0) at = closing + 1;
    }
    start = nextDelimiter(line, at, delimiter) + 1;
  }
  return false;
}

/** It is quicker than `split` on short lines. */
function splitPlain(line: string, delimiter: Delimiter, most: number): string[] {
  const cells: string[] = [];
  for (let start = 0; start <= line.length && cells.length <= most; ) {
    const end = nextDelimiter(line, start, delimiter);
    cells.push(line.slice(start, end));
    start = end + 1;
  }
  return cells;
}

const NUMBERS_IN_BRACKETS = /\[[-+\d.eE,; \r\n]*\]/y;

/** Returns where a cell ends if it is numbers in square brackets, and otherwise −1. */
function endOfBrackets(line: string, opening: number, delimiter: Delimiter): number {
  NUMBERS_IN_BRACKETS.lastIndex = opening;
  return NUMBERS_IN_BRACKETS.test(line) ? endAfter(line, NUMBERS_IN_BRACKETS.lastIndex, delimiter) : -1;
}

/** Quotes, or square brackets around numbers, enclose a cell only if they are all of it. */
function splitEnclosed(line: string, delimiter: Delimiter, most: number): Cells {
  const result: Cells = { cells: [], written: [], unclosed: undefined };
  const { cells, written } = result;
  for (let start = 0; start <= line.length && cells.length <= most; ) {
    const first = skipSpaces(line, start);
    const closing = line[first] === '"' ? closingQuote(line, first) : -1;
    let end = closing < 0 ? -1 : endAfter(line, closing + 1, delimiter);
    if (end >= 0) {
      const text = line.slice(first + 1, closing);
      cells.push(text.includes('"') ? text.replaceAll('""', '"') : text);
      written.push(line.slice(start, end));
    } else {
      end = line[first] === "[" ? endOfBrackets(line, first, delimiter) : -1;
      if (end < 0) end = nextDelimiter(line, first, delimiter);
      const text = line.slice(start, end);
      cells.push(text);
      // Other programs would cut a vector at its commas, so it is given quotes.
      written.push(text.includes(delimiter) ? quoted(text) : text);
      // Between tabs and spaces, many programs write a quote as it is.
      const mustClose = delimiter === "," || delimiter === ";";
      if (mustClose && line[first] === '"' && text.lastIndexOf('"') === first - start) result.unclosed ??= cells.length;
    }
    start = delimiter === " " ? skipSpaces(line, end + 1) : end + 1;
  }
  return result;
}

/** Markdown has bars at the ends of a row too, and a backslash before a bar that is text. */
function splitMarkdown(line: string, most: number): string[] {
  const inner = line.trim().replace(/^\|(.*)\|$/s, "$1");
  return inner.split(/(?<!\\)\|/, most + 1).map((cell) => cell.trim().replaceAll("\\|", "|"));
}

/** Returns a line's cells, or one more than `most` of them. */
export function cellsOf(line: string, delimiter: Delimiter, most: number): Cells {
  if (delimiter === "|") return plainCells(splitMarkdown(line, most));
  const isPlain = !line.includes('"') && !line.includes("[");
  if (delimiter !== " ")
    return isPlain ? plainCells(splitPlain(line, delimiter, most)) : splitEnclosed(line, delimiter, most);
  if (isPlain) return plainCells(line.trim().split(/\s+/, most + 1));
  return splitEnclosed(line.trim().replace(/[^\S \r\n]/g, " "), delimiter, most);
}

/** Makes one label of the words at each end, as in: New York 5.4 5.3 4.3 checked twice. */
export function joinWords(cells: string[]): string[] {
  const isData = (cell: string): boolean => kindOf(cell) !== "text";
  const first = cells.findIndex(isData);
  const end = cells.findLastIndex(isData) + 1;
  if (first < 0 || (first < 2 && end > cells.length - 2)) return cells;
  const joined = (words: string[]): string[] => (words.length > 0 ? [words.join(" ")] : []);
  return [...joined(cells.slice(0, first)), ...cells.slice(first, end), ...joined(cells.slice(end))];
}

export const isBlank = (cell: string): boolean => tidy(cell) === "";

/** A row's length, without the empty cells that pad it. */
export const filledLength = (cells: string[]): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

export const cellsAt = (cells: string[], columns: number[]): string[] => columns.map((column) => cells[column] ?? "");
