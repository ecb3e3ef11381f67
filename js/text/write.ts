import Papa from "papaparse";
import type { LabelColumn } from "./labels.js";

/** Numbers turned into text at a time, so that a large answer is never one string. */
const CHUNK = 2048;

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

/** Returns a user's text as a cell of CSV. Where semicolons or tabs divide cells, those need quotes too. */
export const cellOf = (text: string): string =>
  /^\w*$/.test(text) ? text : Papa.unparse([[text]], { escapeFormulae: FORMULA, quotes: /[;\t]/.test(text) });

/** Returns a row of CSV: the cells that `textOf` gives for the labels, on either side of the middle. */
export function withLabels(
  labels: LabelColumn[],
  textOf: (label: LabelColumn) => string | undefined,
  middle: string,
): string {
  let before = "";
  let after = "";
  for (const label of labels) {
    const cell = cellOf(textOf(label) ?? "");
    if (label.leads) before += `${cell},`;
    else after += `,${cell}`;
  }
  return `${before}${middle}${after}\n`;
}

/** Yields a row of CSV for each point, with its labels. */
export function* writeCsv(points: Float64Array, width: number, labels: LabelColumn[]): Generator<string> {
  if (labels.length === 0) {
    yield* writeRows(points, width, "\n");
    yield "\n";
    return;
  }
  let text = "";
  for (let v = 0; v * width < points.length; v++) {
    text += withLabels(labels, ({ cells }) => cells[v], points.subarray(v * width, (v + 1) * width).join());
    if (text.length < 16 * CHUNK && (v + 1) * width < points.length) continue;
    yield text;
    text = "";
  }
}
