// A file's bytes, which the reader goes through more than once and never holds whole.

/** Each iteration starts again at the first byte. A piece is valid only until the next is asked for. */
export type Source = Iterable<Uint8Array>;

/** Small enough that a piece's rows are garbage before the collector has to move them. */
export const PIECE_BYTES = 2 ** 16;

export const sourceOf = (bytes: Uint8Array): Source => ({
  *[Symbol.iterator](): Generator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
  },
});

export function firstPieceOf(source: Source): Uint8Array {
  const [first] = source;
  return first ?? new Uint8Array();
}
