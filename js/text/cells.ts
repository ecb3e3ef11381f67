// Cutting a line into cells between commas, tabs, semicolons, vertical bars or spaces.
import Papa from "papaparse";
import { isNumber, kindOf, looksLikeData, parseGrouped, tidy } from "./number.js";

export type Delimiter = "," | "\t" | ";" | "|" | " ";

/** A quoted cell, or numbers in square brackets, which are one cell too. */
const WHOLE_CELL = /"[^"]*"|(?<=^|[\s,;|])(\[[-+\d.eE,;\s]*\])(?=$|[\s,;|])/g;

/** Enough of a line to tell what kind it is. */
export const SAMPLE = 2000;
/** So many numbers side by side show the delimiter of however wide a row. */
const PLAIN_RUN = 20;

function longestRun(cells: string[]): number {
  let longest = 0;
  let run = 0;
  for (const cell of cells) {
    run = isNumber(tidy(cell)) ? run + 1 : 0;
    longest = Math.max(longest, run);
  }
  return longest;
}

/** Returns the delimiter of a row that should have `width` numbers, and may have labels with any punctuation. */
export function delimiterOf(line: string, width: number): Delimiter {
  if (/^\s*\|/.test(line) && line.trimEnd().endsWith("|")) return "|";
  const bare = line.replace(WHOLE_CELL, "0").slice(0, SAMPLE);
  const divides = (mark: string): boolean =>
    bare.includes(mark) && longestRun(bare.split(mark)) >= Math.min(Math.max(width, 2), PLAIN_RUN);
  const plain = (["\t", ";", "|", ","] as const).find(divides);
  if (plain && !(plain === "," && bare.split(/\s+/).every(parseGrouped) && /\d\s+\d/.test(bare))) return plain;

  const tabsDivide = /[^\s;,] *\t/.test(bare.trim()) || (bare.includes("\t") && !/[,;]/.test(bare));
  const spacedNumbers = /\d +[-+.\d]/.test(bare) && !bare.split("\t").every((cell) => isSolid(cell.trim()));
  if (tabsDivide && !spacedNumbers) return "\t";
  if (bare.includes(";")) return ";";
  // In "1,5 2,5" the commas are decimal marks.
  const words = bare.trim().split(/\s+/);
  const isWhole = (word: string): boolean => !word.includes(",") || isNumber(tidy(word)) || !!parseGrouped(word);
  return !bare.includes(",") || (words.filter(looksLikeData).length > 1 && words.every(isWhole)) ? " " : ",";
}

/** Whether the spaces in a cell, if any, are those of a label rather than between numbers. */
const isSolid = (cell: string): boolean => !cell.includes(" ") || !cell.split(/ +/).every(isNumber);

export interface Cells {
  cells: string[];
  /** Whether the last cell has a quote that does not close where it should. */
  unclosed: boolean;
}

function spaced(line: string, most: number): Cells {
  if (!line.includes('"')) return { cells: line.trim().split(/\s+/, most + 1), unclosed: false };
  const cells: string[] = [];
  for (const [token, quoted] of line.matchAll(/"([^"]*)"(?!\S)|\S+/g)) if (cells.push(quoted ?? token) > most) break;
  return { cells, unclosed: false };
}

/** Markdown has bars at the ends of a row too, and a backslash before a bar that is text. */
function barred(line: string, most: number): Cells {
  const inner = line.trim().replace(/^\|(.*)\|$/s, "$1");
  return {
    cells: inner.split(/(?<!\\)\|/, most + 1).map((cell) => cell.trim().replaceAll("\\|", "|")),
    unclosed: false,
  };
}

/** Returns a line's cells, or a few more than `most` of them. */
export function cellsOf(whole: string, delimiter: Delimiter, most: number): Cells {
  if (delimiter === "|") return barred(whole, most);
  const line = whole.includes("[")
    ? whole.replace(WHOLE_CELL, (cell, vector) => (vector ? `"${vector}"` : cell))
    : whole;
  if (delimiter === " ") return spaced(line, most);
  if (!line.includes('"')) return { cells: line.split(delimiter, most + 1), unclosed: false };
  // Papa Parse takes a quote for text if a space comes before it.
  const text = line
    .split(delimiter, 2 * most)
    .join(delimiter)
    .replace(/("[^"]*")|(?<=^|[,;\t]) +(?=")/g, "$1")
    .trimEnd();
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n", preview: 1 });
  return { cells: data[0] ?? [], unclosed: errors.length > 0 };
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
