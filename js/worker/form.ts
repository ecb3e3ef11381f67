// A file sent in a form, as by a browser or `curl -F`.
import { badArgument } from "../answer/settings.js";
import { isNpy } from "../text/npy.js";
import { ALL_FILE_SETTINGS, BINARY, nearestBinary, nearestText, type Upload } from "./files.js";

/** More can only be a mistake. */
const MAX_PARTS = 32;

/** The form's other fields are settings, as if they were in the query. */
export async function nearestForm({ url, contentType, body }: Upload): Promise<Response> {
  const form = await new Response(body, { headers: { "content-type": contentType } }).formData().catch(() => {
    throw badArgument("the body is not multipart/form-data with the boundary that its Content-Type names");
  });
  // A browser sends even the fields that were left empty.
  const parts = ([...form] as [string, string | File][]).filter(([, value]) =>
    typeof value === "string" ? value : value.name || value.size,
  );
  if (parts.length > MAX_PARTS) throw badArgument(`a form may have ${MAX_PARTS} fields`);
  const isSetting = ([name, value]: (typeof parts)[number]): boolean =>
    typeof value === "string" && ALL_FILE_SETTINGS.includes(name);
  const [data, ...others] = parts.filter((part) => !isSetting(part)).map(([, value]) => value);
  if (data === undefined || others.length > 0)
    throw badArgument(`a form must have one file, and any of the fields ${ALL_FILE_SETTINGS.join(", ")}`);
  const withSettings = new URL(url);
  for (const [name, value] of parts.filter(isSetting)) withSettings.searchParams.append(name, value as string);
  const file = typeof data === "string" ? new Blob([data], { type: "text/plain" }) : data;
  const upload = { url: withSettings.href, contentType: file.type, body: await file.arrayBuffer() };
  const isBinary = file.type === BINARY || file.type === "" || isNpy(new Uint8Array(upload.body));
  return isBinary ? nearestBinary(upload) : nearestText(upload);
}
