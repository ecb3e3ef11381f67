// Reads and answers a whole file in one call, for the tests of the reader.
import { answerTo, openTask } from "../answer/answer.js";
import { Decoder } from "../answer/decoder.js";
import { labelOf } from "../answer/points.js";
import { decoderOf, jobOf } from "../answer/settings.js";
import { Survey } from "../answer/survey.js";
import { sourceOf } from "../text/source.js";

const open = (content, job, maxNumbers) =>
  openTask(sourceOf(Buffer.from(content)), { guard: true, options: {}, ...job }, { maxNumbers });

/** `shape` may be a lattice, or only its n, m and width. */
export function readVectors(content, shape, maxNumbers, options = {}, gaps = "refuse") {
  const { input, decoder, host, log } = open(content, { decoder: new Decoder(shape), options }, maxNumbers);
  const values = [];
  const rows = [];
  const { labelColumns } = new Survey(input, decoder.shape, false, host, log).run(gaps, (batch) => {
    for (const value of batch.vectors) values.push(value);
    rows.push(...batch.rows.filter(({ hasVector }) => hasVector));
  });
  return {
    values,
    lines: rows.map(({ line }) => line),
    labels: labelColumns.map((column) => rows.map((row) => labelOf(row, column))),
    header: input.layout.header?.line,
    skipped: log.skipped,
    notice: log.notices.text,
  };
}

function finish(task) {
  const text = [...answerTo(task).pieces].join("");
  return { text, notice: task.log.notices.text };
}

/** The Worker's answer of bare points. */
export const pointsOf = (content, lattice, options = {}, maxNumbers = 1e6) =>
  finish(open(content, { decoder: new Decoder(lattice), options }, maxNumbers));

/** @param fields As a query or the command's flags give them. */
export const answerOf = (content, fields, maxNumbers = 1e7) =>
  finish(open(content, jobOf(fields, decoderOf(fields)), maxNumbers));
