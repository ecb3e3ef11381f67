// The forms of a request that are files: raw floats, .npy and text.
import { LatticeError } from "coxeter-lattice";
import { quote } from "../text/error.js";
import { isNpy, readNpy, writeNpy } from "../text/npy.js";
import type { TableOptions } from "../text/options.js";
import { readFile, type Table, withPlaces } from "../text/read.js";
import { writeCsv } from "../text/write.js";
import { MAX_NUMBERS, MAX_TEXT_NUMBERS } from "./limits.js";
import { OPEN_HEADERS } from "./problem.js";
import { badArgument, decoderOf, type Fields, fieldsOf, SETTINGS } from "./settings.js";

const BINARY = "application/octet-stream";
const BINARY_SETTINGS = [...SETTINGS, "dtype"];
const TABLE_SETTINGS = [...SETTINGS, "columns", "header", "skip", "comments"];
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

function nearestRaw(fields: Fields, body: ArrayBuffer): Response {
  const { dtype = "float64" } = fields;
  if (dtype !== "float64" && dtype !== "float32")
    throw badArgument(`dtype must be float64 or float32, not ${quote(`${dtype}`)}`);
  const Floats = dtype === "float64" ? Float64Array : Float32Array;
  const size = Floats.BYTES_PER_ELEMENT;
  const lattice = decoderOf(fields, body.byteLength / size);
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

export function nearestBinary({ url }: Request, body: ArrayBuffer): Response {
  const fields = fieldsOf(url, BINARY_SETTINGS);
  const bytes = new Uint8Array(body);
  if (!isNpy(bytes)) return nearestRaw(fields, body);
  if (fields.dtype !== undefined) throw badArgument("dtype is for raw floats; a .npy file names its own");
  const { shape, values } = readNpy(bytes, decoderOf(fields, 0), MAX_NUMBERS);
  decoderOf(fields, values.length).nearestBatch(values, values);
  return respond(writeNpy({ shape, values }).buffer, BINARY);
}

function booleanOf(fields: Fields, name: string): boolean | undefined {
  if (fields[name] === undefined) return undefined;
  const text = `${fields[name]}`;
  if (!/^(?:true|false|yes|no|1|0)$/i.test(text))
    throw badArgument(`${name} must be true or false, not ${quote(text)}`);
  return /^[ty1]/i.test(text);
}

function tableOptionsOf(fields: Fields, contentType: string): TableOptions {
  const { columns, skip = "0" } = fields as { columns?: string; skip?: string };
  if (columns === "") throw badArgument("columns is empty; give names or positions, such as x,y,z or 2-4");
  if (!/^\d{1,9}$/.test(skip)) throw badArgument(`skip must be a number of lines, 0 or more, not ${quote(skip)}`);
  return {
    columns,
    header: booleanOf(fields, "header"),
    skip: Number(skip),
    comments: booleanOf(fields, "comments"),
    charset: /;\s*charset\s*=\s*"?([^";]+)/i.exec(contentType)?.[1],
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

export function nearestText({ url, headers }: Request, body: ArrayBuffer): Response {
  const fields = fieldsOf(url, TABLE_SETTINGS);
  const bytes = new Uint8Array(body);
  if (isNpy(bytes)) throw badArgument(`this is a .npy file; send it as ${BINARY}`);
  const options = tableOptionsOf(fields, headers.get("content-type") ?? "");
  const table = readFile(bytes, decoderOf(fields, 0), MAX_TEXT_NUMBERS, options);
  const lattice = decoderOf(fields, table.values.length);
  const points = withPlaces(table, (ys) => lattice.nearestBatch(ys, ys));
  return respond(streamOf(writeCsv(points, lattice.width, table.labels)), "text/csv; charset=utf-8", headersFor(table));
}
