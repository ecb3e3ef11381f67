// Guesses a file's encoding, from its start and from its first bytes that are not ASCII.
import { LatticeError } from "coxeter-lattice";
import { quote } from "../error.js";
import type { Encoding } from "../layout.js";
import { Notices } from "../notices.js";
import { firstPieceOf, type Source } from "../source.js";

const FALLBACK = "windows-1252";
/** Clients often declare these whatever the file holds, so the bytes may overrule them. */
const DEFAULT_ENCODINGS = ["utf-8", FALLBACK];

/** Python's names for the encodings that TextDecoder knows only by others, without their punctuation. */
const ALIASES: Record<string, string> = {
  utf8sig: "utf-8",
  utf16le: "utf-16le",
  utf16be: "utf-16be",
  cp874: "windows-874",
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  macroman: "macintosh",
};

/** Returns the standard name for a label, or nothing if it is unknown. */
function encodingNamed(label: string): string | undefined {
  const bare = label.toLowerCase().replace(/[-_ ]/g, "");
  for (const name of [label, label.replaceAll("_", "-"), ALIASES[bare] ?? bare]) {
    try {
      return new TextDecoder(name).encoding;
    } catch {}
  }
  return undefined;
}

function encodingByMark([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : undefined;
}

/** Without a byte-order mark, UTF-16 shows by the zero half of each digit and delimiter. */
function encodingByZeros(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 4096);
  const [even = 0, odd = 0] = [0, 1].map((half) => start.filter((byte, i) => byte === 0 && i % 2 === half).length);
  if (odd > 2 * even + 1) return "utf-16le";
  return even > 2 * odd + 1 ? "utf-16be" : undefined;
}

const NOT_ASCII = /[\x80-\uffff]/g;

/**
 * Whether the bytes are meant as UTF-8, going by the first piece that is not ASCII. A stray byte does not make them
 * another encoding, in which few sequences would be valid UTF-8 by chance.
 */
function isMostlyUtf8(source: Source): boolean {
  const decoder = new TextDecoder();
  for (const bytes of source) {
    // A piece may end inside a character, so its last byte is judged with the next piece, or as a stray one at the end.
    const characters = decoder.decode(bytes, { stream: true }).match(NOT_ASCII);
    if (!characters) continue;
    const replaced = characters.filter((character) => character === "\ufffd").length;
    return 2 * (replaced - countWrittenReplacements(bytes)) <= characters.length;
  }
  return decoder.decode() === "";
}

/** A file may hold the replacement character itself, as the bytes EF BF BD. */
const countWrittenReplacements = (bytes: Uint8Array): number =>
  bytes.filter((byte, i) => byte === 0xef && bytes[i + 1] === 0xbf && bytes[i + 2] === 0xbd).length;

function isAllUtf8(source: Source): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });
  try {
    for (const bytes of source) decoder.decode(bytes, { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

/** A byte-order mark overrules `charset`. */
export function guessEncoding(source: Source, charset: string | undefined, notices: Notices): Encoding {
  const start = firstPieceOf(source);
  const declared = charset === undefined ? undefined : encodingNamed(charset);
  const trusted = declared && !DEFAULT_ENCODINGS.includes(declared) ? declared : undefined;
  const plain = encodingByMark(start) ?? trusted ?? encodingByZeros(start);
  if (plain) return { name: plain, needsMark: true, doubt: undefined };

  const isUnknown = charset !== undefined && !declared;
  if (isMostlyUtf8(source) && (declared !== FALLBACK || isAllUtf8(source))) {
    if (isUnknown) notices.add(1, "the charset is unknown, so the text was read as UTF-8");
    const doubt = declared === FALLBACK ? "valid UTF-8, and read as that in spite of the charset" : undefined;
    return { name: "utf-8", needsMark: false, doubt };
  }
  if (isUnknown)
    throw new LatticeError("INVALID_ARGUMENT", `the charset ${quote(charset)} is unknown; try one like windows-1251`);
  const doubt = declared === FALLBACK ? undefined : `not UTF-8, so read as ${FALLBACK}; if that is wrong, set charset`;
  return { name: FALLBACK, needsMark: true, doubt };
}

const MAX_CHARACTER_BYTES = 4;

/** Returns the first `length` bytes as text, for showing or for sniffing. It is never refused, and no character is cut. */
export function previewOf(bytes: Uint8Array, charset?: string, length: number = bytes.length): string {
  const known = charset !== undefined && encodingNamed(charset) ? charset : undefined;
  // Half a character would not look like UTF-8, so the guess reads on to the end of the last one.
  const { name } = guessEncoding([bytes.subarray(0, length + MAX_CHARACTER_BYTES)], known, new Notices());
  return new TextDecoder(name).decode(bytes.subarray(0, length), { stream: true });
}
