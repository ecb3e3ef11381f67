// What a text's first lines show of its rows: their delimiter, and how many numbers they have.
import { cellsOf, type Delimiter } from "./cells.js";
import { commonest, SAMPLE } from "./grid.js";
import { isNumber, isValid, kindOf, looksLikeData, tidy } from "./number.js";
import { holdsVector, partsOf } from "./vector-cell.js";

export interface Dialect {
  delimiter: Delimiter;
  /** How many numbers a row usually has, up to `SAMPLE`. */
  numbers: number;
}

const VOTERS = 25;
/** Text in quotes, or numbers in square brackets, with a delimiter of any kind on each side. */
const WHOLE_CELL = /(?<=^|[\s,;|])(?:"[^"]*(?:""[^"]*)*"|\[[-+\d.eE,;\s]*\])(?=$|[\s,;|])/g;
/** What stands for such a cell, so that its punctuation is not taken for the row's. A vector is like a run of two numbers. */
const VECTOR = "00";
const standInFor = (cell: string): string =>
  isNumber(tidy(cell)) ? "0" : holdsVector(cell.replaceAll('"', "")) ? VECTOR : "a";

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

export function dialectOf(all: string[]): Dialect {
  const lines = all
    .filter((line) => /\d/.test(line))
    .filter((_, i, { length }) => i % Math.ceil(length / VOTERS) === 0);
  // Each line votes with its numbers, so titles and footers hardly count.
  const votes = new Map<Delimiter, number>();
  for (const line of lines) {
    const guess = delimiterOf(line);
    votes.set(guess, (votes.get(guess) ?? 0) + countNumbers(line, guess) + 1 / SAMPLE);
  }
  const [delimiter = ","] = [...votes].sort(([, a], [, b]) => b - a)[0] ?? [];
  const counts = lines.map((line) => countNumbers(line, delimiter)).filter((count) => count > 1);
  return { delimiter, numbers: commonest(counts.sort((a, b) => b - a)) ?? 1 };
}
