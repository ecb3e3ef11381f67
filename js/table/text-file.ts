// Bytes as text. In Node this TextDecoder is the library's, since Node's own garbles some of windows-1252 and euc-kr.
import { getBOMEncoding, TextDecoder } from "@exodus/bytes/encoding-browser.js";
import { type Cure, quote, TableError } from "./error.js";
import type { Host, Report } from "./output.js";
import type { Job } from "./settings.js";
import { TextTable } from "./text-table.js";

type Decoding = InstanceType<typeof TextDecoder>;

const PIECE_BYTES = 2 ** 16;
const SET_CHARSET: Cure = ["charset", "to the file's encoding, such as windows-1252, which Excel often writes"];

/** The label is that of the byte-order mark, or the user's, or UTF-8. */
export function decoderFor(start: Uint8Array, charset: string | undefined, fatal: boolean): Decoding {
  const label = getBOMEncoding(start) ?? charset ?? "utf-8";
  try {
    return new TextDecoder(label, { fatal, ignoreBOM: false });
  } catch {
    throw new TableError("INVALID_ARGUMENT", undefined, `the encoding ${quote(label)} is unknown`, SET_CHARSET);
  }
}

/** Whether a file's answer needs a byte-order mark, without which Excel would not take it for UTF-8. */
const isMarkedOrLegacy = (start: Uint8Array, { encoding }: Decoding): boolean =>
  getBOMEncoding(start) !== null || encoding !== "utf-8";

/** A piece may start inside a character, with this many bytes that are not at fault. */
const MAX_TRAILING_BYTES = 3;

/** Returns the text before some of a piece's bad bytes, to find their line. */
function textBeforeFault(piece: Uint8Array, { encoding }: Decoding): string {
  const text = new TextDecoder(encoding).decode(piece);
  return text.slice(0, Math.max(0, text.indexOf("\ufffd", MAX_TRAILING_BYTES)));
}

/** Reads a file that is text. */
export class TextFile {
  readonly table: TextTable;
  readonly #decoder: Decoding;

  constructor(start: Uint8Array, job: Job, host: Host) {
    this.#decoder = decoderFor(start, job.options.charset, true);
    this.table = new TextTable(job, host, host.wantsMark || isMarkedOrLegacy(start, this.#decoder));
  }

  push(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) this.#decode(bytes.subarray(at, at + PIECE_BYTES), true);
  }

  end(): Report {
    this.#decode(new Uint8Array(), false);
    return this.table.end();
  }

  #decode(piece: Uint8Array, stream: boolean): void {
    const { table } = this;
    let text: string;
    try {
      text = this.#decoder.decode(piece, { stream });
    } catch {
      table.push(textBeforeFault(piece, this.#decoder));
      const reason = `these bytes are not text in ${this.#decoder.encoding}`;
      throw new TableError("INVALID_BYTES", { line: table.lastLine, isRow: false }, reason, SET_CHARSET);
    }
    table.push(text);
  }
}
