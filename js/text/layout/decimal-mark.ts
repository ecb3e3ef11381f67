// A text has one decimal mark, which the first number that shows one settles. The other mark can only separate thousands.
import { quote, TextError } from "../error.js";
import type { Layout, NumberFormat } from "../layout.js";
import { EITHER, isNumber, type Mark, parseGrouped, tidy } from "../number.js";
import type { Row } from "../rows/row.js";
import { partsOf } from "../vector-cell.js";
import { SAMPLE } from "../words.js";

type Marks = Pick<NumberFormat, "decimalMark" | "isMarkInDoubt">;
type Columns = Pick<Layout, "delimiter" | "coordinates" | "holdsVectors" | "valueColumns">;

/** Returns the mark of a tidy cell that is a number and is not ambiguous. */
function markShownBy(cell: string): Mark | undefined {
  if (!isNumber(cell)) return parseGrouped(cell)?.mark;
  return cell.includes(",") ? "," : ".";
}

/** What the numbers that show no mark suggest. */
class Hints {
  hasWholeNumber = false;
  hasPoint = false;
  /** For the first number like 1,234. */
  commaRefusal: TextError | undefined;

  /** Returns the mark, if this cell shows it. */
  see(text: string, line: number, column: number): Mark | undefined {
    if (!text.includes(".") && !text.includes(",")) {
      this.hasWholeNumber ||= isNumber(tidy(text));
      return undefined;
    }
    const cell = tidy(text);
    if (!EITHER.test(cell)) return markShownBy(cell);
    if (cell.includes(".")) this.hasPoint = true;
    else if (!this.commaRefusal) {
      const cause = `${quote(cell)} is ambiguous; write ${cell.replace(",", ".")} or ${cell.replace(",", "")}`;
      this.commaRefusal = new TextError("INVALID_VALUE", { line, column: column + 1 }, cause);
    }
    return undefined;
  }
}

/** Reads only as many rows as it must, which is nearly always one. */
export function guessDecimalMark(rows: Iterable<Row>, columns: Columns): Marks {
  const { delimiter, coordinates, holdsVectors, valueColumns } = columns;
  const numeric = [...coordinates, ...valueColumns];
  const hints = new Hints();
  for (const { cells, line } of rows) {
    for (const column of numeric) {
      const cell = cells[column] ?? "";
      for (const part of holdsVectors && column === coordinates[0] ? partsOf(cell, SAMPLE) : [cell]) {
        const decimalMark = hints.see(part, line, column);
        if (decimalMark) return { decimalMark, isMarkInDoubt: false };
      }
    }
  }
  // Semicolons suggest decimal commas.
  const decimalMark = delimiter === ";" && !hints.hasPoint ? "," : ".";
  if (hints.commaRefusal && decimalMark === ".") throw hints.commaRefusal;
  // Programs that write commas or JSON between numbers do not separate thousands by points.
  if (delimiter === undefined || delimiter === ",") return { decimalMark, isMarkInDoubt: false };
  return { decimalMark, isMarkInDoubt: hints.hasWholeNumber || (delimiter === ";" && hints.hasPoint) };
}
