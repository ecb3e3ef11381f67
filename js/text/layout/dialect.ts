// What a text's first lines show of its rows: their delimiter, and how many numbers they have.
import { cellsOf, type Delimiter } from "../cells.js";
import type { Line } from "../lines.js";
import { isNumber, isValid, kindOf, looksLikeData, tidy } from "../number.js";
import { holdsVector, partsOf } from "../vector-cell.js";
import { SAMPLE } from "../words.js";
import { Names } from "./names.js";
import { commonest, contentOf } from "./sample.js";

export interface Dialect {
  delimiter: Delimiter;
  /** Whether it gives every one of the first lines the same number of cells. */
  isEven: boolean;
  /** Whether the first line has the names that the user gives, and so is a header however it looks. */
  isNamed: boolean;
  /** How many numbers a row usually has, up to `SAMPLE`. */
  numbers: number;
}

const VOTERS = 25;
/** Text in quotes, or numbers in square brackets, with a delimiter of any kind on each side. */
const WHOLE_CELL = /(?<=^|[\s,;|])(?:"[^"]*(?:""[^"]*)*"|\[[-+\d.eE,;\s]*\])(?=$|[\s,;|])/g;
/** What stands for such a cell, so that its punctuation is not taken for the row's. A vector is like a run of two numbers. */
const VECTOR = "00";
function standInFor(cell: string): string {
  if (isNumber(tidy(cell))) return "0";
  return holdsVector(cell.replaceAll('"', "")) ? VECTOR : "a";
}

function longestRun(cells: string[]): number {
  let longest = 0;
  let run = 0;
  for (const cell of cells) {
    run = isNumber(tidy(cell)) ? run + 1 : 0;
    longest = Math.max(longest, cell === VECTOR && cells.length > 1 ? 2 : run);
  }
  return longest;
}

/** Whether the spaces in a cell, if any, are those of a label rather than between numbers. */
const isSolid = (cell: string): boolean => !cell.includes(" ") || !cell.split(/ +/).every(isNumber);

/** Guesses the delimiter of one row, whose labels may have any punctuation. */
export function delimiterOf(line: string): Delimiter {
  if (/^\s*\|/.test(line) && line.trimEnd().endsWith("|")) return "|";
  let seen = 0;
  const bare = line.replace(WHOLE_CELL, (cell) => (seen++ < SAMPLE ? standInFor(cell) : "")).slice(0, SAMPLE);
  const words = bare.trim().split(/\s+/);
  // In "1,5 2,5" the commas are decimal marks.
  const isWhole = (word: string): boolean => !word.endsWith(",") && isValid(word);
  const marks = ["\t", ";", "|", ","] as const;
  const runs = words.length > 1 && words.every(isWhole) ? [] : marks.map((mark) => longestRun(bare.split(mark)));
  const plain = marks[runs.indexOf(Math.max(2, ...runs))];
  if (plain) return plain;

  const tabsDivide = /[^\s;,] *\t/.test(bare.trim()) || (bare.includes("\t") && !/[,;]/.test(bare));
  const spacedNumbers = /\d +[-+.\d]/.test(bare) && !bare.split("\t").every((cell) => isSolid(cell.trim()));
  if (tabsDivide && !spacedNumbers) return "\t";
  if (bare.includes(";")) return ";";
  const isSpaced =
    words.filter(looksLikeData).length > 1 && words.every((word) => !word.includes(",") || isWhole(word));
  return !bare.includes(",") || isSpaced ? " " : ",";
}

/** Counts the cells that are numbers, or if that is more, the numbers in a cell that has nothing else. */
export function countNumbers(line: string, delimiter: Delimiter): number {
  const { cells } = cellsOf(line, delimiter, 2 * SAMPLE);
  const vectors = cells.filter(holdsVector).map((cell) => partsOf(cell, SAMPLE).map(tidy));
  const lengths = vectors.filter((parts) => parts.every(isNumber)).map(({ length }) => length);
  return Math.min(SAMPLE, Math.max(cells.filter((cell) => kindOf(cell) === "number").length, ...lengths));
}

/** Returns some of the lines that have digits, evenly spread. */
function votersAmong(lines: Line[]): string[] {
  const withDigits = lines.map(({ text }) => text).filter((text) => /\d/.test(text));
  const step = Math.ceil(withDigits.length / VOTERS);
  return withDigits.filter((_, i) => i % step === 0);
}

/** Each line votes with its numbers, so titles and footers hardly count. */
function electedDelimiter(lines: Line[]): Delimiter {
  const votes = new Map<Delimiter, number>();
  for (const line of votersAmong(lines)) {
    const guess = delimiterOf(line);
    votes.set(guess, (votes.get(guess) ?? 0) + countNumbers(line, guess) + 1 / SAMPLE);
  }
  const [winner] = [...votes].sort(([, a], [, b]) => b - a);
  return winner?.[0] ?? delimiterOf(lines[0]?.text ?? "");
}

function isEven(lines: Line[], delimiter: Delimiter): boolean {
  const rows = lines.map(({ text }) => cellsOf(text, delimiter, SAMPLE));
  const length = rows[0]?.cells.length ?? 0;
  return length > 1 && rows.every(({ cells, unclosed }) => cells.length === length && unclosed === undefined);
}

/** Whether a delimiter makes the lines an ordinary table: words at the top, an even width, and numbers if there are digits. */
function makesTable(lines: Line[], delimiter: Delimiter): boolean {
  const [first, ...rest] = lines;
  // Commas that all stand between digits may be decimal marks.
  const mayBeMarks = delimiter === "," && !/(?<!\d),|,(?!\d)/.test(first?.text ?? "");
  const hasWords = /\p{L}/u.test(first?.text ?? "");
  if (mayBeMarks || !hasWords || rest.length === 0 || !isEven(lines, delimiter)) return false;
  return rest.some(({ text }) => countNumbers(text, delimiter) > 0) || votersAmong(rest).length === 0;
}

/** Whether a delimiter gives the first line all the user's names, and the next line as many cells. */
function findsNames([first, ...rest]: Line[], delimiter: Delimiter, columns: string): boolean {
  if (!first || !isEven([first, ...contentOf(rest).slice(0, 1)], delimiter)) return false;
  return new Names(cellsOf(first.text, delimiter, SAMPLE).cells).provesHeader(columns);
}

const USUAL_DELIMITERS = ["\t", ";", ","] as const;

function guessDelimiter(contentFor: (delimiter: Delimiter) => Line[]): Pick<Dialect, "delimiter" | "isEven"> {
  const elected = electedDelimiter(contentFor(","));
  if (elected !== " " && isEven(contentFor(elected), elected)) return { delimiter: elected, isEven: true };
  // Labels full of punctuation can win the vote, but hardly give every line the same number of cells.
  const ordinary = USUAL_DELIMITERS.find((one) => makesTable(contentFor(one), one));
  return { delimiter: ordinary ?? elected, isEven: ordinary !== undefined };
}

/** @param linesFor Gives the first lines for a delimiter, which decides where quotes hold a line together. */
export function guessDialect(linesFor: (delimiter: Delimiter) => Line[], columns: string | undefined): Dialect {
  const contentFor = (delimiter: Delimiter): Line[] => contentOf(linesFor(delimiter));
  const named = columns ? USUAL_DELIMITERS.find((one) => findsNames(linesFor(one), one, columns)) : undefined;
  const guess = named ? { delimiter: named, isEven: isEven(contentFor(named), named) } : guessDelimiter(contentFor);
  const { delimiter } = guess;
  const counts = votersAmong(contentFor(delimiter)).map((line) => countNumbers(line, delimiter));
  const numbers = commonest(counts.filter((count) => count > 1).sort((a, b) => b - a)) ?? 1;
  return { ...guess, isNamed: named !== undefined, numbers };
}
