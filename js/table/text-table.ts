// Reads a table from text: its head decides how it is cut, its first rows decide its layout, and the rest streams.
import { DelimitedSplitter, newlineOf } from "./delimited.js";
import { delimiterOf } from "./delimiter.js";
import { TableError, tooLarge } from "./error.js";
import { topOf, topOfRecords } from "./header.js";
import { JsonSplitter, opensLikeJson, SAVE_A_FILE } from "./json.js";
import { layoutOf } from "./layout.js";
import { countOf, type Line, MAX_HELD_LENGTH, type Splitter } from "./line.js";
import { type Host, Output, type Report } from "./output.js";
import { RowReader } from "./rows.js";
import { Sample } from "./sample.js";
import type { Job } from "./settings.js";

/** The head ends at the first line break after this, so it does not depend on how the text arrives. */
const HEAD_LENGTH = 2 ** 22;
const PIECE_LENGTH = 2 ** 16;
/** As NumPy, PyTorch, MATLAB and R print an array. MATLAB's factor would pass for a title. */
const PRINTOUT = /^ *(?:(?:array|tensor)\(\[|1\.0e[+-]\d+ \*|Columns \d+ through|\[1\] +-?\d)/m;

export class TextTable {
  #head = "";
  #skipped = 0;
  #splitter: Splitter | undefined;
  readonly #sample = new Sample();
  #reading: { rows: RowReader; output: Output } | undefined;
  #cellCount = 0;

  constructor(
    readonly job: Job,
    readonly host: Host,
    readonly wantsMark: boolean,
  ) {}

  get lastLine(): number {
    return this.#splitter?.lastLine ?? 1 + this.#skipped + countOf(this.#head, newlineOf(this.#head));
  }

  get countsRows(): boolean {
    return this.#splitter instanceof JsonSplitter && this.#splitter.isOneValue;
  }

  push(text: string): void {
    if (this.#splitter) this.#splitter.push(text);
    else this.#addToHead(text);
  }

  #addToHead(text: string): void {
    this.#head += text;
    this.#skipLines();
    if (this.#head.length > MAX_HELD_LENGTH) throw tooLarge("a line may have 2^28 characters");
    if (this.#head.length > HEAD_LENGTH && /[\r\n]/.test(text.slice(HEAD_LENGTH - this.#head.length))) this.#open();
  }

  end(): Report {
    (this.#splitter ?? this.#open()).end();
    const { rows, output } = this.#reading ?? this.#startReading();
    rows.end();
    return output.end(this.#skipped + rows.skippedCount, this.countsRows);
  }

  #skipLines(): void {
    // A CR at the very end may be half of a CRLF.
    const line = /[^\r\n]*(?:\r*\n|\r(?=\r*[^\r\n]))/y;
    let end = 0;
    while (this.#skipped < this.job.options.skip && line.test(this.#head)) {
      end = line.lastIndex;
      this.#skipped++;
    }
    if (end > 0) this.#head = this.#head.slice(end);
  }

  #open(): Splitter {
    const { options, decoder } = this.job;
    const text = this.#skipped < options.skip ? "" : this.#head;
    const lastBreak = text.slice(HEAD_LENGTH).search(/[\r\n]/);
    const head = lastBreak < 0 ? text : text.slice(0, HEAD_LENGTH + lastBreak + 1);
    this.#checkIsTable(head);
    const { maxNumbers } = this.host;
    const firstLine = 1 + this.#skipped;
    const take = (line: Line): void => this.#take(line);
    if (options.delimiter === undefined && opensLikeJson(head)) {
      this.#splitter = new JsonSplitter(head, firstLine, 2 * maxNumbers, take);
    } else {
      const delimiter = options.delimiter ?? delimiterOf(head, decoder.shape.width, maxNumbers);
      this.#splitter = new DelimitedSplitter({ delimiter, newline: newlineOf(head) }, firstLine, maxNumbers, take);
    }
    this.#head = "";
    // Both splitters are quicker, and lighter, on small pieces.
    for (let at = 0; at < text.length; at += PIECE_LENGTH) this.#splitter.push(text.slice(at, at + PIECE_LENGTH));
    return this.#splitter;
  }

  #checkIsTable(head: string): void {
    const start = head.slice(0, PIECE_LENGTH);
    const placeOf = (index: number): { line: number } => ({
      line: 1 + this.#skipped + countOf(start.slice(0, index), newlineOf(start)),
    });
    const zero = start.indexOf("\0");
    if (zero >= 0) {
      const reason = "there are zero bytes, so this is no text, or is UTF-16 with no byte-order mark";
      throw new TableError("INVALID_BYTES", placeOf(zero), reason, ["charset", "to utf-16le if it is"]);
    }
    const printout = start.search(PRINTOUT);
    if (printout >= 0) throw new TableError("INVALID_VALUE", placeOf(printout), SAVE_A_FILE);
  }

  #take(line: Line): void {
    // A short line is padded, and even an empty one takes time.
    this.#cellCount += Math.max(line.cells.length, this.#reading?.rows.layout.cellCount ?? 0);
    if (this.#cellCount > 2 * this.host.maxNumbers) throw tooLarge(`the limit is ${2 * this.host.maxNumbers} cells`);
    if (this.#reading) {
      this.#reading.rows.take(line);
    } else {
      this.#sample.add(line);
      if (this.#sample.isFull) this.#startReading();
    }
  }

  #startReading(): { rows: RowReader; output: Output } {
    const { job, host } = this;
    const splitter = this.#splitter;
    const { lines } = this.#sample;
    if (lines.length === 0) throw new TableError("INVALID_VALUE", undefined, "there are no numbers, and no header");
    const keys = splitter instanceof JsonSplitter ? splitter.keys : undefined;
    const delimiter = splitter instanceof DelimitedSplitter ? splitter.dialect.delimiter : undefined;
    const top = keys ? topOfRecords(lines, keys) : topOf(lines, delimiter, job.decoder.shape.width, job.options);
    host.onTop?.(top);
    const layout = layoutOf(top, job);
    const output = new Output(layout, job, host, this.wantsMark);
    const rows = new RowReader(layout, job.options, output.batch);
    this.#reading = { rows, output };
    for (const line of top.body) rows.take(line);
    return this.#reading;
  }
}
