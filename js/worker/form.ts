// A file sent in a form, as by a browser or `curl -F`.
//
// The runtime's own parser will not do: it needs quotes around a part's name, and takes a part with no filename for UTF-8.
import { getMultipartBoundary, type MultipartPart, parseMultipart } from "@remix-run/multipart-parser";
import { BINARY } from "../table/array-table.js";
import { badArgument } from "../table/error.js";
import { FILE_SETTINGS, nearestFile, type Upload } from "./files.js";
import { jsonRequestIn, nearestJson } from "./json.js";
import { MAX_BODY } from "./limits.js";

/** More can only be a mistake. */
const MAX_PARTS = 32;

function partsOf({ contentType, body }: Upload): MultipartPart[] {
  const parts: MultipartPart[] = [];
  try {
    const options = { boundary: getMultipartBoundary(contentType) ?? "", maxFileSize: MAX_BODY };
    for (const part of parseMultipart(new Uint8Array(body), options)) {
      // A browser sends even the fields that were left empty.
      if (part.size > 0 || part.filename) parts.push(part);
      if (parts.length > MAX_PARTS) break;
    }
  } catch {
    throw badArgument("the body is not multipart/form-data with the boundary that its Content-Type names");
  }
  if (parts.length > MAX_PARTS) throw badArgument(`a form may have ${MAX_PARTS} fields`);
  return parts;
}

const isSetting = ({ name = "", filename }: MultipartPart): boolean => !filename && FILE_SETTINGS.includes(name);

/** The form's other fields are settings, as if they were in the query. */
export function nearestForm(form: Upload): Response {
  const parts = partsOf(form);
  const [file, ...others] = parts.filter((part) => !isSetting(part));
  if (file === undefined || others.length > 0)
    throw badArgument(`a form must have one file, and any of the fields ${FILE_SETTINGS.join(", ")}`);
  const url = new URL(form.url);
  for (const { name = "", text } of parts.filter(isSetting)) url.searchParams.append(name, text);

  const contentType = file.headers["content-type"] ?? (file.filename ? BINARY : "text/plain");
  const json = jsonRequestIn(file.bytes);
  return json ? nearestJson(url.href, json) : nearestFile({ url: url.href, contentType, body: file.arrayBuffer });
}
