// Answers a whole file in one call, for the tests of tables.
import { Answer } from "../table/answer.js";
import { decoderOf, jobOf } from "../table/settings.js";

/** @param fields As a query or the command's flags give them. */
export function answerOf(content, fields, { maxNumbers = 1e8, pieceBytes = Infinity } = {}) {
  const pieces = [];
  const host = { maxNumbers, maxArrayNumbers: maxNumbers, write: (piece) => pieces.push(piece) };
  const answer = new Answer(jobOf(fields, decoderOf(fields)), host);
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += pieceBytes) answer.push(bytes.subarray(at, at + pieceBytes));
  const report = answer.end();
  return { text: report.byteOrderMark + pieces.join(""), notice: report.notices.join(". ") || undefined };
}
