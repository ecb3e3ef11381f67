// What the panel asks of the Web Worker: to show the visitor's table, and to make its download.
import { LatticeError } from "coxeter-lattice";
import { answerTo, type OpenTask, openTask } from "../../../js/answer/answer.js";
import { decoderOf, type Fields, jobOf } from "../../../js/answer/settings.js";
import { isNpy } from "../../../js/text/arrays/npy.js";
import { TextError } from "../../../js/text/error.js";
import { previewOf } from "../../../js/text/layout/encoding.js";
import { Log } from "../../../js/text/log.js";
import { sourceOf } from "../../../js/text/source.js";
import { type Results, resultsOf } from "./decoded.js";
import { type FirstRows, firstRowsOf } from "./first-rows.js";

/** All that the form says. */
export interface Request {
  content: Blob;
  fields: Fields;
}

export interface Refusal {
  refusal: string;
  /** The line at fault and its start, if the input is text. */
  line?: number;
  excerpt?: string;
}

export interface Reading {
  outcome: Results | Refusal;
  /** A table has these even if it is refused. */
  firstRows?: FirstRows | undefined;
  /** The first lines of the summary, if one is asked for. */
  summary?: string | undefined;
}

const HOST = { maxNumbers: 2 ** 24 };
const EXCERPT_LENGTH = 160;
const SUMMARY_LINES = 7;
/** The grid shows only the first few. */
const MAX_SKIPPED_NOTED = 10_000;

function refusalOf(error: unknown, bytes: Uint8Array, charset: string | undefined): Refusal {
  if (!(error instanceof LatticeError)) throw error;
  if (!(error instanceof TextError)) return { refusal: error.message };
  const wrong = previewOf(bytes, charset).split(/\r\n?|\n/, error.line)[error.line - 1] ?? "";
  return { refusal: error.message, line: error.line, excerpt: wrong.slice(0, EXCERPT_LENGTH) };
}

function startOfSummary(task: OpenTask): string {
  const [text] = answerTo({ ...task, log: new Log() }).pieces;
  return `${text}`.split("\n", SUMMARY_LINES).join("\n").trim();
}

export async function decodeFile({ content, fields }: Request): Promise<Reading> {
  const job = jobOf(fields, decoderOf(fields));
  const bytes = new Uint8Array(await content.arrayBuffer());
  const source = sourceOf(bytes);
  const skipped = new Set<number>();
  const log = new Log(undefined, (line) => skipped.size < MAX_SKIPPED_NOTED && skipped.add(line));
  let reading: Reading;
  try {
    const task = openTask(source, job, HOST, log);
    reading = { outcome: resultsOf(task), summary: task.statistics && startOfSummary(task) };
  } catch (error) {
    reading = { outcome: refusalOf(error, bytes, job.options.charset) };
  }
  if (isNpy(bytes)) return reading;
  return { ...reading, firstRows: firstRowsOf(source, job.decoder.shape, job.options, skipped) };
}

/** Returns the visitor's table with its new columns, its summary, or for a .npy file another. */
export async function answerFile({ content, fields }: Request): Promise<Blob | Refusal> {
  const job = jobOf(fields, decoderOf(fields));
  const bytes = new Uint8Array(await content.arrayBuffer());
  try {
    const task = openTask(sourceOf(bytes), job, HOST);
    // A download is likely to be opened in a spreadsheet, which needs the mark to know UTF-8.
    task.input.layout.encoding.needsMark = true;
    const { pieces, type } = answerTo(task);
    return new Blob([...pieces], { type });
  } catch (error) {
    return refusalOf(error, bytes, job.options.charset);
  }
}
