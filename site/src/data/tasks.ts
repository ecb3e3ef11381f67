// Reading and decoding the visitor's vectors, off the main thread.
import { type Decoded, Lattice } from "coxeter-lattice";
import { answerTo } from "../../../js/answer/answer.js";
import { type Addition, noteGuards } from "../../../js/answer/append.js";
import { type Input, readInput, withPlaces } from "../../../js/answer/input.js";
import { decodeText } from "../../../js/text/encoding.js";
import { TextError } from "../../../js/text/error.js";
import { linesOf } from "../../../js/text/lines.js";
import { Notices } from "../../../js/text/notices.js";
import type { TableOptions } from "../../../js/text/options.js";
import type { Settings } from "./settings.js";

/** All that the form says. */
export interface Job {
  content: Blob;
  settings: Settings;
  options: TableOptions;
  additions: Addition[];
}

export interface Results extends Decoded, Pick<Input, "labels" | "header" | "skipped" | "shape"> {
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

async function withInput<Result>(
  { content, settings: { n, m, ...latticeOptions }, options }: Job,
  work: (input: Input, lattice: Lattice) => Result,
): Promise<Result | Refusal> {
  const lattice = new Lattice(n, m, latticeOptions);
  const bytes = new Uint8Array(await content.arrayBuffer());
  try {
    return work(readInput(bytes, lattice, MAX_NUMBERS, options), lattice);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const [wrong] = linesOf(decodeText(bytes, options.charset, new Notices()), { skip: error.line - 1 });
    const excerpt = wrong?.line === error.line ? wrong.text.slice(0, EXCERPT_LENGTH) : "";
    return { refusal: error.message, line: error.line, excerpt };
  }
}

export const decodeFile = (job: Job): Promise<Results | Refusal> =>
  withInput(job, (input, lattice) => {
    const { labels, header, skipped, shape, lines, notices } = input;
    const decoded = withPlaces(input, (ys) => lattice.decode(ys));
    noteGuards(input);
    const reading = { labels, header, skipped, lines: Uint32Array.from(lines), notice: notices.text };
    return { ...decoded, ...reading, ...(shape && { shape }), scale: job.settings.scale };
  });

/** Returns the visitor's table with its new columns, or for a .npy file, another. */
export const answerFile = (job: Job): Promise<Blob | Refusal> =>
  withInput(job, (input, lattice) => {
    // A download is likely to be opened in a spreadsheet, which needs the mark to know UTF-8.
    const { pieces, type } = answerTo({ ...input, isMarked: true }, lattice, input.shape ? undefined : job.additions);
    return new Blob([...pieces], { type });
  });
