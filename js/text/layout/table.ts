// Guesses the columns of a table, from its header and its first rows.
import { filledLength, isBlank } from "../cells.js";
import { TextError } from "../error.js";
import type { Layout } from "../layout.js";
import type { Notices } from "../notices.js";
import type { TableOptions } from "../options.js";
import type { Row } from "../rows/row.js";
import type { RowShape } from "../width.js";
import { cellsNeeded } from "../words.js";
import { chosenCoordinates, chosenValues } from "./chosen.js";
import { byNames, guessCoordinates } from "./columns.js";
import { noteOtherCoordinates } from "./doubts.js";
import { kindsOf } from "./kinds.js";
import { Names } from "./names.js";

export type Columns = Pick<
  Layout,
  "columnCount" | "usualLength" | "coordinates" | "holdsVectors" | "valueColumns" | "hasLabels" | "isIndexed"
>;

/** What the guesses go by, besides the text. */
export interface Request {
  shape: RowShape;
  options: TableOptions;
  notices: Notices;
}

/** The header and the rows agree if they differ only by empty cells at their ends. */
function lengthsOf(
  rows: Row[],
  names: string[] | undefined,
  usualLength: number,
): Pick<Layout, "columnCount" | "usualLength"> {
  if (!names) return { columnCount: usualLength, usualLength };
  const spilling = rows.filter(({ cells }) => filledLength(cells) > names.length);
  const agree =
    names.length > usualLength ? names.slice(usualLength).every(isBlank) : 2 * spilling.length < rows.length;
  return { columnCount: names.length, usualLength: agree ? usualLength : names.length };
}

/** A position far to the right is more likely a name, such as a year, in a header that was taken for a row. */
function checkReach(coordinates: number[], rows: Row[], list: string): void {
  const [first] = rows;
  const needed = cellsNeeded(coordinates);
  if (!first || rows.some(({ cells }) => cells.length >= needed)) return;
  const names = new Names(first.cells);
  const areNames = names.itemsOf(list).every((item) => names.has(item));
  const cure = areNames ? "; if this line has the names, set header to true" : "";
  const place = { line: first.line, column: first.cells.length + 1 };
  throw new TextError("INVALID_LENGTH", place, `the row ends before column ${needed}${cure}`);
}

export function valueColumnsOf(names: string[], columnCount: number, options: TableOptions, line: number): number[] {
  if (!options.valueColumns) return [];
  const header = new Names(names);
  const items = options.valueColumns((name) => header.knows(name));
  return chosenValues(items, header, columnCount, { line, column: 1 });
}

/** @param line Where a refusal of the user's options points. */
export function guessColumns(rows: Row[], names: string[] | undefined, line: number, request: Request): Columns {
  const { shape, options, notices } = request;
  const kinds = kindsOf(rows, names);
  let coordinates: number[];
  if (options.columns) {
    const vectors = rows.length > 0 ? kinds.vectors : [...(names ?? []).keys()];
    coordinates = chosenCoordinates(options.columns, new Names(names ?? []), vectors, shape, { line, column: 1 });
    if (!names || cellsNeeded(coordinates) > names.length) checkReach(coordinates, rows, options.columns);
  } else if (rows.length > 0) {
    coordinates = guessCoordinates(kinds, rows, names, shape);
    noteOtherCoordinates(rows, coordinates, kinds.vectors, notices);
  } else {
    coordinates = byNames(names ?? [], shape.width) ?? [];
  }
  const lengths = lengthsOf(rows, names, kinds.usualLength);
  return {
    ...lengths,
    coordinates,
    holdsVectors: coordinates.length === 1 && shape.width > 1,
    valueColumns: valueColumnsOf(names ?? [], lengths.columnCount, options, line),
    hasLabels: rows.some(({ cells }) => filledLength(cells) > coordinates.length),
    isIndexed: kinds.isIndexed,
  };
}
