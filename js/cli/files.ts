// Reading and writing by file descriptor.
import { randomUUID } from "node:crypto";
import { openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PIECE_BYTES, type Source } from "../text/source.js";

/** Returns a file that has no name, so that nothing is left however the process ends. */
export function openTemporary(): number {
  const path = join(tmpdir(), `coxeter-lattice-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

/** A write can stop short, as at a limit on size. Only the next one then gives the cause. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; )
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
}

/** Returns a part of a file. Its end is fixed, so an answer that is added to the same file is not read back. */
export const fileSource = (descriptor: number, start: number, end: number): Source => ({
  *[Symbol.iterator](): Generator<Uint8Array> {
    const buffer = new Uint8Array(PIECE_BYTES);
    for (let at = start; at < end; ) {
      const length = readSync(descriptor, buffer, 0, Math.min(PIECE_BYTES, end - at), at);
      if (length === 0) return;
      yield buffer.subarray(0, length);
      at += length;
    }
  },
});
