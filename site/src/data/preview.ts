import { decoderFor } from "../../../js/table/text-file.js";

/** Returns the start of a file as text, with a mark for each byte that does not fit its encoding. */
export const previewOf = (bytes: Uint8Array, charset: string | undefined, length: number = bytes.length): string =>
  decoderFor(bytes, charset, false).decode(bytes.subarray(0, length), { stream: length < bytes.length });
