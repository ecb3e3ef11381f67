// The first lines of a text, from which its layout is guessed.
import type { Line } from "../lines.js";
import type { Row } from "../rows/row.js";

/** This many lines, or as few as MIN_LINES if they pass MAX_CHARACTERS. */
const MAX_LINES = 200;
const MIN_LINES = 8;
const MAX_CHARACTERS = 500_000;
const MAX_ROWS = 100;
const MAX_CELLS = 50_000;

/** Of several comments in a row, only the last is kept. */
export function firstLines(lines: Iterable<Line>): Line[] {
  const first: Line[] = [];
  let count = 0;
  let characters = 0;
  for (const one of lines) {
    if (one.kind === "separators") continue;
    if (one.kind === "comment" && first.at(-1)?.kind === "comment") first.pop();
    first.push(one);
    if (one.kind === "comment") continue;
    count++;
    characters += one.text.length;
    if (count >= (characters > MAX_CHARACTERS ? MIN_LINES : MAX_LINES)) break;
  }
  return first;
}

export const contentOf = (lines: Line[]): Line[] => lines.filter(({ kind }) => kind === "content");

export function firstRows(rows: Iterable<Row>): Row[] {
  const sample: Row[] = [];
  let cells = 0;
  for (const row of rows) {
    sample.push(row);
    cells += row.cells.length;
    if (sample.length === MAX_ROWS || (cells > MAX_CELLS && sample.length > 1)) break;
  }
  return sample;
}

/** Of equally common values, the earliest wins. */
export function commonest(values: number[]): number | undefined {
  const counts = values.map((value) => values.filter((other) => other === value).length);
  return values[counts.indexOf(Math.max(...counts))];
}

export const columnOf = (rows: Row[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? "");
