// The command's input, as a source that can be read twice. A pipe is first copied, and gzip unpacked.
import { createReadStream, fstatSync, openSync, type Stats } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { LatticeError } from "coxeter-lattice";
import { firstPieceOf, type Source, sourceOf } from "../text/source.js";
import { fileSource, openTemporary, writeAll } from "./files.js";

/** A larger copy goes to a temporary file. */
const MAX_HELD_BYTES = 2 ** 24;
/** A small file of gzip could otherwise fill the disk. */
const MAX_UNPACKED_BYTES = 2 ** 32;

export interface InputFile {
  source: Source;
  stats: Stats;
  isPacked: boolean;
}

async function copyOf(chunks: AsyncIterable<Uint8Array>, maxBytes = Infinity): Promise<Source> {
  const held: Uint8Array[] = [];
  let temporary: number | undefined;
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > maxBytes)
      throw new LatticeError("TOO_LARGE", "gzip may unpack to 4 GiB; unpack it yourself, or use zcat");
    held.push(chunk);
    if (size <= MAX_HELD_BYTES) continue;
    temporary ??= openTemporary();
    for (const bytes of held.splice(0)) writeAll(temporary, bytes);
  }
  return temporary === undefined ? sourceOf(Buffer.concat(held)) : fileSource(temporary, 0, size);
}

/** A stream keeps the pieces that it is given, whereas a source uses its buffer again. */
function* copiesOf(source: Source): Generator<Uint8Array> {
  for (const piece of source) yield Buffer.from(piece);
}

async function unpacked(source: Source): Promise<Source> {
  try {
    return await pipeline(copiesOf(source), createGunzip({ chunkSize: 2 ** 18 }), (chunks) =>
      copyOf(chunks as AsyncIterable<Uint8Array>, MAX_UNPACKED_BYTES),
    );
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith("Z_") ? new LatticeError("INVALID_BYTES", `the gzip file is damaged: ${message}`) : error;
  }
}

export async function openInputFile(path: string): Promise<InputFile> {
  const descriptor = path === "-" ? process.stdin.fd : openSync(path, "r");
  const stats = fstatSync(descriptor);
  // Standard input may be a file of which a part has been read. Files such as those of /proc claim to be empty.
  const isReadInPlace = path !== "-" && stats.isFile() && stats.size > 0;
  const stream = (): AsyncIterable<Uint8Array> =>
    path === "-" ? process.stdin : createReadStream("", { fd: descriptor });
  const source = isReadInPlace ? fileSource(descriptor, 0, stats.size) : await copyOf(stream());
  const [first, second] = firstPieceOf(source);
  const isPacked = first === 0x1f && second === 0x8b;
  return { source: isPacked ? await unpacked(source) : source, stats, isPacked };
}
