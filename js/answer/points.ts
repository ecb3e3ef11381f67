// The points alone: as CSV with each row's labels, or for a .npy file as another.
import { type NpyArray, writeNpy } from "../text/arrays/npy.js";
import { Log } from "../text/log.js";
import type { Batch, Row } from "../text/rows/row.js";
import { CsvWriter, PIECE_LENGTH } from "./csv.js";
import { decodeBatch, withPlaces } from "./input.js";
import type { Output, Task } from "./job.js";
import { Survey } from "./survey.js";

export const BINARY = "application/octet-stream";

export function pointsAsNpy({ input, decoder, host }: Task, { shape, values }: NpyArray): Output {
  const { width } = decoder.shape;
  host.onVectors?.(values.length / width);
  const points = withPlaces(
    input,
    values,
    width,
    (vector) => vector + 1,
    (vectors) => decoder.nearest(vectors),
  );
  return { type: BINARY, pieces: [writeNpy({ shape, values: points })].values(), labelColumns: [] };
}

/** Spaces around a label only line the columns up, unless they are within its quotes. */
export function labelOf({ cells, written, text }: Row, column: number): string {
  const cell = cells[column] ?? "";
  const isExact = text === "" || written[column] !== cell;
  return isExact && cell.trim() !== "" ? cell : cell.trim();
}

export function pointsAsCsv({ input, decoder, guard, host, log }: Task): Output {
  const { width } = decoder.shape;
  const pointsOf = (batch: Batch): Float64Array =>
    decodeBatch(input, batch, width, (vectors) => decoder.nearest(vectors));
  const survey = new Survey(input, decoder.shape, guard, host, log).run("refuse", pointsOf);
  const dropsFirst = survey.isNumbered && survey.labelColumns[0] === 0;
  if (dropsFirst && !survey.isCounted)
    log.notices.add(survey.firstLine, "column 1 was taken for row numbers, and left out; to keep it, use append");
  const labelColumns = survey.labelColumns.slice(dropsFirst ? 1 : 0);
  const firstCoordinate = input.layout.coordinates.reduce((a, b) => Math.min(a, b));
  const leading = labelColumns.filter((column) => column < firstCoordinate);
  const trailing = labelColumns.slice(leading.length);
  const csv = new CsvWriter(",", ".", guard, false);

  function* pieces(): Generator<string> {
    let text = "";
    for (const batch of input.batches("refuse", new Log())) {
      const points = pointsOf(batch);
      for (const [v, row] of batch.rows.entries()) {
        for (const column of leading) text += `${csv.text(labelOf(row, column))},`;
        text += csv.number(points[v * width] as number) + csv.numbers(points, v * width + 1, width - 1);
        for (const column of trailing) text += `,${csv.text(labelOf(row, column))}`;
        text += "\n";
        if (text.length < PIECE_LENGTH) continue;
        yield text;
        text = "";
      }
    }
    if (text) yield text;
  }
  return { type: csv.type, pieces: pieces(), labelColumns };
}
