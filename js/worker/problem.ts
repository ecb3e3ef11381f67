// Errors as RFC 9457 problem details.
import { LatticeError, type LatticeErrorCode } from "coxeter-lattice";
import { TableError } from "../table/error.js";

const TITLES = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  500: "Internal Server Error",
} as const;

type Code =
  LatticeErrorCode | "UNAUTHORIZED" | "FORBIDDEN" | "NOT_FOUND" | "METHOD_NOT_ALLOWED" | "UNSUPPORTED_MEDIA_TYPE";

/** Every response has this. The API keeps no state and takes no cookies, so any page may call it. */
export const OPEN_HEADERS = { "access-control-allow-origin": "*" };

export function problem(status: keyof typeof TITLES, code: Code, detail: string, more: object = {}): Response {
  const body = JSON.stringify({ type: "about:blank", title: TITLES[status], status, code, detail, ...more });
  return new Response(body, { status, headers: { ...OPEN_HEADERS, "content-type": "application/problem+json" } });
}

export function problemFor(error: Error): Response {
  if (!(error instanceof LatticeError) || error.code === "INTERNAL" || error.code === "WASM_UNAVAILABLE") {
    console.error(error);
    return problem(500, "INTERNAL", "this is a bug in the service; please report it");
  }
  const { line, column, isRow } = (error instanceof TableError && error.place) || {};
  const place = line === undefined || isRow ? { index: error.index } : { line, column };
  return problem(error.code === "TOO_LARGE" ? 413 : 400, error.code, error.message, place);
}
