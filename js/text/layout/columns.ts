// Guesses which of a table's columns are the coordinates, for a lattice.
import { cellsAt, isBlank } from "../cells.js";
import { quote, TextError } from "../error.js";
import { isValid, kindOf, lacksValue, looksLikeData, tidy } from "../number.js";
import { notANumber } from "../rows/numbers.js";
import type { Row } from "../rows/row.js";
import { isBracketed } from "../vector-cell.js";
import { counted, type RowShape, wrongWidth } from "../width.js";
import { MAX_NAMED } from "./chosen.js";
import { hasNumber, type Kinds } from "./kinds.js";
import { columnOf } from "./sample.js";

/** Such as 54%, $5 or 3 mm. */
const QUANTITY = /^[+-]?(?:\p{Sc} ?[\d.,]+|[\d.,]+(?: ?[%‰°\p{Sc}]| \S)\S{0,3})$/u;
const AXIS_NAME = /^(?:[xyz]|lat|latitude|lon|lng|long|longitude)$/i;
const CHOOSE = "choose the coordinates with columns";

const allColumns = (length: number): number[] => Array.from({ length }, (_, column) => column);

const areSideBySide = (columns: number[], width: number): boolean =>
  columns.length === width && columns.at(-1) === (columns[0] ?? 0) + width - 1;

/** Returns the numeric columns, with those whose cells were plainly meant as numbers. Reading these names the cell at fault. */
function meantAsNumbers({ numeric, isIndexed, usualLength }: Kinds, rows: Row[]): number[] {
  const known = new Set(numeric);
  const first = numeric[0] ?? 0;
  const last = numeric.at(-1) ?? Infinity;
  return allColumns(usualLength).filter((column) => {
    if (known.has(column)) return true;
    if (isIndexed && column === 0) return false;
    const isAmongNumbers = column >= first && column <= last;
    const cells = columnOf(rows, column).map(tidy);
    return cells.some(
      (cell) => QUANTITY.test(cell) || kindOf(cell) === "missing" || (isAmongNumbers && looksLikeData(cell)),
    );
  });
}

/** Returns the columns that may hold the vectors. Beside other numbers, a cell like 2026 03 01 is none without brackets. */
function likelyVectors({ numeric, vectors }: Kinds, rows: Row[]): number[] {
  const bracketed = vectors.filter((column) => columnOf(rows, column).some(isBracketed));
  return bracketed.length > 0 || numeric.length > 0 ? bracketed : vectors;
}

/** Under a header, columns that have nothing but gaps are passed over. */
function besideGaps({ numeric }: Kinds, rows: Row[], width: number): number[] | undefined {
  const filled = numeric.filter((column) => hasNumber(columnOf(rows, column)));
  if (filled.length !== width) return undefined;
  const span = numeric.slice(numeric.indexOf(filled[0] ?? 0));
  return areSideBySide(span, span.length) ? filled : undefined;
}

/** Where no row shows which columns hold numbers, their names may. */
export function byNames(names: string[], width: number): number[] | undefined {
  const named = allColumns(names.length).filter((column) => !isBlank(names[column] ?? ""));
  if (named.length === width) return named;
  const axes = named.filter((column) => AXIS_NAME.test(tidy(names[column] ?? "")));
  return axes.length === width ? axes : undefined;
}

function listOf(columns: number[], names: string[] | undefined): string {
  if (columns.length === 0) return "";
  const shown = columns.slice(0, MAX_NAMED);
  const own = cellsAt(names ?? [], shown).map((name) => name.trim());
  const items = own.includes("") ? shown.map((column) => `${column + 1}`) : own.map(quote);
  if (columns.length > shown.length) items.push("…");
  return ` (${columns.length > 1 ? "columns" : "column"} ${items.join(", ")})`;
}

function refusalFor(
  found: number[],
  kinds: Kinds,
  names: string[] | undefined,
  shape: RowShape,
  line: number,
): TextError {
  const { width } = shape;
  const besides = kinds.isIndexed ? " besides its number or name" : "";
  const has = `a row has ${counted(found.length, "number")}${listOf(found, names)}${besides}`;
  const place = { line, column: Math.min((found[0] ?? 0) + width, (found.at(-1) ?? -1) + 1) + 1 };
  if (found.length === width)
    return new TextError("INVALID_LENGTH", place, `${has}, with text between them; ${CHOOSE}`);
  const choices = found.length + (kinds.isIndexed ? 1 : 0);
  let cure: string | undefined;
  if (choices >= width || kinds.vectors.length > 0 || (names && found.length === 0)) cure = CHOOSE;
  else if (found.length > 2) cure = "choose fewer with columns, and a lattice for so many";
  return new TextError("INVALID_LENGTH", place, wrongWidth(has, found.length, shape, cure));
}

/** Returns a column for each coordinate, or the one column that holds whole vectors. */
export function guessCoordinates(kinds: Kinds, rows: Row[], names: string[] | undefined, shape: RowShape): number[] {
  const { numeric } = kinds;
  const { width } = shape;
  const [first] = rows as [Row];
  if (areSideBySide(numeric, width)) return numeric;
  const vectors = likelyVectors(kinds, rows);
  if (vectors.length > 1) {
    const cause = "several columns hold vectors; choose one with columns";
    throw new TextError("INVALID_ARGUMENT", { line: first.line, column: 1 }, cause);
  }
  // Beside whole vectors, an id before them or a number with a name is plainly no coordinate.
  const areOthersLabels = names !== undefined || numeric.every((column) => column < (vectors[0] ?? 0));
  if (vectors.length === 1 && numeric.length < width && areOthersLabels) return vectors;
  const meant = numeric.length < width ? meantAsNumbers(kinds, rows) : [];
  if (areSideBySide(meant, width)) return meant;
  if (names) {
    const named = numeric.length < width ? byNames(names, width) : besideGaps(kinds, rows, width);
    // A column without numbers is a coordinate only if it has nothing but gaps.
    const isUsable = (column: number): boolean => numeric.includes(column) || columnOf(rows, column).every(lacksValue);
    if (named && (numeric.length >= width || named.every(isUsable))) return named;
  }
  // A gap or a slip in the first row is likelier to be what is wrong than the table's width.
  const run = numeric.slice(0, width);
  const isSlip = (cell: string): boolean => kindOf(cell) !== "text" && !isValid(cell);
  const slip = areSideBySide(run, width) ? run.find((column) => isSlip(first.cells[column] ?? "")) : undefined;
  if (slip !== undefined && !names) throw notANumber(first.cells[slip] ?? "", { line: first.line, column: slip + 1 });
  throw refusalFor(numeric.length > 0 ? numeric : meant, kinds, names, shape, first.line);
}
