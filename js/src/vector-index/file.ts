// Making an index's image, from nothing or from a file, and writing it to a file. A file passes through the index's own
// instance a piece at a time, so it is never there whole.
import { LatticeError } from "../errors.js";
import { INDEX_HEADER_BYTES } from "../limits.js";
import type { Bytes, Opaque } from "../wasm/addresses.js";
import { FILE_PARTS, type FileParts, type MetricCode, Status } from "../wasm/exports.js";
import type { Memory } from "../wasm/memory.js";
import { randomSeed } from "../wasm/seed.js";
import { type IndexInstance, Storage } from "./storage.js";

/** A piece stays in the cache, and the longest record fits. */
const PIECE_BYTES = 2 ** 18;

export const create = (dimensions: number, bits: number, metric: MetricCode): Storage =>
  new Storage(({ exports, memory }) => memory.growKept(exports.createIndex, dimensions, bits, metric, randomSeed()));

function whyRefused(status: Status, detail: number, length: number): string {
  switch (status) {
    case Status.magic:
      return "these bytes do not start with E8VI, so they are no index";
    case Status.version:
      return `format version ${detail} is unknown; update this package`;
    case Status.shortHeader:
      return `truncated: ${length} bytes are less than a header`;
    case Status.header:
      return `the header is damaged at byte ${detail}`;
    case Status.size:
      return `truncated or damaged: the header calls for ${detail} bytes, but there are ${length}`;
    case Status.checksum:
      return "damaged: the checksum does not match";
    default:
      return "damaged: a number is not finite, or an id or a centre is out of range";
  }
}

function refuseIfFailed(status: Status, memory: Memory, file: Uint8Array): void {
  if (status !== Status.none)
    throw new LatticeError("INVALID_BYTES", whyRefused(status, memory.faultIndex, file.length));
}

/** Calls `take` with the place in the file of each piece of the records. Returns the memory that the pieces share. */
function eachPiece(memory: Memory, parts: FileParts, take: (piece: Bytes, at: number, length: number) => void): Bytes {
  const { recordsFrom, recordsTo, recordBytes, byteLength } = parts;
  const most = PIECE_BYTES - (PIECE_BYTES % recordBytes);
  const piece = memory.allocBytes(Math.min(most, byteLength));
  for (let at = recordsFrom; at < recordsTo; at += most) take(piece, at, Math.min(most, recordsTo - at));
  return piece;
}

const copyOf = (memory: Memory, bytes: Uint8Array): Bytes => memory.allocCopy(bytes) as number as Bytes;

function checkHeader({ exports, memory }: IndexInstance, file: Uint8Array): [FileParts, reader: Opaque] {
  const parts = memory.allocStruct(FILE_PARTS);
  const header = copyOf(memory, file.subarray(0, INDEX_HEADER_BYTES));
  refuseIfFailed(memory.call(exports.checkIndexFile, parts, header, file.length), memory, file);
  return [memory.readStruct(parts, FILE_PARTS), memory.claimScratch()];
}

export const open = (file: Uint8Array): Storage =>
  new Storage((instance) => {
    const { exports, memory } = instance;
    // The image must come first in memory, so its size is found before the reader that fills it is made.
    const [{ imageBytes }] = checkHeader(instance, file);
    memory.endCall();
    const image = memory.allocBytes(imageBytes);
    memory.keep();
    const [parts, reader] = checkHeader(instance, file);
    // Another thread may have changed a shared file meanwhile.
    if (parts.imageBytes !== imageBytes) refuseIfFailed(Status.checksum, memory, file);
    const directory = copyOf(memory, file.subarray(0, parts.recordsFrom));
    exports.startReading(reader, image, directory, parts.recordsFrom, randomSeed());
    eachPiece(memory, parts, (piece, at, length) => {
      memory.bytes(piece, length).set(file.subarray(at, at + length));
      exports.readRecords(reader, piece, length);
    });
    const rest = file.subarray(parts.recordsTo);
    refuseIfFailed(exports.finishReading(memory.report, reader, copyOf(memory, rest), rest.length), memory, file);
  });

export const write = (storage: Storage): Uint8Array<ArrayBuffer> =>
  storage.use(({ exports, memory }, image) => {
    const partsAddress = memory.allocStruct(FILE_PARTS);
    memory.call(exports.startWriting, partsAddress, image);
    const writer = memory.claimScratch();
    const parts = memory.readStruct(partsAddress, FILE_PARTS);
    const file = new Uint8Array(parts.byteLength);
    file.set(memory.bytes(parts.directory, parts.recordsFrom));
    const last = eachPiece(memory, parts, (piece, at, length) => {
      exports.writeRecords(writer, piece, length);
      file.set(memory.bytes(piece, length), at);
    });
    const restLength = parts.byteLength - parts.recordsTo;
    exports.finishWriting(writer, last, restLength);
    file.set(memory.bytes(last, restLength), parts.recordsTo);
    return file;
  });
