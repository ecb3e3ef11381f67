// From a table's rows to its answer, within the host's limits.
import { Appender } from "./append.js";
import { Batch } from "./batch.js";
import { CsvWriter } from "./csv.js";
import { TableError, tooLarge } from "./error.js";
import type { Top } from "./header.js";
import type { Layout } from "./layout.js";
import type { Job } from "./settings.js";
import { Summarizer } from "./summary.js";

/** What the command, the Worker and the site each supply. */
export interface Host {
  /** Gets each piece of the answer. A refusal can still follow, so the host holds them back until the end. */
  write(piece: string | Uint8Array<ArrayBuffer>): void;
  /** The most numbers in a table's vectors. It may have twice as many cells. */
  maxNumbers: number;
  /** The most in a .npy file, which is held whole. */
  maxArrayNumbers: number;
  /** Whether any answer that has more than ASCII needs a byte-order mark, as one for a spreadsheet does. */
  wantsMark?: boolean;
  /** Is told of the table's top, even if its columns are then refused. */
  onTop?(top: Top): void;
  /** Is told of a .npy file's numbers before they are decoded. It may refuse. */
  onArray?(values: Float64Array): void;
  /** Is told of each batch before it is decoded, with the number of rows so far. It may refuse. */
  onBatch?(batch: Batch, rowCount: number): void;
}

/** How a file was read. */
export interface Report {
  type: string;
  /** Goes before the pieces. */
  byteOrderMark: string;
  /** Whether the file has no lines to speak of, so that its rows are counted instead. */
  countsRows: boolean;
  headerLine: number | undefined;
  /** Counted from 0. */
  labelColumns: number[];
  /** The lines that were left out, other than empty ones and the header. */
  skippedCount: number;
  /** The rows that lack their coordinates. */
  gapCount: number;
  /** They go into an HTTP header, so they are short, ASCII, and free of the user's text. */
  notices: string[];
}

const NOT_ASCII = /[\u0080-\uffff]/;

/** Some lines that share a notice. */
class Noted {
  first = 0;
  count = 0;

  add(line: number): void {
    if (this.count++ === 0) this.first = line;
  }

  /** @param unit "line" or "row" */
  sentences(unit: string, one: string, many: string): string[] {
    if (this.count === 0) return [];
    return [`${unit} ${Math.max(1, this.first)}: ${this.count === 1 ? one : `the first of ${this.count} ${many}`}`];
  }
}

export class Output {
  readonly batch: Batch;
  readonly #csv: CsvWriter;
  readonly #writer: Appender | Summarizer;
  readonly #gaps = new Noted();
  readonly #formulas = new Noted();
  #rowCount = 0;
  #hasMark = false;

  /** @param wantsMark Whether more than ASCII needs a byte-order mark. */
  constructor(
    layout: Layout,
    job: Job,
    readonly host: Host,
    wantsMark: boolean,
  ) {
    const { decoder, additions = ["point"], summary, guard } = job;
    const write = (text: string): void => {
      this.#hasMark ||= wantsMark && NOT_ASCII.test(text);
      host.write(text);
    };
    this.#csv = new CsvWriter(layout, guard ? (line) => this.#formulas.add(line) : undefined);
    this.#writer =
      summary === undefined
        ? new Appender(decoder, additions, this.#csv, write)
        : new Summarizer(decoder, host.maxNumbers, this.#csv, write);
    this.batch = new Batch(decoder.shape.width, layout, (batch) => this.#take(batch));
  }

  #take(batch: Batch): void {
    const { host } = this;
    const { lines, hasVector, vectorCount, width } = batch;
    this.#rowCount += lines.length;
    if (this.#rowCount * width > host.maxNumbers) throw tooLarge(`the limit is ${host.maxNumbers} numbers`);
    host.onBatch?.(batch, this.#rowCount);
    if (vectorCount < lines.length)
      for (const [i, line] of lines.entries()) if (!hasVector[i]) this.#gaps.add(line.number);
    this.#writer.take(batch);
  }

  end(skippedCount: number, countsRows: boolean): Report {
    const unit = countsRows ? "row" : "line";
    const gaps = this.#gaps;
    this.batch.flush();
    if (gaps.count > 0 && gaps.count === this.#rowCount)
      throw new TableError("INVALID_VALUE", { line: gaps.first }, "no row has its coordinates", [
        "columns",
        "to the right ones",
      ]);
    if (this.#writer instanceof Summarizer) this.#writer.end();
    const guarded = "so the guard put a ' before";
    return {
      type: this.#csv.type,
      byteOrderMark: this.#hasMark ? "\ufeff" : "",
      headerLine: this.#csv.layout.header?.number || undefined,
      labelColumns: this.#csv.layout.labelColumns,
      countsRows,
      skippedCount,
      gapCount: gaps.count,
      notices: [
        ...gaps.sentences(
          unit,
          "this row lacks a coordinate, and so was not decoded",
          "rows that lack a coordinate, and so were not decoded",
        ),
        ...this.#formulas.sentences(
          unit,
          `a spreadsheet would run a cell as a formula, ${guarded} it`,
          `rows with a cell that a spreadsheet would run as a formula, ${guarded} each`,
        ),
      ],
    };
  }
}
