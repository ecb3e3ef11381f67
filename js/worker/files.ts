// The forms of a request that are files: raw floats, .npy and text.
import { LatticeError } from "coxeter-lattice";
import { answerWhole } from "../table/answer.js";
import { BINARY } from "../table/array-table.js";
import { badArgument, quote, TableError, tooLarge } from "../table/error.js";
import { isNpy } from "../table/npy.js";
import type { Report } from "../table/output.js";
import { ANSWER_OPTIONS, type Fields, jobOf, SETTINGS, TABLE_OPTIONS } from "../table/settings.js";
import { MAX_ANSWER, MAX_NUMBERS, MAX_TEXT_NUMBERS } from "./limits.js";
import { respond, streamOf } from "./respond.js";
import { checkedDecoder, fieldsOf, latticeForBatch } from "./settings.js";

export interface Upload {
  url: string;
  contentType: string;
  body: ArrayBuffer;
}

export const FILE_SETTINGS = [...SETTINGS, ...TABLE_OPTIONS, ...ANSWER_OPTIONS, "dtype"];
/** Clients refuse long headers. */
const MAX_LABELS_LISTED = 100;

function nearestRaw({ url, body }: Upload): Response {
  const fields = fieldsOf(url, [...SETTINGS, "dtype"]);
  const { dtype } = fields;
  if (dtype !== "float64" && dtype !== "float32")
    throw badArgument(`dtype must be float64 or float32, not ${quote(`${dtype}`)}`);
  if (isNpy(new Uint8Array(body))) throw badArgument("dtype is for raw floats; a .npy file names its own");
  const Floats = dtype === "float64" ? Float64Array : Float32Array;
  const size = Floats.BYTES_PER_ELEMENT;
  if (body.byteLength % size !== 0)
    throw new LatticeError("INVALID_LENGTH", `a ${dtype} has ${size} bytes, but the body has ${body.byteLength}`);
  const ys = new Floats(body);
  return respond(latticeForBatch(fields, ys).nearestBatch(ys, new Floats(ys.length)).buffer, BINARY);
}

/** Says how the text was read. No header holds any of the user's text. */
function headersFor({ skippedCount, gapCount, headerLine, labelColumns, notices }: Report): Record<string, string> {
  const all = {
    "skipped-lines": skippedCount + gapCount + Number(headerLine !== undefined),
    "header-line": headerLine ?? "",
    "label-columns": Array.from(labelColumns.slice(0, MAX_LABELS_LISTED), (column) => column + 1).join(", "),
    notice: notices.join(". "),
  };
  const headers = Object.entries(all).flatMap(([name, value]) => (value === "" ? [] : [[name, `${value}`]]));
  return { ...Object.fromEntries(headers), "access-control-expose-headers": Object.keys(all).join(", ") };
}

function nearestTable(fields: Fields, bytes: Uint8Array): Response {
  const decoder = checkedDecoder(fields, 0);
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  let size = 0;
  const report = answerWhole(bytes, jobOf(fields, decoder), {
    maxNumbers: MAX_TEXT_NUMBERS,
    maxArrayNumbers: MAX_NUMBERS,
    onArray: ({ length }) => checkedDecoder(fields, length),
    onBatch: (_, rowCount) => checkedDecoder(fields, rowCount * decoder.shape.width),
    write(piece): void {
      const encoded = typeof piece === "string" ? encoder.encode(piece) : piece;
      size += encoded.length;
      if (size > MAX_ANSWER)
        throw tooLarge("an answer may have 32 MiB; send several requests, or ask for fewer columns");
      if (encoded.length > 0) pieces.push(encoded);
    },
  });
  if (report.byteOrderMark) pieces.unshift(encoder.encode(report.byteOrderMark));
  const body = streamOf(pieces.values());
  return report.type === BINARY
    ? respond(body, BINARY)
    : respond(body, `${report.type}; charset=utf-8`, headersFor(report));
}

/** Many upload tools send any file as application/octet-stream, so only `dtype` says that it is raw floats. */
export function nearestFile(upload: Upload): Response {
  const { url, contentType, body } = upload;
  const fields = fieldsOf(url, FILE_SETTINGS);
  const isBinary = contentType.toLowerCase().startsWith(BINARY);
  if (fields.dtype !== undefined) {
    if (!isBinary) throw badArgument(`dtype is for raw floats; send those as ${BINARY}`);
    return nearestRaw(upload);
  }
  const bytes = new Uint8Array(body);
  if (isNpy(bytes)) return nearestTable(fields, bytes);
  fields.charset ??= /;\s*charset\s*=\s*"?([^";]+)/i.exec(contentType)?.[1];
  try {
    return nearestTable(fields, bytes);
  } catch (error) {
    if (!(isBinary && error instanceof TableError)) throw error;
    throw new TableError(
      error.code,
      error.place,
      `with no dtype for raw floats, this was read as text: ${error.reason}`,
      error.cure,
    );
  }
}
