// The forms of a request that are files: raw floats, .npy and text.
import { LatticeError } from "coxeter-lattice";
import { answerTo, openTask } from "../answer/answer.js";
import { BINARY } from "../answer/points.js";
import { ANSWER_OPTIONS, badArgument, type Fields, jobOf, SETTINGS, TABLE_OPTIONS } from "../answer/settings.js";
import { isNpy } from "../text/arrays/npy.js";
import { quote } from "../text/error.js";
import { previewOf } from "../text/layout/encoding.js";
import type { Log } from "../text/log.js";
import { sourceOf } from "../text/source.js";
import { MAX_NUMBERS, MAX_TEXT_NUMBERS } from "./limits.js";
import { respond, streamOf } from "./respond.js";
import { checkedDecoder, checkedLattice, fieldsOf } from "./settings.js";

export interface Upload {
  url: string;
  contentType: string;
  body: ArrayBuffer;
}

const TEXT_SETTINGS = [...SETTINGS, ...TABLE_OPTIONS, ...ANSWER_OPTIONS];
export const ALL_FILE_SETTINGS = [...TEXT_SETTINGS, "dtype"];
/** So many bytes tell text from floats. */
const SNIFFED_BYTES = 4096;
/** Clients refuse long headers. */
const MAX_LABELS_LISTED = 100;

function nearestRaw(fields: Fields, body: ArrayBuffer): Response {
  const { dtype = "float64" } = fields;
  if (dtype !== "float64" && dtype !== "float32")
    throw badArgument(`dtype must be float64 or float32, not ${quote(`${dtype}`)}`);
  const Floats = dtype === "float64" ? Float64Array : Float32Array;
  const size = Floats.BYTES_PER_ELEMENT;
  const lattice = checkedLattice(fields, body.byteLength / size);
  const isWhole = (bytesEach: number): boolean => body.byteLength % (bytesEach * lattice.width) === 0;
  if (!isWhole(size)) {
    const rule = `the body must be ${dtype}s of ${size} bytes, and a multiple of ${lattice.width} of them`;
    const advice = isWhole(4) ? "; if they are float32s, set dtype to float32" : "";
    if (advice || body.byteLength % size !== 0)
      throw new LatticeError("INVALID_LENGTH", `${rule}, but it has ${body.byteLength} bytes${advice}`);
  }
  const ys = new Floats(body);
  return respond(lattice.nearestBatch(ys, new Floats(ys.length)).buffer, BINARY);
}

/** Says how the text was read. No header holds any of the user's text. */
function headersFor(
  { skipped, notices }: Log,
  headerLine: number | undefined,
  labelColumns: number[],
): Record<string, string> {
  const listed = labelColumns.slice(0, MAX_LABELS_LISTED).map((column) => column + 1);
  const all = {
    "skipped-lines": skipped,
    "header-line": headerLine,
    "label-columns": listed.join(", "),
    notice: notices.text,
  };
  const headers = Object.entries(all).flatMap(([name, value]) =>
    value === undefined || value === "" ? [] : [[name, `${value}`]],
  );
  return { ...Object.fromEntries(headers), "access-control-expose-headers": Object.keys(all).join(", ") };
}

function nearestFile(fields: Fields, bytes: Uint8Array): Response {
  const decoder = checkedDecoder(fields, 0);
  const task = openTask(sourceOf(bytes), jobOf(fields, decoder), {
    maxNumbers: isNpy(bytes) ? MAX_NUMBERS : MAX_TEXT_NUMBERS,
    onVectors: (count) => checkedDecoder(fields, count * decoder.shape.width),
  });
  const { type, pieces, labelColumns } = answerTo(task);
  if (type === BINARY) return respond(pieces.next().value.buffer, BINARY);
  const headers = headersFor(task.log, task.input.layout.header?.line, labelColumns);
  return respond(streamOf(pieces), `${type}; charset=utf-8`, headers);
}

/** Whether the last byte of each float of this size, less its sign, is that of a number of everyday size. */
const hasExponents = (bytes: Uint8Array, size: number): boolean =>
  bytes.length % size === 0 &&
  bytes.subarray(0, SNIFFED_BYTES).every((byte, i) => i % size < size - 1 || Math.abs((byte & 0x7f) - 0x40) <= 4);

/** Other floats soon have a control character, and are not words and numbers between delimiters. */
function isText(bytes: Uint8Array): boolean {
  if (hasExponents(bytes, 8) || hasExponents(bytes, 4)) return false;
  const start = previewOf(bytes, undefined, SNIFFED_BYTES);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
  if (/[\0-\b\x0e-\x19\x1b-\x1f]/.test(start)) return false;
  if (bytes.length > SNIFFED_BYTES && /[a-z]{8}/i.test(start)) return true;
  return /\d[%"]?[\s,;|]+[-+−."\s]*\d|(?:^|\n)[-+]?\d[\d.]*\r?\n|(?:[,;\t]"?[\w .]+"?){8}/.test(start);
}

/** Many upload tools send this type for any file, so the bytes say what it is. */
export function nearestBinary(upload: Upload): Response {
  const { url, body } = upload;
  const bytes = new Uint8Array(body);
  if (!isNpy(bytes))
    return isText(bytes) ? nearestText(upload) : nearestRaw(fieldsOf(url, [...SETTINGS, "dtype"]), body);
  const fields = fieldsOf(url, [...SETTINGS, "dtype", ...ANSWER_OPTIONS]);
  if (fields.dtype !== undefined) throw badArgument("dtype is for raw floats; a .npy file names its own");
  return nearestFile(fields, bytes);
}

export function nearestText({ url, contentType, body }: Upload): Response {
  const fields = fieldsOf(url, TEXT_SETTINGS);
  const bytes = new Uint8Array(body);
  if (isNpy(bytes)) throw badArgument(`this is a .npy file; send it as ${BINARY}`);
  fields.charset ??= /;\s*charset\s*=\s*"?([^";]+)/i.exec(contentType)?.[1];
  return nearestFile(fields, bytes);
}
