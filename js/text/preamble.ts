// Finds the line on which the data starts. The lines above it are the preamble: titles, headers, units and comments.

import { opensArray } from "./bracketed.js";
import { isHeading, isUnits } from "./heading.js";
import type { Line } from "./lines.js";
import { opensRMatrix } from "./r-matrix.js";
import { OPENS_RECORD } from "./records.js";

export interface Preamble {
  /** The lines of text above the data, other than comments. */
  headings: Line[];
  /** The last comment above the data, which may name the columns. */
  comment: Line | undefined;
  hasNumbersInComments: boolean;
  /** MATLAB prints a common power of ten above a matrix. */
  exponent: number;
  /** The first line of data, if there is any. */
  first: Line | undefined;
  /** The last line that was looked at. */
  lastLine: number;
}

const MATLAB_FACTOR = /^\s*1\.0+e([+-]\d{1,3}) \*\s*$/;
const MAX_HEADINGS = 100;

function startsData(text: string, headings: Line[], width: number): boolean {
  const above = headings.at(-1);
  if (headings.length === MAX_HEADINGS || OPENS_RECORD.test(text)) return true;
  if (above && isUnits(text, above.text)) return false;
  return opensRMatrix(text) || opensArray(text) || !isHeading(text, width);
}

export function preambleOf(lines: Iterable<Line>, width: number): Preamble {
  const preamble: Preamble = {
    headings: [],
    comment: undefined,
    hasNumbersInComments: false,
    exponent: 0,
    first: undefined,
    lastLine: 1,
  };
  for (const one of lines) {
    if (one.kind === "separators") continue;
    preamble.lastLine = one.line;
    const factor = MATLAB_FACTOR.exec(one.text);
    if (one.kind === "comment") {
      preamble.comment = one;
      preamble.hasNumbersInComments ||= /[\s,;][-+.]?\d/.test(one.text);
    } else if (factor) {
      preamble.exponent = Number(factor[1]);
    } else if (startsData(one.text, preamble.headings, width)) {
      return { ...preamble, first: one };
    } else {
      preamble.headings.push(one);
    }
  }
  return preamble;
}
