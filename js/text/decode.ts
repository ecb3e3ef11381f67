// Bytes to text, a piece at a time, in an encoding that is already known.
import { TextError } from "./error.js";
import type { Source } from "./source.js";

// Unless it is streaming, Node 20 takes Windows-1252 for Latin-1, which has no € and no curly quotes.
const STREAMING = { stream: true };

export const countBreaks = (text: string): number => text.split(/\r\n?|\n/).length - 1;

/** Returns the line of the first byte that is not UTF-8, given the number of the piece that has it. */
function lineOfBadByte(source: Source, badPiece: number): number {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });
  let line = 1;
  let endsInReturn = false;
  const take = (bytes: Uint8Array): void => {
    const text = decoder.decode(bytes, STREAMING);
    line += countBreaks(endsInReturn && text.startsWith("\n") ? text.slice(1) : text);
    endsInReturn = text.endsWith("\r");
  };
  let piece = 0;
  try {
    for (const bytes of source) {
      if (piece++ < badPiece) take(bytes);
      else for (let i = 0; i < bytes.length; i++) take(bytes.subarray(i, i + 1));
    }
  } catch {
    // The decoder has reached the byte.
  }
  return line;
}

/** Yields the text, without its byte-order mark. A byte that is not valid is refused in UTF-8, and otherwise replaced. */
export function* textOf(source: Source, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal: encoding === "utf-8", ignoreBOM: false });
  let piece = 0;
  function decode(bytes: Uint8Array | undefined): string {
    try {
      return bytes ? decoder.decode(bytes, STREAMING) : decoder.decode();
    } catch {
      const cause = "a byte here is not UTF-8, though the rest is; mend it, or if the rest is not, set charset";
      throw new TextError("INVALID_VALUE", { line: lineOfBadByte(source, piece), column: 1 }, cause);
    }
  }
  for (const bytes of source) {
    const text = decode(bytes);
    if (text.includes("\0"))
      throw new TextError("INVALID_VALUE", { line: 1, column: 1 }, "this is not text; save it as CSV");
    yield text;
    piece++;
  }
  yield decode(undefined);
}
