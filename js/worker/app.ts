// The HTTP routes.
import { LatticeError } from "coxeter-lattice";
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import { decodeText } from "../text/encoding.js";
import { readVectors, withPlaces } from "../text/read.js";
import { writeRows } from "../text/write.js";
import { cutOff, withinLimit } from "./body.js";
import { answer, parseBody } from "./json.js";
import { MAX_BODY, MAX_TEXT_NUMBERS } from "./limits.js";
import { OPENAPI } from "./openapi.js";
import { OPEN_HEADERS, problem, problemFor } from "./problem.js";
import { badArgument, decoderOf, fieldsOf, latticeOf, numberOrText, SETTINGS } from "./settings.js";

const JSON_TYPE = "application/json";
const WITH_Y = [...SETTINGS, "y"];
const encoder = new TextEncoder();

function respond(body: ArrayBuffer | ReadableStream, type: string, headers: Record<string, string> = {}): Response {
  return new Response(body, { headers: { ...OPEN_HEADERS, "content-type": type, ...headers } });
}

/** Makes each piece only when the client is ready for it. */
const streamOf = (pieces: Iterator<string>): ReadableStream<Uint8Array> =>
  new ReadableStream({
    pull(controller): void {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(encoder.encode(value));
    },
  });

const JSON_INIT = { headers: new Headers({ ...OPEN_HEADERS, "content-type": JSON_TYPE }) };

const respondJson = (json: string | Iterator<string>): Response =>
  new Response(typeof json === "string" ? json : streamOf(json), JSON_INIT);

function nearestBinary(url: string, body: ArrayBuffer): Response {
  const lattice = decoderOf(fieldsOf(url, SETTINGS), body.byteLength / 8);
  if (body.byteLength % 8 !== 0) {
    throw new LatticeError(
      "INVALID_LENGTH",
      `the body must be float64s, so a multiple of 8 bytes, not ${body.byteLength}`,
    );
  }
  return respond(lattice.nearestBatch(new Float64Array(body)).buffer, "application/octet-stream");
}

function* csvOf(points: Float64Array, width: number): Generator<string> {
  yield* writeRows(points, width, "\n");
  yield "\n";
}

function nearestText(url: string, body: ArrayBuffer): Response {
  const fields = fieldsOf(url, SETTINGS);
  const table = readVectors(decodeText(new Uint8Array(body)), decoderOf(fields, 0), MAX_TEXT_NUMBERS);
  const lattice = decoderOf(fields, table.values.length);
  const points = withPlaces(table, (ys) => lattice.nearestBatch(ys, ys));
  const headers = { "skipped-lines": `${table.skipped}`, "access-control-expose-headers": "skipped-lines" };
  return respond(streamOf(csvOf(points, lattice.width)), "text/csv; charset=utf-8", headers);
}

const BY_MEDIA_TYPE = new Map([
  ["application/octet-stream", nearestBinary],
  ["text/csv", nearestText],
  ["text/plain", nearestText],
  ["text/tab-separated-values", nearestText],
]);

async function postNearest(request: Request): Promise<Response> {
  const type = request.headers.get("content-type")?.split(";")[0]?.trim().toLowerCase() ?? "";
  if (type === JSON_TYPE) {
    return respondJson(answer(fieldsOf(request.url, WITH_Y, parseBody(await request.text().catch(cutOff)))));
  }
  // The body is read in any case, or the connection could not be used again.
  const body = await request.arrayBuffer().catch(cutOff);
  const handle = BY_MEDIA_TYPE.get(type);
  if (handle) return handle(request.url, body);
  const types = [JSON_TYPE, ...BY_MEDIA_TYPE.keys()].join(", ");
  return problem(415, "UNSUPPORTED_MEDIA_TYPE", `set Content-Type to one of ${types}`);
}

function getNearest({ req }: Context): Response {
  const fields = fieldsOf(req.url, WITH_Y);
  if (typeof fields.y !== "string") throw badArgument("y is missing; give it as numbers with commas between them");
  // A query turns the + of an exponent into a space.
  const y = fields.y
    .replace(/(?<=e) /gi, "+")
    .split(",")
    .map(numberOrText);
  return respondJson(answer({ ...fields, y }));
}

function getLattice({ req }: Context): Response {
  const fields = fieldsOf(req.url, ["name", "n", "m", "coordinates", "scale"]);
  const { n, m, width, volume, minSquaredNorm, kissingNumber } = latticeOf({ ...fields, lattice: fields.name });
  return respondJson(JSON.stringify({ n, m, width, volume, minSquaredNorm, kissingNumber }));
}

function postWithinLimit({ req: { raw: request } }: Context): Promise<Response> {
  // The runtime holds a body to its declared length, so one that fits need not be counted.
  if (Number(request.headers.get("content-length") ?? Infinity) <= MAX_BODY) return postNearest(request);
  return withinLimit(request).then(postNearest);
}

function noRoute({ req }: Context): Response {
  const methods = app.routes.filter(({ path }) => path === req.path).map(({ method }) => method);
  if (methods.length === 0) return problem(404, "NOT_FOUND", "there is nothing here; /openapi.json lists the routes");
  const response = problem(405, "METHOD_NOT_ALLOWED", `use ${methods.join(" or ")}`);
  response.headers.set("allow", methods.join(", "));
  return response;
}

// Each request matches one handler and no middleware, which is Hono's fast path.
export const app: Hono = new Hono()
  .options("*", cors({ allowMethods: ["GET", "POST"], maxAge: 86400 }))
  .get("/v1/nearest", getNearest)
  .post("/v1/nearest", postWithinLimit)
  .get("/v1/lattice", getLattice)
  .get("/openapi.json", () => respondJson(JSON.stringify(OPENAPI)))
  .notFound(noRoute)
  .onError(problemFor);
