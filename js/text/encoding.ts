// The reader's first stage: bytes to text.
import { LatticeError } from "coxeter-lattice";
import { quote } from "./error.js";
import { linesOf } from "./lines.js";
import type { Notices } from "./notices.js";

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

/** Returns the text, or nothing if the bytes are not valid in the encoding. */
function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return undefined;
  }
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

function noteLines(text: string, pattern: RegExp, doubt: string, notices: Notices): string {
  if (pattern.test(text))
    for (const one of linesOf(text, { comments: false })) if (pattern.test(one.text)) notices.add(one.line, doubt);
  return text;
}

/** Returns the text of a file, without its byte-order mark. A mark overrules `charset`. */
export function decodeText(bytes: Uint8Array, charset: string | undefined, notices: Notices): string {
  const declared = charset === undefined ? undefined : encodingNamed(charset);
  const trusted = declared && !DEFAULT_ENCODINGS.includes(declared) ? declared : undefined;
  const encoding = encodingByMark(bytes) ?? trusted ?? encodingByZeros(bytes);
  if (encoding) {
    const doubt = `not valid in ${encoding}, so a label may be garbled; check the charset`;
    return (
      decodeStrictly(bytes, encoding) ?? noteLines(new TextDecoder(encoding).decode(bytes), /\ufffd/, doubt, notices)
    );
  }

  const isUnknown = charset !== undefined && !declared;
  const utf8 = decodeStrictly(bytes, "utf-8");
  if (utf8 !== undefined) {
    if (isUnknown) notices.add(1, "the charset is unknown, so the text was read as UTF-8");
    if (declared !== FALLBACK) return utf8;
    return noteLines(utf8, /\P{ASCII}/u, "valid UTF-8, and read as that in spite of the charset", notices);
  }
  if (isUnknown)
    throw new LatticeError("INVALID_ARGUMENT", `the charset ${quote(charset)} is unknown; try one like windows-1251`);
  // Unless it is streaming, Node 20 takes this encoding for Latin-1, which has no € and no curly quotes.
  const text = new TextDecoder(FALLBACK).decode(bytes, { stream: true });
  if (declared === FALLBACK) return text;
  return noteLines(text, /\P{ASCII}/u, `not UTF-8, so read as ${FALLBACK}; if that is wrong, set charset`, notices);
}
