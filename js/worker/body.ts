import { badArgument, tooLarge } from "../table/error.js";
import { MAX_BODY } from "./limits.js";

export function refuseTruncated(): never {
  throw badArgument("the body was cut off");
}

/**
 * How long the rest of a refused body is discarded for. Hono's bodyLimit leaves it unread, and the
 * runtime then closes the connection under the next request that a proxy has sent down it.
 */
const DISCARD_MS = 250;

export async function discard(body: ReadableStream | null): Promise<void> {
  // The client may hang up first, which is harmless.
  await Promise.race([body?.pipeTo(new WritableStream()).catch(() => {}), scheduler.wait(DISCARD_MS)]);
}

/** Returns the request with its body read, or refuses once that is known to pass the limit. */
export async function withinLimit(request: Request): Promise<Request> {
  const { body } = request;
  if (!body) return request;
  const chunks: Uint8Array[] = [];
  const declared = Number(request.headers.get("content-length"));
  const reader = body.getReader();
  for (let size = 0; Math.max(size, declared) <= MAX_BODY; ) {
    const { done, value } = await reader.read().catch(refuseTruncated);
    if (done) return new Request(request, { body: new Blob(chunks) });
    chunks.push(value);
    size += value.length;
  }
  reader.releaseLock();
  await discard(body);
  throw tooLarge("the body may have 8 MiB; send several requests");
}
