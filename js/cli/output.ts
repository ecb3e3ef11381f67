// Holds the command's answer back until it is whole, and then copies it to where the shell's > would.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PIECE_BYTES = 2 ** 20;

/** Opening these again would empty a file that the shell is adding to. */
export const isStandardOutput = (path: string): boolean => ["-", "/dev/stdout", "/dev/fd/1"].includes(path);

export function isSameFile(path: string, input: fs.Stats): boolean {
  const output = isStandardOutput(path) ? undefined : fs.statSync(path, { throwIfNoEntry: false });
  return input.isFile() && output?.dev === input.dev && output.ino === input.ino;
}

/** A file that has no name, so that nothing is left however the process ends. */
export class HeldAnswer {
  readonly #fd: number;

  constructor() {
    const path = join(tmpdir(), `coxeter-lattice-${randomUUID()}`);
    this.#fd = fs.openSync(path, "wx+", 0o600);
    fs.unlinkSync(path);
  }

  write(piece: string | Uint8Array): void {
    // Given a descriptor, this writes all of the piece at the end, or throws.
    fs.writeFileSync(this.#fd, piece);
  }

  *#pieces(start: string): Generator<Uint8Array> {
    const buffer = Buffer.allocUnsafe(PIECE_BYTES);
    yield Buffer.from(start);
    for (let at = 0; ; ) {
      const length = fs.readSync(this.#fd, buffer, 0, PIECE_BYTES, at);
      if (length === 0) return;
      yield buffer.subarray(0, length);
      at += length;
    }
  }

  /** @param start Goes before what was written. */
  async copyTo(path: string, start: string): Promise<void> {
    const fd = isStandardOutput(path) ? 1 : fs.openSync(path, "w");
    // Node's own stream waits for a full pipe, but does not notice a short write to a file.
    const isStream = fd === 1 && !fs.fstatSync(fd).isFile();
    for (const piece of this.#pieces(start)) {
      if (!isStream) fs.writeFileSync(fd, piece);
      else await new Promise((resolve) => process.stdout.write(piece, resolve));
    }
    // A network's file system may report a failed write only now.
    if (fd !== 1) fs.closeSync(fd);
  }
}
