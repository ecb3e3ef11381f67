// The command's input, in pieces, with any gzip unpacked.
import { createReadStream, fstatSync, openSync, type Stats } from "node:fs";
import { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { LatticeError } from "coxeter-lattice";
import { tooLarge } from "../table/error.js";

type Pieces = AsyncGenerator<Buffer>;

/** A small file of gzip could otherwise fill the disk. */
const MAX_UNPACKED_BYTES = 2 ** 32;
const PIECE_BYTES = 2 ** 18;

const damaged = (cause: string): LatticeError =>
  new LatticeError("INVALID_BYTES", `the gzip file is damaged: ${cause}`);

async function* unpacked(packed: Pieces): Pieces {
  let length = 0;
  let lengthBeforePadding = 0;
  async function* measured(): Pieces {
    for await (const piece of packed) {
      const last = piece.findLastIndex((byte) => byte !== 0);
      if (last >= 0) lengthBeforePadding = length + last + 1;
      length += piece.length;
      yield piece;
    }
  }
  const source = Readable.from(measured());
  const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
  source.on("error", (error) => gunzip.destroy(error));
  let unpackedLength = 0;
  try {
    for await (const piece of source.pipe(gunzip)) {
      unpackedLength += piece.length;
      if (unpackedLength > MAX_UNPACKED_BYTES)
        throw tooLarge("gzip may unpack to 4 GiB; unpack it yourself, or use zcat");
      yield piece;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith("Z_") ? damaged(message) : error;
  }
  // zlib stops at the zeros that pad a tape's block. Anything after them would be lost.
  await source.unpipe().forEach(() => {});
  if (lengthBeforePadding > gunzip.bytesWritten) throw damaged("it goes on after its end");
}

async function* piecesOf(stream: Readable): Pieces {
  const rest = stream[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < 2) {
    const { done, value } = await rest.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  async function* all(): Pieces {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  yield* start[0] === 0x1f && start[1] === 0x8b ? unpacked(all()) : all();
}

export function openInput(path: string): { stats: Stats; pieces: Pieces } {
  const fd = path === "-" ? process.stdin.fd : openSync(path, "r");
  const stream = path === "-" ? process.stdin : createReadStream("", { fd, highWaterMark: PIECE_BYTES });
  return { stats: fstatSync(fd), pieces: piecesOf(stream) };
}
