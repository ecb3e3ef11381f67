// The ways in which a line below the header can be read twice. Each gets a notice, and none changes the reading.
import { cellsAt, cellsOf, type Delimiter } from "../cells.js";
import type { Layout } from "../layout.js";
import type { Line } from "../lines.js";
import type { Notices } from "../notices.js";
import { kindOf, lacksValue, looksLikeData } from "../number.js";
import type { Batch, Row } from "./row.js";

const TOTAL = /^\W*(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|mean|average|median)\W*$/i;
const TOTAL_DOUBT = "decoded, but it looks like a total; if so, remove it";

/** Whether a comment would be a row, if its mark were the start of a label. */
export function commentMayBeRow({ text, line }: Line, { delimiter, coordinates, header }: Layout): boolean {
  if (!delimiter) return false;
  if (header?.line !== undefined && line > header.line) return true;
  const [column = 0] = coordinates;
  if (column === 0) return false;
  // People put a space after the mark of a remark, and none in a label such as #1.
  if (/^\s*(?:[#%]|\/\/)[^\s#%/=*!-]/.test(text)) return true;
  const cell = text.includes(delimiter) ? cellsOf(text, delimiter, column).cells[column]?.trim() : undefined;
  return cell !== undefined && (looksLikeData(cell) || lacksValue(cell));
}

/** Whether a row that quotes spread over several lines could as well be a row on each. */
function mayBeTwoRows({ text, cells, written }: Row, delimiter: Delimiter, coordinates: number[]): boolean {
  if (written === cells || !text.includes("\n")) return false;
  return text.split("\n", 2).every((line) => {
    const own = cellsOf(line, delimiter, cells.length).cells;
    return own.length === cells.length && cellsAt(own, coordinates).every((cell) => kindOf(cell) === "number");
  });
}

/** Looks at each row once, for totals and for stray quotes. */
export class RowDoubts {
  /** The sum of the vectors before the last, and the last. */
  readonly #sums: Float64Array;
  readonly #last: Float64Array;
  #lastLine = 0;
  #count = 0;

  constructor(
    readonly layout: Layout,
    width: number,
    readonly notices: Notices,
  ) {
    this.#sums = new Float64Array(width);
    this.#last = new Float64Array(width);
  }

  see({ rows, vectors }: Batch): void {
    const { delimiter, coordinates, hasLabels } = this.layout;
    let at = 0;
    for (const row of rows) {
      if (delimiter && mayBeTwoRows(row, delimiter, coordinates))
        this.notices.add(
          row.line,
          "a quote joins it to the next, but those could be rows too; if so, remove the quote",
        );
      if (!hasLabels || !row.hasVector) continue;
      for (const cell of row.cells) if (cell.length < 20 && TOTAL.test(cell)) this.notices.add(row.line, TOTAL_DOUBT);
      for (let i = 0; i < this.#last.length; i++) {
        (this.#sums[i] as number) += this.#last[i] as number;
        this.#last[i] = vectors[at++] as number;
      }
      this.#lastLine = row.line;
      this.#count++;
    }
  }

  /** Notes if the last of three or more vectors is the sum of the others. */
  finish(): void {
    if (this.#count < 3 || this.#last.every((value) => value === 0)) return;
    const isSum = this.#last.every((total, i) => Math.abs((this.#sums[i] as number) - total) <= 1e-9 * Math.abs(total));
    if (isSum) this.notices.add(this.#lastLine, TOTAL_DOUBT);
  }
}
