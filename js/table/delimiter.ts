// Chooses the delimiter: the first that gives one of the first rows enough numbers.
import { DelimitedSplitter, newlineOf } from "./delimited.js";
import { TableError } from "./error.js";
import { isMarked, type Line } from "./line.js";
import { numbersIn } from "./number.js";
import { Sample } from "./sample.js";

/** Papa's own guess would cut 1,5;2,5 at its commas. */
export const DELIMITERS = ["\t", ";", ",", " "];

/** Small, so that little is parsed beyond the sample. */
const PIECE_LENGTH = 2 ** 13;

function firstLines(head: string, delimiter: string, maxParts: number): Line[] {
  const sample = new Sample();
  const splitter = new DelimitedSplitter({ delimiter, newline: newlineOf(head) }, 1, maxParts, (line) =>
    sample.add(line),
  );
  try {
    for (let at = 0; at < head.length && !sample.isFull; at += PIECE_LENGTH)
      splitter.push(head.slice(at, at + PIECE_LENGTH));
    splitter.end();
  } catch (error) {
    // Quotes seldom fit a wrong delimiter. With the right one, the reading itself refuses them.
    if (!(error instanceof TableError)) throw error;
  }
  return sample.lines;
}

/** Where none gives enough, the one that comes nearest makes the clearest refusal. */
export function delimiterOf(head: string, enough: number, maxParts: number): string {
  const tried: { delimiter: string; scores: number[] }[] = [];
  for (const delimiter of DELIMITERS.filter((one) => one === "," || head.includes(one))) {
    const lines = firstLines(head, delimiter, maxParts);
    const unmarked = lines.filter((line) => !isMarked(line));
    if (unmarked.some(({ cells }) => numbersIn(cells) >= enough)) return delimiter;
    const most = (some: Line[], count: (cells: string[]) => number): number =>
      Math.min(enough, Math.max(0, ...some.map(({ cells }) => count(cells))));
    tried.push({ delimiter, scores: [most(lines, numbersIn), most(unmarked, ({ length }) => length)] });
  }
  tried.sort(({ scores: [a = 0, b = 0] }, { scores: [c = 0, d = 0] }) => c - a || d - b);
  return tried[0]?.delimiter ?? ",";
}
