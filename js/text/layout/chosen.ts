// The columns that the user chooses, by names or positions.
import { type Place, quote, TextError } from "../error.js";
import { type RowShape, wrongWidth } from "../width.js";
import { isPosition, Names, rangeOf } from "./names.js";

export const MAX_NAMED = 12;

type Range = [from: number, to: number];

function rangeFor(item: string, names: Names, option: string, at: Place): Range {
  const refusal = (cause: string): TextError =>
    new TextError("INVALID_ARGUMENT", at, `${option} has ${quote(item)}, which ${cause}`);
  const [named, other] = names.find(item);
  if (other !== undefined) throw refusal("names two columns; use positions");
  if (named !== undefined) return [named, named + 1];
  const range = rangeOf(item);
  if (range) return range;
  if (names.cells.length === 0)
    throw refusal("is no position from 1, and no header was found; if there is one, set header to true");
  throw refusal(`is neither a position from 1 nor one of ${names.cells.slice(0, MAX_NAMED).map(quote).join(", ")}`);
}

/** Takes the coordinates in the user's list. One column will do if it is among `vectors`, which hold whole ones. */
export function chosenCoordinates(
  list: string,
  header: Names,
  vectors: number[],
  shape: RowShape,
  at: Place,
): number[] {
  const items = header.itemsOf(list);
  // A list of numbers is read as names only if the header has them all.
  const arePositions = items.every(isPosition) && !items.every((item) => header.has(item));
  const names = arePositions ? new Names([]) : header;
  const ranges = items.map((item) => rangeFor(item, names, "columns", at));
  const count = ranges.reduce((sum, [from, to]) => sum + to - from, 0);
  const holdsVectors = count === 1 && vectors.includes(ranges[0]?.[0] ?? 0);
  if (count !== shape.width && !holdsVectors) {
    const cause = wrongWidth(`columns chooses ${count}`, count, shape, `choose ${shape.width}`);
    throw new TextError("INVALID_ARGUMENT", at, cause);
  }
  const coordinates = ranges.flatMap(([from, to]) => Array.from({ length: to - from }, (_, i) => from + i));
  if (new Set(coordinates).size < count) throw new TextError("INVALID_ARGUMENT", at, "columns has one column twice");
  return coordinates;
}

/** Finds the column of each name or position in a summary. */
export function chosenValues(items: string[], header: Names, columnCount: number, at: Place): number[] {
  return items.map((item) => {
    const [from, to] = rangeFor(item, header, "summary", at);
    if (to === from + 1 && to <= columnCount) return from;
    const cure = header.cells.length > 0 ? "" : "; if it is a name, set header to true";
    const cause = `summary has ${quote(item)}, which is not one of the ${columnCount} columns${cure}`;
    throw new TextError("INVALID_ARGUMENT", at, cause);
  });
}
