// What the panel asks of the Web Worker: to show the visitor's table, and to make its download.
import { LatticeError } from "coxeter-lattice";
import { answerWhole } from "../../../js/table/answer.js";
import { type Setting, TableError } from "../../../js/table/error.js";
import { countOf } from "../../../js/table/line.js";
import { isNpy } from "../../../js/table/npy.js";
import { decoderOf, type Fields, jobOf } from "../../../js/table/settings.js";
import { formatCount } from "../numbers.js";
import { Gatherer, type Results } from "./decoded.js";
import { type FirstRows, firstRowsOf } from "./first-rows.js";
import { previewOf } from "./preview.js";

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
  /** The setting that would help. */
  setting?: Setting | undefined;
}

export interface Reading {
  outcome: Results | Refusal;
  /** A table has these even if it is refused. */
  firstRows?: FirstRows | undefined;
  /** The first lines of the summary, if one is asked for. */
  summary?: string | undefined;
}

const LIMITS = { maxNumbers: 2 ** 24, maxArrayNumbers: 2 ** 24 };
const EXCERPT_LENGTH = 160;
const BINS_SHOWN = 6;

/** The labels that the form has for the settings. */
const LABELS: Record<Setting, string> = {
  charset: "“Encoding”",
  delimiter: "“Delimiter”",
  decimal: "“Decimal mark”",
  header: "“First row is a header”",
  skip: "“Lines to skip”",
  comments: "“Comments”",
  columns: "“Columns of coordinates”",
  summary: "“Summary”",
};

function refusalOf(error: unknown, bytes: Uint8Array, { charset }: Fields): Refusal {
  if (!(error instanceof LatticeError)) throw error;
  if (!(error instanceof TableError)) return { refusal: error.message };
  const refusal = { refusal: error.wordedWith(LABELS), setting: error.cure?.[0] };
  if (!error.place || error.place.isRow) return refusal;
  const { line } = error.place;
  const wrong = previewOf(bytes, charset as string | undefined).split(/\r\n?|\n/, line)[line - 1] ?? "";
  return { ...refusal, line, excerpt: wrong.slice(0, EXCERPT_LENGTH) };
}

/** @param lineCount That of the whole summary, with its header. */
function startOfSummary(start: string, lineCount: number): string {
  const lines = start.trim().split("\n", 1 + BINS_SHOWN);
  const more = lineCount - lines.length;
  return lines.join("\n") + (more > 0 ? `\n… and ${formatCount(more, "more bin")}, in the download` : "");
}

export async function decodeFile({ content, fields }: Request): Promise<Reading> {
  const bytes = new Uint8Array(await content.arrayBuffer());
  let firstRows: FirstRows | undefined;
  try {
    // The page shows a .npy file's rows too.
    const job = jobOf(isNpy(bytes) ? { ...fields, append: "point" } : fields, decoderOf(fields));
    const gatherer = new Gatherer(job.decoder);
    let start = "";
    let lineCount = 0;
    const report = answerWhole(bytes, job, {
      ...LIMITS,
      onTop(top): void {
        firstRows = firstRowsOf(top, job);
      },
      onBatch: (batch) => gatherer.take(batch),
      write(piece): void {
        if (job.summary === undefined) return;
        start ||= `${piece}`;
        lineCount += countOf(`${piece}`, "\n");
      },
    });
    return { outcome: gatherer.resultsOf(report), firstRows, summary: start && startOfSummary(start, lineCount) };
  } catch (error) {
    return { outcome: refusalOf(error, bytes, fields), firstRows };
  }
}

/** Returns the visitor's table with its new columns, its summary, or for a .npy file another. */
export async function answerFile({ content, fields }: Request): Promise<Blob | Refusal> {
  const bytes = new Uint8Array(await content.arrayBuffer());
  const pieces: BlobPart[] = [];
  try {
    // A download is likely to be opened in a spreadsheet.
    const host = { ...LIMITS, wantsMark: true, write: (piece: BlobPart) => pieces.push(piece) };
    const { type, byteOrderMark } = answerWhole(bytes, jobOf(fields, decoderOf(fields)), host);
    return new Blob([byteOrderMark, ...pieces], { type });
  } catch (error) {
    return refusalOf(error, bytes, fields);
  }
}
