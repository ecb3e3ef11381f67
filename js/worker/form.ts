// A file sent in a form, as by a browser or `curl -F`.
//
// The runtime's own parser will not do: it needs quotes around a part's name, and takes a part with no filename for UTF-8.
import { getMultipartBoundary, type MultipartPart, parseMultipart } from "@remix-run/multipart-parser";
import { BINARY } from "../answer/points.js";
import { badArgument } from "../answer/settings.js";
import { isNpy } from "../text/arrays/npy.js";
import { ALL_FILE_SETTINGS, nearestBinary, nearestText, type Upload } from "./files.js";
import { isJsonRequest, nearestJson } from "./json.js";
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

const isSetting = ({ name = "", filename }: MultipartPart): boolean => !filename && ALL_FILE_SETTINGS.includes(name);

/** The form's other fields are settings, as if they were in the query. */
export function nearestForm(form: Upload): Response {
  const parts = partsOf(form);
  const [file, ...others] = parts.filter((part) => !isSetting(part));
  if (file === undefined || others.length > 0)
    throw badArgument(`a form must have one file, and any of the fields ${ALL_FILE_SETTINGS.join(", ")}`);
  const url = new URL(form.url);
  for (const { name = "", text } of parts.filter(isSetting)) url.searchParams.append(name, text);

  const contentType = file.headers["content-type"] ?? (file.filename ? BINARY : "text/plain");
  const upload = { url: url.href, contentType, body: file.arrayBuffer };
  const bytes = new Uint8Array(upload.body);
  if (isJsonRequest(bytes, upload.url)) return nearestJson(upload.url, new TextDecoder().decode(bytes));
  return contentType === BINARY || isNpy(bytes) ? nearestBinary(upload) : nearestText(upload);
}
