// Chooses the coordinates among a table's columns, for a lattice.
import { type Place, quote, TextError } from "./error.js";
import { cellsAt, columnOf, type Row } from "./grid.js";
import type { Layout } from "./layout.js";
import { COMMENT_MARK } from "./lines.js";
import { isValid, kindOf, looksLikeData, tidy } from "./number.js";
import { isBracketed } from "./vector-cell.js";
import { counted, type RowShape, wrongWidth } from "./width.js";

export interface Choice {
  /** Counted from 0. If there are fewer than a vector needs, there is one, and it holds whole vectors. */
  coordinates: number[];
  /** The row that names the columns. */
  header: Row | undefined;
}

const MAX_NAMED = 12;
/** Such as 54%, $5 or 3 mm. */
const QUANTITY = /^[+-]?(?:\p{Sc} ?[\d.,]+|[\d.,]+(?: ?[%‰°\p{Sc}]| \S)\S{0,3})$/u;

/** Returns a function that finds the columns that a name fits. Letter case matters only if the name fits some exactly. */
function finderOf(cells: string[]): (name: string) => number[] {
  const byLowerCase = new Map<string, number[]>();
  for (const [column, cell] of cells.entries()) {
    const written = cell.trim().toLowerCase();
    for (const key of new Set([written, column === 0 ? written.replace(COMMENT_MARK, "") : written])) {
      if (key !== "" && !byLowerCase.get(key)?.push(column)) byLowerCase.set(key, [column]);
    }
  }
  return (name) => {
    const alike = byLowerCase.get(name.toLowerCase()) ?? [];
    const exact = alike.filter((column) => cells[column]?.trim() === name);
    return exact.length > 0 ? exact : alike;
  };
}

/** Takes the columns in the user's list. One column will do if it holds whole vectors. */
function chosenColumns(list: string, { headers, vectors }: Layout, shape: RowShape, at: Place): Choice {
  const refuse = (cause: string): never => {
    throw new TextError("INVALID_ARGUMENT", at, `columns ${cause}`);
  };
  const items = list.split(",").map((item) => item.trim());
  const complete = headers.find(({ cells }) => items.map(finderOf(cells)).every((columns) => columns.length > 0));
  const header = complete ?? headers[0];
  const cells = complete || !items.every((item) => /^\d+(?:-\d+)?$/.test(item)) ? (header?.cells ?? []) : [];
  const find = finderOf(cells);
  const ranges = items.map((item): [from: number, to: number] => {
    const [named, other] = find(item);
    if (other !== undefined) refuse(`has ${quote(item)}, which names two columns; use positions`);
    if (named !== undefined) return [named, named + 1];
    const [, from, to = from] = /^(\d{1,7})(?:-(\d{1,7}))?$/.exec(item) ?? [];
    if (Number(from) >= 1 && Number(to) >= Number(from)) return [Number(from) - 1, Number(to)];
    const known = cells.length > 0 ? `one of ${cells.slice(0, MAX_NAMED).map(quote).join(", ")}` : "a name in a header";
    return refuse(`has ${quote(item)}, which is neither a position from 1 nor ${known}`);
  });
  const count = ranges.reduce((sum, [from, to]) => sum + to - from, 0);
  if (count !== shape.width && !(count === 1 && vectors.includes(ranges[0]?.[0] ?? 0)))
    refuse(wrongWidth(`chooses ${count}`, count, shape, `choose ${shape.width}`));
  const coordinates = ranges.flatMap(([from, to]) => Array.from({ length: to - from }, (_, i) => from + i));
  if (new Set(coordinates).size < count) refuse("has one column twice");
  return { coordinates, header };
}

/** Returns the numeric columns, with those whose cells were plainly meant as numbers. Reading these names the cell at fault. */
function meantAsNumbers({ numeric, indexed, usualLength, sample }: Layout): number[] {
  const known = new Set(numeric);
  const [first = 0, last = Infinity] = [numeric[0], numeric.at(-1)];
  const isMeant = (cell: string, column: number): boolean =>
    QUANTITY.test(cell) || kindOf(cell) === "missing" || (column >= first && column <= last && looksLikeData(cell));
  return Array.from({ length: usualLength }, (_, column) => column).filter(
    (at) => known.has(at) || (at >= Number(indexed) && columnOf(sample, at).some((cell) => isMeant(tidy(cell), at))),
  );
}

function guessedColumns(layout: Layout, shape: RowShape, line: number): number[] {
  const { numeric, vectors, indexed, headers, sample } = layout;
  const { width } = shape;
  const fits = (columns: number[]): boolean =>
    columns.length === width && columns.at(-1) === (columns[0] ?? 0) + width - 1;
  if (fits(numeric)) return numeric;
  // Beside other numbers, a cell like 2026 03 01 is no vector unless it has brackets.
  const bracketed = vectors.filter((column) => columnOf(sample, column).some(isBracketed));
  const likely = bracketed.length > 0 || numeric.length > 0 ? bracketed : vectors;
  const several = "several columns hold vectors; choose one with columns";
  if (likely.length > 1) throw new TextError("INVALID_ARGUMENT", { line, column: 1 }, several);
  if (likely.length === 1 && numeric.length < width) return likely;
  const meant = numeric.length < width ? meantAsNumbers(layout) : [];
  if (fits(meant)) return meant;
  // A gap or a slip in the first row is likelier to be what is wrong than the table's width.
  const run = numeric.slice(0, width);
  const isSlip = (cell: string): boolean => kindOf(cell) !== "text" && !isValid(cell);
  if (fits(run) && cellsAt(sample[0] as Row, run).some(isSlip)) return run;

  const found = numeric.length > 0 ? numeric : meant;
  const names = found.slice(0, MAX_NAMED).map((column) => headers[0]?.cells[column]?.trim() ?? "");
  const listed = names.includes("") ? found.slice(0, MAX_NAMED).map((column) => column + 1) : names.map(quote);
  const more = found.length > MAX_NAMED ? ", …" : "";
  const list = found.length > 0 ? ` (column${found.length > 1 ? "s" : ""} ${listed.join(", ")}${more})` : "";
  const has = `a row has ${counted(found.length, "number")}${list}${indexed ? " besides its number or name" : ""}`;
  const place = { line, column: Math.min((found[0] ?? 0) + width, (found.at(-1) ?? -1) + 1) + 1 };
  const choose = "choose the coordinates with columns";
  if (found.length === width) throw new TextError("INVALID_LENGTH", place, `${has}, with text between them; ${choose}`);
  const canChoose = found.length + Number(indexed) >= width || likely.length > 0;
  throw new TextError("INVALID_LENGTH", place, wrongWidth(has, found.length, shape, canChoose ? choose : undefined));
}

export function chooseColumns(layout: Layout, shape: RowShape, list: string | undefined): Choice {
  const [header] = layout.headers;
  const line = layout.sample[0]?.line ?? 1;
  if (list) return chosenColumns(list, layout, shape, { line: header?.line ?? line, column: 1 });
  return { coordinates: guessedColumns(layout, shape, line), header };
}
