// Making an index's image, from nothing or from a file, and writing it to a file.
import { LatticeError } from "../errors.js";
import { type MetricCode, Status, WRITTEN_FILE } from "../wasm/exports.js";
import { indexModule } from "../wasm/modules.js";
import { randomSeed } from "../wasm/seed.js";
import { Storage } from "./storage.js";

export const create = (dimensions: number, bits: number, metric: MetricCode): Storage =>
  indexModule.use((instance) => {
    const { exports, memory } = instance;
    memory.call(exports.createIndex, dimensions, bits, metric, randomSeed());
    return new Storage(instance);
  });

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

export const open = (file: Uint8Array): Storage =>
  indexModule.use((instance) => {
    const { exports, memory } = instance;
    const { length } = file;
    const data = memory.allocBytes(length);
    memory.bytes(data, length).set(file);
    const status = memory.call(exports.openIndex, data, length, randomSeed());
    if (status !== Status.none) throw new LatticeError("INVALID_BYTES", whyRefused(status, memory.faultIndex, length));
    return new Storage(instance);
  });

/** Works on a copy of the image, so that the index's own instance does not keep the memory for the file. */
export const write = (storage: Storage): Uint8Array<ArrayBuffer> =>
  indexModule.use(({ exports, memory }) => {
    const written = memory.allocStruct(WRITTEN_FILE);
    const image = memory.allocCopy(storage.bytes);
    memory.call(exports.writeIndex, written, image);
    return memory.bytes(memory.claimScratch(), memory.readStruct(written, WRITTEN_FILE).byteLength).slice();
  });
