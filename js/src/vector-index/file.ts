// The bytes of an index, which docs/format.md defines.
import { LatticeError } from "../errors.js";
import { crc32 } from "./crc32.js";
import {
  HELD,
  MAX_DIMENSIONS,
  METRICS,
  type Mean,
  mostVectors,
  recordBytes,
  type Settings,
  type Store,
} from "./store.js";

const MAGIC = "E8VI";
const VERSION = 1;
const HEADER_SIZE = 16;
const MAX_MEANS = 32;

function sizeOf(settings: Settings, size: number, means: number): number {
  const vector = 4 * settings.dimensions;
  return HEADER_SIZE + means * (4 + vector) + size * (means === 0 ? vector : recordBytes(settings)) + 4;
}

export function write({ settings, size, held, means, records }: Store): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(sizeOf(settings, size, means.length));
  const view = new DataView(bytes.buffer);
  const end = bytes.length - 4;
  bytes.set([
    ...Array.from(MAGIC, (letter) => letter.charCodeAt(0)),
    VERSION,
    settings.bits,
    METRICS.indexOf(settings.metric),
    means.length,
  ]);
  view.setUint32(8, settings.dimensions, true);
  view.setUint32(12, size, true);
  let at = HEADER_SIZE;
  const put = (values: Float32Array): void => {
    for (let i = 0; i < values.length; i++, at += 4) view.setFloat32(at, values[i] as number, true);
  };
  for (const { start, values } of means) {
    view.setUint32(at, start, true);
    at += 4;
    put(values);
  }
  put(held.subarray(0, size * settings.dimensions));
  bytes.set(records.subarray(0, end - at), at);
  view.setUint32(end, crc32(bytes.subarray(0, end)), true);
  return bytes;
}

function refuse(cause: string): never {
  throw new LatticeError("INVALID_BYTES", cause);
}

/** Checks the header, the size and the checksum. */
function headerOf(bytes: Uint8Array, view: DataView): { settings: Settings; size: number; meanCount: number } {
  const [version = VERSION, bits, code = 0, meanCount = 0] = bytes.subarray(4, 8);
  if (!MAGIC.startsWith(String.fromCharCode(...bytes.subarray(0, 4))))
    refuse(`these bytes do not start with ${MAGIC}, so they are no index`);
  if (version !== VERSION) refuse(`format version ${version} is unknown; update this package`);
  if (bytes.length < HEADER_SIZE)
    refuse(`truncated: the header alone has ${HEADER_SIZE} bytes, but there are ${bytes.length}`);
  const dimensions = view.getUint32(8, true);
  const size = view.getUint32(12, true);
  const metric = METRICS[code];
  if (dimensions < 1 || dimensions > MAX_DIMENSIONS || (bits !== 1 && bits !== 2) || !metric)
    refuse("the header is damaged");
  const settings: Settings = { dimensions, bits, metric };
  if (meanCount > MAX_MEANS || (meanCount === 0) !== size < HELD || size > mostVectors(settings))
    refuse("the header is damaged");
  const end = sizeOf(settings, size, meanCount) - 4;
  if (bytes.length !== end + 4)
    refuse(`truncated or damaged: the header calls for ${end + 4} bytes, but there are ${bytes.length}`);
  if (crc32(bytes.subarray(0, end)) !== view.getUint32(end, true)) refuse("damaged: the checksum does not match");
  return { settings, size, meanCount };
}

export function read(bytes: Uint8Array): Store {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length - 4;
  const { settings, size, meanCount } = headerOf(bytes, view);
  const floatAt = (at: number): number => {
    const value = view.getFloat32(at, true);
    return Number.isFinite(value) ? value : refuse(`damaged: the number at byte ${at} is not finite`);
  };
  const floatsAt = (at: number, length: number): Float32Array =>
    new Float32Array(length).map((_, i) => floatAt(at + 4 * i));
  const means: Mean[] = [];
  let at = HEADER_SIZE;
  for (; means.length < meanCount; at += 4 + 4 * settings.dimensions) {
    const start = view.getUint32(at, true);
    const last = means.at(-1);
    if (start >= size || (last ? start <= last.start : start > 0))
      refuse(`damaged: the mean at byte ${at} is out of order`);
    means.push({ start, values: floatsAt(at + 4, settings.dimensions) });
  }
  const held = floatsAt(at, meanCount === 0 ? size * settings.dimensions : 0);
  at += held.byteLength;
  const each = recordBytes(settings);
  for (let next = at + each; settings.metric !== "cosine" && next <= end; next += each) {
    floatAt(next - 8);
    floatAt(next - 4);
  }
  // Unlike slice, this copies a Node Buffer too.
  return { settings, size, held, means, records: new Uint8Array(bytes.subarray(at, end)) };
}
