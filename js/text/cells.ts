// Cutting a line into cells between commas, tabs, semicolons, vertical bars or spaces.
import { kindOf } from "./number.js";

export type Delimiter = "," | "\t" | ";" | "|" | " ";

export interface Cells {
  cells: string[];
  /** The cell, counted from 1, that opens a quote and never closes it. */
  unclosed?: number | undefined;
}

/** A cell is text in quotes, or numbers in square brackets, only if it has nothing else. Otherwise it is as written. */
function cellPattern(delimiter: Exclude<Delimiter, "|">): RegExp {
  const whole = String.raw`"([^"]*(?:""[^"]*)*)"|\[[-+\d.eE,;${delimiter === "\t" ? " " : String.raw`\s`}]*\]`;
  const between = `( *(?:${whole}) *|[^${delimiter}]*)(?:${delimiter}|$)`;
  return new RegExp(delimiter === " " ? String.raw`(${whole}|\S+)(?:\s+|$)` : between, "g");
}

const CELL = { ",": cellPattern(","), "\t": cellPattern("\t"), ";": cellPattern(";"), " ": cellPattern(" ") };

/** Returns a line's cells, or one more than `most` of them. */
export function cellsOf(line: string, delimiter: Delimiter, most: number): Cells {
  if (delimiter === "|") {
    // Markdown has bars at the ends of a row too, and a backslash before a bar that is text.
    const inner = line.trim().replace(/^\|(.*)\|$/s, "$1");
    return { cells: inner.split(/(?<!\\)\|/, most + 1).map((cell) => cell.trim().replaceAll("\\|", "|")) };
  }
  const text = delimiter === " " ? line.trim() : line;
  if (!text.includes('"') && !text.includes("["))
    return { cells: text.split(delimiter === " " ? /\s+/ : delimiter, most + 1) };
  const cells: string[] = [];
  let unclosed: number | undefined;
  for (const [all, written = "", inQuotes] of text.matchAll(CELL[delimiter])) {
    cells.push(inQuotes?.replaceAll('""', '"') ?? written);
    // Between tabs and spaces, many programs write a quote as it is.
    if (/^ *"[^"]*$/.test(written) && ",;".includes(delimiter)) unclosed ??= cells.length;
    if (all === written || cells.length > most) break;
  }
  return { cells, unclosed };
}

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Makes one label of the words at each end, as in: New York 5.4 5.3 4.3 checked twice. */
export function joinWords(cells: string[]): string[] {
  const isData = (cell: string): boolean => kindOf(cell) !== "text";
  const first = cells.findIndex(isData);
  const end = cells.findLastIndex(isData) + 1;
  if (first < 0 || (first < 2 && end > cells.length - 2)) return cells;
  const joined = (words: string[]): string[] => (words.length > 0 ? [words.join(" ")] : []);
  return [...joined(cells.slice(0, first)), ...cells.slice(first, end), ...joined(cells.slice(end))];
}
