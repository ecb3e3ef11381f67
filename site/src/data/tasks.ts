// Reading and decoding the visitor's vectors, off the main thread.
import { type Decoded, Lattice } from "coxeter-lattice";
import { answerTo, type OpenTask, openTask } from "../../../js/answer/answer.js";
import { Decoder } from "../../../js/answer/decoder.js";
import { decodeBatch } from "../../../js/answer/input.js";
import type { Addition } from "../../../js/answer/job.js";
import { labelOf } from "../../../js/answer/points.js";
import { Survey } from "../../../js/answer/survey.js";
import { TextError } from "../../../js/text/error.js";
import { previewOf } from "../../../js/text/layout/encoding.js";
import type { TableOptions } from "../../../js/text/options.js";
import type { Row } from "../../../js/text/rows/row.js";
import { sourceOf } from "../../../js/text/source.js";
import type { Settings } from "./settings.js";

/** All that the form says. */
export interface Job {
  content: Blob;
  settings: Settings;
  options: TableOptions;
  additions: Addition[];
}

export interface Labels {
  /** Counted from 1. */
  column: number;
  name: string;
  /** One for each vector. Only the first few columns have them. */
  cells: string[];
}

export interface Results extends Decoded {
  labels: Labels[];
  /** The header's line. */
  header: number | undefined;
  skipped: number;
  isNpy: boolean;
  /** Each vector's line, or for a .npy file its number. */
  lines: Uint32Array;
  notice: string | undefined;
  scale: number;
}

export interface Refusal {
  refusal: string;
  /** The line at fault and its start, if the input is text. */
  line?: number;
  excerpt?: string;
}

const MAX_NUMBERS = 2 ** 24;
const EXCERPT_LENGTH = 160;
const MAX_LABELS_SHOWN = 12;

async function withTask<Result>(
  { content, settings: { n, m, ...latticeOptions }, options, additions }: Job,
  work: (task: OpenTask) => Result,
): Promise<Result | Refusal> {
  const decoder = new Decoder(new Lattice(n, m, latticeOptions));
  const bytes = new Uint8Array(await content.arrayBuffer());
  try {
    return work(openTask(sourceOf(bytes), { decoder, options, additions, guard: true }, { maxNumbers: MAX_NUMBERS }));
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const wrong = previewOf(bytes, options.charset).split(/\r\n?|\n/, error.line)[error.line - 1] ?? "";
    return { refusal: error.message, line: error.line, excerpt: wrong.slice(0, EXCERPT_LENGTH) };
  }
}

function joined(parts: Float64Array[]): Float64Array<ArrayBuffer> {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const decodeFile = (job: Job): Promise<Results | Refusal> =>
  withTask(job, ({ input, decoder, host, log }) => {
    const parts: Decoded[] = [];
    const lines: number[] = [];
    const labelsByColumn: string[][] = [];
    const coordinates = new Set(input.layout.coordinates);
    function keep(row: Row): void {
      let kept = 0;
      for (let column = 0; column < row.cells.length && kept < MAX_LABELS_SHOWN; column++) {
        if (coordinates.has(column)) continue;
        labelsByColumn[column] ??= [];
        (labelsByColumn[column] as string[])[lines.length] = labelOf(row, column);
        kept++;
      }
      lines.push(row.line);
    }
    const { labelColumns } = new Survey(input, decoder.shape, true, host, log).run("keep", (batch) => {
      parts.push(decodeBatch(input, batch, decoder.shape.width, (vectors) => decoder.decode(vectors)));
      for (const row of batch.rows) if (row.hasVector) keep(row);
    });
    return {
      points: joined(parts.map(({ points }) => points)),
      coefficients: joined(parts.map(({ coefficients }) => coefficients)),
      squaredDistances: joined(parts.map(({ squaredDistances }) => squaredDistances)),
      lines: Uint32Array.from(lines),
      labels: labelColumns.map((column) => ({
        column: column + 1,
        name: log.names[column]?.trim() ?? "",
        cells: labelsByColumn[column] ?? [],
      })),
      header: input.layout.header?.line,
      skipped: log.skipped,
      isNpy: input.array !== undefined,
      notice: log.notices.text,
      scale: job.settings.scale,
    };
  });

/** Returns the visitor's table with its new columns, or for a .npy file, another. */
export const answerFile = (job: Job): Promise<Blob | Refusal> =>
  withTask(job, (task) => {
    // A download is likely to be opened in a spreadsheet, which needs the mark to know UTF-8.
    task.input.layout.encoding.needsMark = true;
    const { pieces, type } = answerTo({ ...task, additions: task.input.array ? undefined : task.additions });
    return new Blob([...pieces], { type });
  });
