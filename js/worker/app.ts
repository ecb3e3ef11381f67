// The HTTP routes.
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import { BINARY } from "../table/array-table.js";
import { badArgument } from "../table/error.js";
import { decoderOf, type Fields, numberOrText } from "../table/settings.js";
import { checkAccess } from "./access.js";
import { discard, refuseTruncated, withinLimit } from "./body.js";
import { nearestFile } from "./files.js";
import { nearestForm } from "./form.js";
import { answer, answerNeighbors, jsonRequestIn, nearestJson, parseBody, WITH_Y } from "./json.js";
import { MAX_BODY } from "./limits.js";
import { NEIGHBOR_SETTINGS } from "./neighbors.js";
import { OPENAPI } from "./openapi.js";
import { problem, problemFor } from "./problem.js";
import { JSON_TYPE, respondJson } from "./respond.js";
import { fieldsOf } from "./settings.js";

/** What `fetch` gives a string, unless it is told otherwise. */
const PLAIN_TYPE = "text/plain";
const NEIGHBORS_WITH_Y = [...NEIGHBOR_SETTINGS, "y"];

const LINES_TYPE = "application/x-ndjson";
const FORM_TYPE = "multipart/form-data";
/** The last is the type that Windows gives to a CSV. */
const FILE_TYPES = [
  BINARY,
  "text/csv",
  PLAIN_TYPE,
  "text/tab-separated-values",
  LINES_TYPE,
  "application/vnd.ms-excel",
];

const mediaTypeOf = (request: Request): string =>
  request.headers.get("content-type")?.split(";")[0]?.trim().toLowerCase() ?? "";

async function postNearest(request: Request): Promise<Response> {
  const type = mediaTypeOf(request);
  if (type === JSON_TYPE) return nearestJson(request.url, await request.text().catch(refuseTruncated));
  // The body is read in any case, or the connection could not be used again.
  const body = await request.arrayBuffer().catch(refuseTruncated);
  const upload = { url: request.url, contentType: request.headers.get("content-type") ?? "", body };
  if (type === FORM_TYPE) return nearestForm(upload);
  if (FILE_TYPES.includes(type)) {
    const json = type === LINES_TYPE ? undefined : jsonRequestIn(new Uint8Array(body));
    return json ? nearestJson(request.url, json) : nearestFile(upload);
  }
  const types = [JSON_TYPE, ...FILE_TYPES, FORM_TYPE].join(", ");
  return problem(415, "UNSUPPORTED_MEDIA_TYPE", `set Content-Type to one of ${types}`);
}

async function postNeighbors(request: Request): Promise<Response> {
  // The body is read in any case, as above.
  const text = new TextDecoder().decode(await request.arrayBuffer().catch(refuseTruncated));
  if (![JSON_TYPE, PLAIN_TYPE].includes(mediaTypeOf(request)))
    return problem(415, "UNSUPPORTED_MEDIA_TYPE", `set Content-Type to ${JSON_TYPE}`);
  return respondJson(answerNeighbors(fieldsOf(request.url, NEIGHBORS_WITH_Y, parseBody(text))));
}

/** The fields of a query that has a vector, y. */
function queryWithY({ req }: Context, known: string[]): Fields {
  const fields = fieldsOf(req.url, known);
  if (typeof fields.y !== "string") throw badArgument("y is missing; give it as numbers with commas between them");
  // A query turns the + of an exponent into a space.
  const y = fields.y
    .replace(/(?<=e) /gi, "+")
    .split(",")
    .map(numberOrText);
  return { ...fields, y };
}

function getLattice({ req }: Context): Response {
  const fields = fieldsOf(req.url, ["lattice", "n", "m", "coordinates", "scale"]);
  const { n, m, width, volume, minSquaredNorm, kissingNumber } = decoderOf(fields).lattice;
  return respondJson(JSON.stringify({ n, m, width, volume, minSquaredNorm, kissingNumber }));
}

async function refuseEncoded(request: Request): Promise<Response> {
  await discard(request.body);
  const response = problem(415, "UNSUPPORTED_MEDIA_TYPE", "send the body uncompressed, with no Content-Encoding");
  response.headers.set("accept-encoding", "identity");
  return response;
}

function postWithinLimit(
  { req: { raw: request } }: Context,
  handle: (request: Request) => Promise<Response>,
): Promise<Response> {
  if (!/^(?:identity)?$/i.test(request.headers.get("content-encoding") ?? "")) return refuseEncoded(request);
  // The runtime enforces a declared length, so a body that declares a small one need not be counted.
  if (Number(request.headers.get("content-length") ?? Infinity) <= MAX_BODY) return handle(request);
  return withinLimit(request).then(handle);
}

/** Outside the API, a browser gets the site's page for a wrong address. */
async function notFound({ req, env }: Context): Promise<Response> {
  const site: Fetcher | undefined = env?.SITE;
  if (!site || req.path.startsWith("/v1/") || !req.header("accept")?.includes("text/html"))
    return problem(404, "NOT_FOUND", "there is nothing here; /openapi.json lists the routes");
  const { body } = await site.fetch(new URL("/404", req.url));
  return new Response(body, { status: 404, headers: { "content-type": "text/html; charset=utf-8" } });
}

function noRoute(context: Context): Response | Promise<Response> {
  const { req } = context;
  const methods = app.routes.filter(({ path }) => path === req.path).map(({ method }) => method);
  if (methods.length === 0) return notFound(context);
  const response = problem(405, "METHOD_NOT_ALLOWED", `use ${methods.join(" or ")}`);
  response.headers.set("allow", [...methods, "HEAD", "OPTIONS"].sort().join(", "));
  return response;
}

// A preflight carries no token, so it comes first.
export const app: Hono = new Hono()
  .options("*", cors({ allowMethods: ["GET", "POST"], maxAge: 86400 }))
  .use("/v1/*", checkAccess)
  .get("/v1/nearest", (context) => respondJson(answer(queryWithY(context, WITH_Y))))
  .post("/v1/nearest", (context) => postWithinLimit(context, postNearest))
  .get("/v1/neighbors", (context) => respondJson(answerNeighbors(queryWithY(context, NEIGHBORS_WITH_Y))))
  .post("/v1/neighbors", (context) => postWithinLimit(context, postNeighbors))
  .get("/v1/lattice", getLattice)
  .get("/openapi.json", () => respondJson(JSON.stringify(OPENAPI)))
  .notFound(noRoute)
  .onError(problemFor);
