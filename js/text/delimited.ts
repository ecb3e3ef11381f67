// Lines of cells between commas, tabs, semicolons or spaces.
import Papa from "papaparse";
import { TextError } from "./error.js";
import { looksLikeData, parseNumber, tidy } from "./number.js";
import type { Rows } from "./rows.js";

export type Delimiter = "," | "\t" | ";" | " ";

/** Enough of a line to tell what kind it is. */
const SAMPLE = 2000;
/** Spreadsheets pad rows with empty cells, up to their number of columns. */
const MAX_PADDING = 16384;

export function delimiterOf(line: string): Delimiter {
  const bare = line.slice(0, SAMPLE).replace(/"[^"]*"/g, "0");
  const tabsDivide = /[^\s;,] *\t/.test(bare.trim()) || (bare.includes("\t") && !/[,;]/.test(bare));
  if (tabsDivide && !/[^\s,;] +\S/.test(bare)) return "\t";
  if (bare.includes(";")) return ";";
  // In "1,5 2,5" the commas are decimal marks.
  const words = bare.trim().split(/\s+/);
  const spacesDivide =
    words.length > 1 && words.every((word) => /^[^,]+(?:,\d[^,]*)?$/.test(word) && looksLikeData(word));
  return spacesDivide || !bare.includes(",") ? " " : ",";
}

function cellsOf(line: string, delimiter: Delimiter, most: number): string[] {
  if (delimiter === " ") return line.trim().split(/\s+/, most + 1);
  let end = -1;
  for (let count = 0; count <= most; count++) {
    end = line.indexOf(delimiter, end + 1);
    if (end < 0) break;
  }
  const parsed: Papa.ParseResult<string[]> = new Papa.Parser({ delimiter, newline: "\n" }).parse(
    end < 0 ? line : line.slice(0, end),
    0,
    false,
  );
  // A quote that is never closed keeps the rest of the line in one cell, which is then no number.
  const cells = parsed.data[0] ?? [];
  if (parsed.errors.length > 0) cells.push(`"${cells.pop()}`);
  return cells;
}

/**
 * Whether a line above the data is a title or a header. A line that could be a damaged row is
 * neither, so that it is refused rather than dropped.
 */
export function isHeading(line: string, width: number): boolean {
  const sample = line.slice(0, SAMPLE);
  const tokens = sample.split(/[\s,;|"()[\]=]+/).map(tidy);
  const data = tokens.filter(looksLikeData);
  const words = tokens.filter((token) => /\p{L}/u.test(token) && !looksLikeData(token));
  if (data.length === 0) return words.length > 0 || !tokens.some((token) => token === "?" || token === "-");
  if (data.length > words.length) return false;

  const delimiter = (["\t", ";", ","] as const).find((mark) => sample.includes(mark)) ?? " ";
  const cells = cellsOf(sample, delimiter, SAMPLE).map(tidy).filter(Boolean);
  if (cells.length === width) return !cells.some((cell) => looksLikeData(cell) || cell.includes("="));
  return data.filter((token) => !Number.isNaN(parseNumber(token))).length < width;
}

export function readDelimited(rows: Rows, text: string, line: number, delimiter: Delimiter): void {
  const { width } = rows.shape;
  const cells = cellsOf(text, delimiter, width + MAX_PADDING);
  if (cells.length > width + MAX_PADDING) throw rows.ragged(line, undefined);
  while (cells.length > width && tidy(cells.at(-1) ?? "") === "") cells.pop();
  if (cells.length > width) {
    const empty = cells.findIndex((cell) => tidy(cell) === "");
    throw empty < 0
      ? rows.ragged(line, cells.length)
      : new TextError("INVALID_VALUE", { line, column: empty + 1 }, "the cell is empty");
  }
  for (const cell of cells) rows.add(cell, line);
  rows.endRow(line);
}
