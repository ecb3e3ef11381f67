// Decides which columns of a table hold its coordinates.
import { type Place, quote, TextError } from "./error.js";
import { columnOf, lengthOf, type Row } from "./grid.js";
import { tallyOf } from "./labels.js";
import { holdsVector, isBracketed } from "./vector-cell.js";

/** Finds a header's columns by name. */
class Names {
  readonly #byLowerCase = new Map<string, number[]>();

  constructor(readonly cells: string[]) {
    for (const [column, cell] of cells.entries()) {
      const key = cell.trim().toLowerCase();
      const columns = this.#byLowerCase.get(key) ?? [];
      columns.push(column);
      if (key !== "") this.#byLowerCase.set(key, columns);
    }
  }

  has(name: string): boolean {
    return this.#byLowerCase.has(name.toLowerCase());
  }

  /** Returns the columns that a name fits. Letter case matters only if the name fits some exactly. */
  columnsOf(name: string): number[] {
    const alike = this.#byLowerCase.get(name.toLowerCase()) ?? [];
    const exact = alike.filter((column) => this.cells[column]?.trim() === name);
    return exact.length > 0 ? exact : alike;
  }
}

/** Returns the columns in the user's list, counted from 0. One column will do if it holds whole vectors. */
export function chosenColumns(list: string, headers: string[][], rows: Row[], width: number, at: Place): number[] {
  const refuse = (cause: string): never => {
    throw new TextError("INVALID_ARGUMENT", at, `columns ${cause}`);
  };
  const items = list.split(",").map((item) => item.trim());
  const positional = items.every((item) => /^\d+(?:-\d+)?$/.test(item));
  const complete = headers.find((cells) => {
    const candidate = new Names(cells);
    return items.every((item) => candidate.has(item));
  });
  const cells = complete ?? (positional ? [] : (headers[0] ?? []));
  const names = new Names(cells);
  const chosen: number[] = [];
  for (const item of items) {
    const [, from, to = from] = /^(\d{1,7})(?:-(\d{1,7}))?$/.exec(item) ?? [];
    const named = names.columnsOf(item);
    if (named.length > 1) refuse(`has ${quote(item)}, which names two columns; use positions`);
    if (named.length === 1) chosen.push(...named);
    else if (Number(from) >= 1 && Number(to) >= Number(from)) {
      for (let column = Number(from); column <= Number(to) && chosen.length <= width; column++) chosen.push(column - 1);
    } else {
      const known = cells.length > 0 ? `one of ${cells.slice(0, 12).map(quote).join(", ")}` : "a name in a header";
      refuse(`has ${quote(item)}, which is neither a position from 1 nor ${known}`);
    }
  }
  if (chosen.length === 1 && isVectorColumn(rows, chosen[0] ?? 0)) return chosen;
  if (chosen.length !== width) refuse(`must choose ${width}, not ${chosen.length > width ? "more" : chosen.length}`);
  if (new Set(chosen).size < width) refuse("has one column twice");
  return chosen;
}

export const isVectorColumn = (rows: Row[], column: number): boolean =>
  2 * columnOf(rows, column).filter((cell) => holdsVector(cell) || isBracketed(cell)).length > rows.length &&
  columnOf(rows, column).some(holdsVector);

/** The first column of numbers, after any that are labels or are blank. */
function firstNumeric(rows: Row[], from: number, length: number, width: number): number {
  let first = from;
  for (; first < length; first++) {
    const tally = tallyOf(columnOf(rows, first));
    const isMargin = rows.length > 1 && tally.counts.empty === rows.length;
    if (!tally.isText && !isMargin) break;
  }
  // With too few numbers left, the text is likelier a slip, and an error should point at it.
  return first + width > length && from + width <= length ? from : first;
}

/** Returns the first `width` columns of numbers after `from`, or failing those a column of whole vectors. */
export function guessedColumns(rows: Row[], from: number, width: number, at: Place): number[] {
  const length = Math.max(0, ...rows.map(lengthOf));
  const first = firstNumeric(rows, from, length, width);
  const all = Array.from({ length: Math.max(0, length - from) }, (_, i) => from + i);
  const vectors = new Set(all.filter((column) => isVectorColumn(rows, column)));
  const run = Array.from({ length: width }, (_, i) => first + i);
  if (vectors.size === 0) return run;
  const numeric = all.filter((column) => !vectors.has(column) && tallyOf(columnOf(rows, column)).counts.number > 0);
  // Beside other numbers, a cell like 2026 03 01 is no vector unless it has brackets.
  const likely = [...vectors].filter((column) => numeric.length === 0 || columnOf(rows, column).some(isBracketed));
  if (numeric.length >= width || likely.length === 0) return run;
  if (likely.length > 1)
    throw new TextError("INVALID_ARGUMENT", at, "several columns hold vectors; choose one with columns");
  return likely;
}
