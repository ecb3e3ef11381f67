// The forms of a request that are files: raw float64s, .npy and text.
import { LatticeError } from "coxeter-lattice";
import { decodeText } from "../text/encoding.js";
import { quote } from "../text/error.js";
import type { TableOptions } from "../text/layout.js";
import { isNpy, readNpy, writeNpy } from "../text/npy.js";
import { readVectors, type Table, withPlaces } from "../text/read.js";
import { writeCsv } from "../text/write.js";
import { MAX_NUMBERS, MAX_TEXT_NUMBERS } from "./limits.js";
import { OPEN_HEADERS } from "./problem.js";
import { badArgument, decoderOf, type Fields, fieldsOf, SETTINGS } from "./settings.js";

const BINARY = "application/octet-stream";
const TABLE_SETTINGS = [...SETTINGS, "columns", "header"];
/** Clients refuse long headers. */
const MAX_LABELS_LISTED = 100;
const encoder = new TextEncoder();

function respond(body: ArrayBuffer | ReadableStream, type: string, headers: Record<string, string> = {}): Response {
  return new Response(body, { headers: { ...OPEN_HEADERS, "content-type": type, ...headers } });
}

/** Makes each piece only when the client is ready for it. */
export const streamOf = (pieces: Iterator<string>): ReadableStream<Uint8Array> =>
  new ReadableStream({
    pull(controller): void {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(encoder.encode(value));
    },
  });

export function nearestBinary(url: string, body: ArrayBuffer): Response {
  const fields = fieldsOf(url, SETTINGS);
  const bytes = new Uint8Array(body);
  if (isNpy(bytes)) {
    const { shape, values } = readNpy(bytes, decoderOf(fields, 0), MAX_NUMBERS);
    decoderOf(fields, values.length).nearestBatch(values, values);
    return respond(writeNpy({ shape, values }).buffer, BINARY);
  }
  const lattice = decoderOf(fields, body.byteLength / 8);
  if (body.byteLength % 8 !== 0) {
    throw new LatticeError(
      "INVALID_LENGTH",
      `the body must be float64s, so a multiple of 8 bytes, not ${body.byteLength}`,
    );
  }
  return respond(lattice.nearestBatch(new Float64Array(body)).buffer, BINARY);
}

function tableOptionsOf({ columns, header }: Fields): TableOptions {
  if (columns === "") throw badArgument("columns is empty; give names or positions, such as x,y,z or 2-4");
  if (header !== undefined && !/^(?:true|false|yes|no|1|0)$/i.test(`${header}`))
    throw badArgument(`header must be true or false, not ${quote(`${header}`)}`);
  return {
    columns: columns as string | undefined,
    header: header === undefined ? undefined : /^[ty1]/i.test(`${header}`),
  };
}

/** Says how the text was read. No header holds any of the user's text. */
function headersFor({ skipped, header, labels, notice }: Table): Record<string, string> {
  const listed = labels.slice(0, MAX_LABELS_LISTED).map(({ column }) => column);
  const all = { "skipped-lines": skipped, "header-line": header, "label-columns": listed.join(", "), notice };
  const headers = Object.entries(all).flatMap(([name, value]) =>
    value === undefined || value === "" ? [] : [[name, `${value}`]],
  );
  return { ...Object.fromEntries(headers), "access-control-expose-headers": Object.keys(all).join(", ") };
}

export function nearestText(url: string, body: ArrayBuffer): Response {
  const fields = fieldsOf(url, TABLE_SETTINGS);
  const bytes = new Uint8Array(body);
  if (isNpy(bytes)) throw badArgument(`this is a .npy file; send it as ${BINARY}`);
  const table = readVectors(decodeText(bytes), decoderOf(fields, 0), MAX_TEXT_NUMBERS, tableOptionsOf(fields));
  const lattice = decoderOf(fields, table.values.length);
  const points = withPlaces(table, (ys) => lattice.nearestBatch(ys, ys));
  return respond(streamOf(writeCsv(points, lattice.width, table.labels)), "text/csv; charset=utf-8", headersFor(table));
}
