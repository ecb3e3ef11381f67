import { quoted } from "./cells.js";
import type { LabelColumn } from "./labels.js";

/** Numbers turned into text at a time, so that a large answer is never one string. */
const CHUNK = 2048;
/** The same for rows with text, in characters. */
export const PIECE_LENGTH = 32_768;

/** Yields rows of `width` numbers, a few at a time, with commas inside a row and `between` between rows. */
export function* writeRows(values: Float64Array, width: number, between: string): Generator<string> {
  for (let start = 0; start < values.length; start += CHUNK) {
    let text = "";
    for (let i = start; i < Math.min(start + CHUNK, values.length); i++) {
      if (i > 0) text += i % width === 0 ? between : ",";
      text += values[i];
    }
    yield text;
  }
}

/** What a spreadsheet would run. A plain number is safe, whatever its sign. */
const FORMULA = /^(?![+-][\d.]+(?:e[+-]?\d+)?$)[\s\p{Cf}]*[=+\-@＝＋－＠]/iu;

export const isFormula = (text: string): boolean => FORMULA.test(text);

/** Returns a user's text as a cell of CSV. Where semicolons or tabs divide cells, those need quotes too. */
const cellOf = (text: string): string =>
  isFormula(text) ? quoted(`'${text}`) : /[",;\t\r\n\ufeff]|^ | $/.test(text) ? quoted(text) : text;

/** Yields a row of CSV for each point, with its labels. */
export function* writeCsv(points: Float64Array, width: number, labels: LabelColumn[]): Generator<string> {
  if (labels.length === 0) {
    yield* writeRows(points, width, "\n");
    yield "\n";
    return;
  }
  let text = "";
  for (let v = 0; v * width < points.length; v++) {
    for (const { leads, cells } of labels) if (leads) text += `${cellOf(cells[v] ?? "")},`;
    text += points.subarray(v * width, (v + 1) * width).join();
    for (const { leads, cells } of labels) if (!leads) text += `,${cellOf(cells[v] ?? "")}`;
    text += "\n";
    if (text.length < PIECE_LENGTH && (v + 1) * width < points.length) continue;
    yield text;
    text = "";
  }
}
