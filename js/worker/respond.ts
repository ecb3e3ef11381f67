// Answers as HTTP responses.
import { OPEN_HEADERS } from "./problem.js";

export const JSON_TYPE = "application/json";
const JSON_INIT = { headers: new Headers({ ...OPEN_HEADERS, "content-type": JSON_TYPE }) };
const encoder = new TextEncoder();

/** Makes each piece only when the client is ready for it. */
export const streamOf = (pieces: Iterator<string | Uint8Array>): ReadableStream<Uint8Array> =>
  new ReadableStream({
    pull(controller): void {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? encoder.encode(value) : value);
    },
  });

export const respond = (
  body: ArrayBuffer | ReadableStream,
  type: string,
  headers: Record<string, string> = {},
): Response => new Response(body, { headers: { ...OPEN_HEADERS, "content-type": type, ...headers } });

export const respondJson = (json: string | Iterator<string>): Response =>
  new Response(typeof json === "string" ? json : streamOf(json), JSON_INIT);
