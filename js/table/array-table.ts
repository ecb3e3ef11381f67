// Answers a .npy file: with another, or as a table.
import { withPlaces } from "./batch.js";
import { badArgument } from "./error.js";
import type { Layout } from "./layout.js";
import { Names } from "./names.js";
import { readNpy, writeNpy } from "./npy.js";
import { type Host, Output, type Report } from "./output.js";
import { type Job, TABLE_OPTIONS } from "./settings.js";
import { statisticsOf } from "./statistics.js";

export const BINARY = "application/octet-stream";

function layoutOf({ decoder: { shape }, summary }: Job): Layout {
  const coordinates = [...Array(shape.width).keys()];
  const statistics = summary === undefined ? [] : statisticsOf(summary, new Names(coordinates.map(() => "")));
  const top = { delimiter: undefined, cellCount: shape.width, header: undefined, titles: [], body: [] };
  return { ...top, coordinates, holdsVectors: false, labelColumns: [], hasComments: false, mark: ".", statistics };
}

export function answerArray(bytes: Uint8Array, job: Job, host: Host): Report {
  const { decoder, options, additions, summary } = job;
  const { width } = decoder.shape;
  const ignored = TABLE_OPTIONS.find((name) => options[name] !== (name === "skip" ? 0 : undefined));
  if (ignored) throw badArgument(`${ignored} is for text, and this is a .npy file`);
  const { shape, values } = readNpy(bytes, decoder.shape, host.maxArrayNumbers);
  if (shape.length === 1) decoder.checkFlat(values);
  host.onArray?.(values);
  const layout = layoutOf(job);
  if (additions === undefined && summary === undefined) {
    const points = withPlaces(
      values,
      width,
      layout,
      (v) => v + 1,
      (vectors) => decoder.nearest(vectors),
    );
    host.write(writeNpy({ shape, values: points }));
    return {
      type: BINARY,
      byteOrderMark: "",
      countsRows: true,
      headerLine: undefined,
      labelColumns: [],
      skippedCount: 0,
      gapCount: 0,
      notices: [],
    };
  }

  const output = new Output(layout, job, { ...host, maxNumbers: host.maxArrayNumbers }, false);
  const { batch } = output;
  const summed = layout.statistics.flatMap(({ column }) => column ?? []);
  for (let row = 0; row * width < values.length; row++) {
    const vector = values.subarray(row * width, (row + 1) * width);
    batch.vectors.set(vector, batch.vectorCount * width);
    batch.values.set(
      summed.map((column) => vector[column] as number),
      batch.vectorCount * summed.length,
    );
    batch.addVector({ number: row + 1, text: "", cells: additions ? Array.from(vector, String) : [] });
  }
  return output.end(0, true);
}
