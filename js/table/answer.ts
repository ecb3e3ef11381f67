// What the command, the Worker and the site give back for a file, in one pass over its bytes.
//
//   bytes → text-file.ts → text-table.ts → delimited.ts or json.ts → header.ts and layout.ts → rows.ts →
//   batch.ts → append.ts or summary.ts
import { answerArray } from "./array-table.js";
import { TableError, tooLarge } from "./error.js";
import { isNpy, MAGIC_LENGTH } from "./npy.js";
import type { Host, Report } from "./output.js";
import type { Job } from "./settings.js";
import { TextFile } from "./text-file.js";

const MAX_NPY_BYTES = 2 ** 28;

function joined(pieces: Uint8Array[], length: number): Uint8Array {
  const whole = new Uint8Array(length);
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Push the file's bytes in pieces of any size, and then end. Either call may refuse. */
export class Answer {
  /** The first few bytes, or all of a .npy file. */
  #held: Uint8Array[] = [];
  #heldLength = 0;
  #isArray = false;
  #text: TextFile | undefined;

  constructor(
    readonly job: Job,
    readonly host: Host,
  ) {}

  /** It may keep the bytes, so they must not change. */
  push(bytes: Uint8Array): void {
    this.#withRows(() => (this.#text ? this.#text.push(bytes) : this.#hold(bytes)));
  }

  end(): Report {
    return this.#withRows(() => {
      if (this.#isArray) return answerArray(this.#takeHeld(), this.job, this.host);
      return (this.#text ?? this.#startText(this.#takeHeld())).end();
    });
  }

  #hold(bytes: Uint8Array): void {
    this.#held.push(bytes);
    this.#heldLength += bytes.length;
    if (this.#isArray && this.#heldLength > MAX_NPY_BYTES) throw tooLarge("a .npy file may have 256 MiB; split it");
    if (this.#isArray || this.#heldLength < MAGIC_LENGTH) return;
    const start = this.#takeHeld();
    this.#isArray = isNpy(start);
    if (this.#isArray) this.#held = [start];
    else this.#startText(start);
  }

  #startText(start: Uint8Array): TextFile {
    this.#text = new TextFile(start, this.job, this.host);
    this.#text.push(start);
    return this.#text;
  }

  #takeHeld(): Uint8Array {
    const held = this.#held.splice(0);
    return held.length === 1 ? (held[0] as Uint8Array) : joined(held, this.#heldLength);
  }

  /** Runs `work`. In a refusal, a file that has no lines gets its rows counted. */
  #withRows<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const countsRows = this.#isArray || this.#text?.table.countsRows;
      if (!(error instanceof TableError && error.place && countsRows)) throw error;
      const { line, column = 1 } = error.place;
      const index = this.#isArray ? (line - 1) * this.job.decoder.shape.width + column - 1 : undefined;
      throw new TableError(error.code, { isRow: true, index, ...error.place }, error.reason, error.cure);
    }
  }
}

/** Answers a file that is all at hand. */
export function answerWhole(bytes: Uint8Array, job: Job, host: Host): Report {
  const answer = new Answer(job, host);
  answer.push(bytes);
  return answer.end();
}
