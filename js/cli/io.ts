// The command's files, pipes and terminal.
import { once } from "node:events";
import { createReadStream, createWriteStream, type Stats } from "node:fs";
import { chmod, realpath, rename, rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { LatticeError } from "coxeter-lattice";

/** Half of the longest string that Node can hold. */
const MAX_BYTES = 2 ** 28;
/** Work that is quicker than this shows no progress. */
const QUIET_MS = 500;
const REDRAW_MS = 100;

export async function readBytes(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new LatticeError("TOO_LARGE", "the input may have 256 MiB; split it");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Writes beside the file, and then renames, so that a failure leaves the old one whole. */
async function replaceFile(path: string, old: Stats | undefined, pieces: Iterable<string | Uint8Array>): Promise<void> {
  const target = old ? await realpath(path) : path;
  const partial = `${target}.${process.pid}.partial`;
  const interrupt = (signal: NodeJS.Signals): void => {
    rm(partial, { force: true }).then(() => process.kill(process.pid, signal));
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    await pipeline(pieces, createWriteStream(partial, { flags: "wx", mode: old?.mode }));
    if (old) await chmod(partial, old.mode);
    await rename(partial, target);
  } finally {
    await rm(partial, { force: true });
  }
}

export async function writeBytes(path: string, pieces: Iterable<string | Uint8Array>): Promise<void> {
  if (path === "-") {
    for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, "drain");
    return;
  }
  const old = await stat(path).catch(() => undefined);
  // A device or a pipe must not be replaced.
  await (old && !old.isFile() ? pipeline(pieces, createWriteStream(path)) : replaceFile(path, old, pieces));
}

/** One line on a terminal, which is rewritten as the work goes on. */
export class Progress {
  #next = performance.now() + QUIET_MS;
  #isShown = false;

  show(text: string): void {
    if (!process.stderr.isTTY || performance.now() < this.#next) return;
    this.#next = performance.now() + REDRAW_MS;
    this.#isShown = true;
    process.stderr.write(`\r\x1b[K${text}`);
  }

  clear(): void {
    if (this.#isShown) process.stderr.write("\r\x1b[K");
    this.#isShown = false;
  }
}
