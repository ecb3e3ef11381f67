// Writes the command's answer where the shell's > would, except that a failure leaves an old file whole.
import { once } from "node:events";
import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { LatticeError } from "coxeter-lattice";
import { fileSource, openTemporary, writeAll } from "./files.js";

export type Pieces = Iterable<string | Uint8Array>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const STANDARD_STREAMS: Record<string, number> = { "-": 1, "/dev/stdout": 1, "/dev/stderr": 2 };
const PERMISSIONS = 0o7777;
const WRITABLE_BY_ANYONE = 0o222;

/** Returns the descriptor that a path stands for. Opening it again would empty a file that the shell is adding to. */
export function descriptorNamed(path: string): number | undefined {
  const [, number] = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path) ?? [];
  if (number !== undefined) return Number(number);
  return Object.hasOwn(STANDARD_STREAMS, path) ? STANDARD_STREAMS[path] : undefined;
}

/** Returns how many bytes it wrote. */
async function writePieces(descriptor: number, pieces: Pieces): Promise<number> {
  let size = 0;
  for (const piece of pieces) {
    const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
    writeAll(descriptor, bytes);
    size += bytes.length;
    // A signal is handled only between turns.
    await setImmediate();
  }
  return size;
}

async function writeToDescriptor(descriptor: number, pieces: Pieces): Promise<void> {
  const stream = [undefined, process.stdout, process.stderr][descriptor];
  // Node's own streams wait for a full pipe, but do not notice a short write to a file.
  if (!stream || fs.fstatSync(descriptor).isFile()) await writePieces(descriptor, pieces);
  else for (const piece of pieces) if (!stream.write(piece)) await once(stream, "drain");
}

/** Follows links to where a file is, or would be. */
function targetOf(path: string): string {
  let target = path;
  while (fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink())
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  return target;
}

/** Runs `work`. A signal that comes meanwhile runs `cleanUp` between its turns, and then ends the process. */
async function guardingSignals(work: () => Promise<void>, cleanUp: () => void): Promise<void> {
  const interrupt = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    await work();
  } finally {
    cleanUp();
  }
}

/** Returns a new file beside the old one that can take its place unnoticed, if there can be one. */
function openReplacement(path: string, old: fs.Stats | undefined): number | undefined {
  if (!old) return fs.openSync(path, "wx");
  if (old.nlink > 1) return undefined;
  try {
    const descriptor = fs.openSync(path, "wx", 0o600);
    fs.fchownSync(descriptor, old.uid, old.gid);
    fs.fchmodSync(descriptor, old.mode & PERMISSIONS);
    return descriptor;
  } catch {
    // The folder is read-only, or the file is another's.
    fs.rmSync(path, { force: true });
    return undefined;
  }
}

function copyPart(from: number, to: number, start: number, end: number): void {
  let at = start;
  for (const bytes of fileSource(from, start, end)) {
    writeAll(to, bytes, at);
    at += bytes.length;
  }
}

/** Writes the whole answer elsewhere first. The file then grows before it changes, so a full disk leaves it as it was. */
async function overwrite(descriptor: number, old: fs.Stats, pieces: Pieces): Promise<void> {
  const temporary = openTemporary();
  const size = await writePieces(temporary, pieces);
  try {
    copyPart(temporary, descriptor, old.size, size);
  } catch (error) {
    fs.ftruncateSync(descriptor, old.size);
    throw error;
  }
  copyPart(temporary, descriptor, 0, Math.min(old.size, size));
  fs.ftruncateSync(descriptor, size);
}

async function writeFile(path: string, old: fs.Stats | undefined, pieces: Pieces): Promise<void> {
  // Root could write to it, but it was made read-only for a reason.
  if (old && (old.mode & WRITABLE_BY_ANYONE) === 0)
    throw new LatticeError("INVALID_ARGUMENT", `${path}: permission denied, since it is read-only`);
  // This fails where the shell would.
  const existing = old && fs.openSync(path, fs.constants.O_WRONLY);
  const target = targetOf(path);
  const partial = join(dirname(target), `.coxeter-lattice.${process.pid}.partial`);
  async function write(): Promise<void> {
    const replacement = openReplacement(partial, old);
    if (replacement === undefined) return overwrite(existing as number, old as fs.Stats, pieces);
    if (existing !== undefined) fs.closeSync(existing);
    await writePieces(replacement, pieces);
    fs.closeSync(replacement);
    fs.renameSync(partial, target);
  }
  await guardingSignals(write, () => fs.rmSync(partial, { force: true }));
}

export async function writeOutput(path: string, pieces: Pieces): Promise<void> {
  const named = descriptorNamed(path);
  if (named !== undefined) return writeToDescriptor(named, pieces);
  const old = fs.statSync(path, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced.
  if (old && !old.isFile()) await writePieces(fs.openSync(path, "w"), pieces);
  else await writeFile(path, old, pieces);
}

/** Whether writing to a path would replace this file. */
export function wouldReplace(path: string, file: fs.Stats): boolean {
  const old = descriptorNamed(path) === undefined ? fs.statSync(path, { throwIfNoEntry: false }) : undefined;
  if (!old) return false;
  return old.isFile() && old.dev === file.dev && old.ino === file.ino;
}
