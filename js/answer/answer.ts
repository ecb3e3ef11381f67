// What the Worker, the command and the site give back for a file.
import type { Lattice } from "coxeter-lattice";
import { isCounter } from "../text/header.js";
import type { LabelColumn } from "../text/labels.js";
import { writeNpy } from "../text/npy.js";
import { writeCsv } from "../text/write.js";
import { type Addition, appended } from "./append.js";
import { type Input, withPlaces } from "./input.js";

export interface Answer {
  type: string;
  pieces: IterableIterator<string | Uint8Array<ArrayBuffer>>;
  /** The labels that come back. */
  labels: LabelColumn[];
}

/** Without `additions`, the answer is the points alone, with their labels. It may add to the input's notices, and overwrite its values. */
export function answerTo(input: Input, lattice: Lattice, additions: Addition[] | undefined): Answer {
  const { shape, numbered, lines, notices } = input;
  if (additions) return { ...appended(input, lattice, additions), labels: input.labels };
  const values = withPlaces(input, (ys) => lattice.nearestBatch(ys, ys as Float64Array<ArrayBuffer>));
  if (shape) return { type: "application/octet-stream", pieces: [writeNpy({ shape, values })].values(), labels: [] };
  if (numbered && !isCounter(input.labels[0]?.cells as string[]))
    notices.add(lines[0] ?? 1, "column 1 was taken for row numbers, and left out; to keep it, use append");
  const labels = input.labels.slice(Number(numbered));
  return { type: "text/csv", pieces: writeCsv(values, lattice.width, labels), labels };
}
