// The user's own table, with more columns.
import { type Decoded, type Lattice, LatticeError } from "coxeter-lattice";
import { quoted } from "../text/cells.js";
import { lengthOf } from "../text/grid.js";
import { isValid } from "../text/number.js";
import { isFormula, PIECE_LENGTH } from "../text/write.js";
import { type Input, withPlaces } from "./input.js";

export const ADDITIONS = ["point", "coefficients", "distance", "bin"] as const;
export type Addition = (typeof ADDITIONS)[number];

/** New columns, with their numbers row after row. */
interface Columns {
  names: string[];
  values: Float64Array | Uint32Array;
}

export interface TextFile {
  type: "text/csv" | "text/tab-separated-values";
  pieces: Generator<string>;
}

/** A long header, or one stray cell far to the right, could pad a small file to gigabytes. */
const MAX_EMPTY_CELLS = 2 ** 24;

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${prefix}_${i + 1}`);

/** A number is safe however it is written, and so is a lone dash for a missing one. */
const needsGuard = (cell: string): boolean => isFormula(cell) && cell.trim() !== "-" && !isValid(cell);

const guarded = (cell: string): string => (needsGuard(cell) ? `'${cell}` : cell);

function newColumns(input: Input, lattice: Lattice, additions: Addition[]): Columns[] {
  let found: Decoded | undefined;
  const decoded = (): Decoded => (found ??= withPlaces(input, (ys) => lattice.decode(ys)));
  const coordinates = input.columns.map((column) => input.names?.[column - 1]?.trim() ?? "");
  const isNamed = coordinates.length === lattice.width && !coordinates.includes("");
  const columnsOf: Record<Addition, () => Columns> = {
    point: () => ({
      names: isNamed ? coordinates.map((name) => `nearest_${name}`) : numbered("nearest", lattice.width),
      values: withPlaces(input, (ys) => lattice.nearestBatch(ys)),
    }),
    coefficients: () => ({ names: numbered("coefficient", lattice.n), values: decoded().coefficients }),
    distance: () => ({ names: ["squared_distance"], values: decoded().squaredDistances }),
    bin: () => ({ names: ["bin"], values: withPlaces(input, (ys) => lattice.bin(ys)).indices }),
  };
  return additions.map((addition) => columnsOf[addition]());
}

/** Returns a function that adds _2, _3 and so on to a name, until it differs from every other in more than its letter case. */
function uniqueAmong(names: string[]): (name: string) => string {
  const lastSuffix = new Map(names.map((name) => [name.trim().toLowerCase(), 1]));
  return (name) => {
    const key = name.toLowerCase();
    let unique = name;
    while (lastSuffix.has(unique.toLowerCase())) {
      const suffix = (lastSuffix.get(key) ?? 1) + 1;
      lastSuffix.set(key, suffix);
      unique = `${name}_${suffix}`;
    }
    lastSuffix.set(unique.toLowerCase(), 1);
    return unique;
  };
}

function headerOf(
  { names = [], columns, labels }: Input,
  width: number,
  added: Columns[],
): { own: string[]; all: string[] } {
  const count =
    [...columns, labels.at(-1)?.column ?? 0].reduce((a, b) => Math.max(a, b), lengthOf({ cells: names })) || width;
  const unique = uniqueAmong(names);
  const own = Array.from({ length: count }, (_, i) => names[i] ?? unique(`column_${i + 1}`));
  return { own, all: [...own, ...added.flatMap((group) => group.names.map(unique))] };
}

export function noteGuards({ names = [], header = 1, labels, lines, notices }: Input): void {
  const doubt = "a cell that a spreadsheet would run as a formula has a ' put before it";
  if (names.some(needsGuard)) notices.add(header, doubt);
  for (const [v, line] of lines.entries())
    if (labels.some(({ cells }) => needsGuard(cells[v] ?? ""))) notices.add(line, doubt);
}

/** Yields the cells of each decoded row as they were written. An array has only its numbers. */
function* ownRows({ grid, lines, values, labels }: Input, width: number): Generator<string[]> {
  if (!grid) {
    for (const v of lines.keys()) yield Array.from(values.subarray(v * width, (v + 1) * width), String);
    return;
  }
  let v = 0;
  for (const { line, cells } of grid.rows) {
    if (line !== lines[v]) continue;
    for (const { column } of labels) cells[column - 1] = guarded(cells[column - 1] ?? "");
    yield cells;
    v++;
  }
}

/** Decodes the input, and adds to its notices. Nothing that follows can fail. */
export function appended(input: Input, lattice: Lattice, additions: Addition[]): TextFile {
  const added = newColumns(input, lattice, additions);
  const { own, all } = headerOf(input, lattice.width, added);
  const empty = own.length - (input.columns.length || lattice.width) - input.labels.length;
  if (empty * input.lines.length > MAX_EMPTY_CELLS)
    throw new LatticeError("TOO_LARGE", `${empty} columns are empty, and the limit is 2^24 such cells; remove them`);
  noteGuards(input);
  const given = input.grid?.delimiter;
  const delimiter = given === "\t" || given === ";" ? given : ",";
  // Between tabs, a quote within a cell is usually written as it is.
  const special = delimiter === "\t" ? /^ *"|[\t\r\n]/ : new RegExp(`["${delimiter}\r\n]`);
  const write = (cell: string): string => (special.test(cell) ? quoted(cell) : cell);
  const writeNumber = input.mark === "." ? String : (value: unknown): string => write(`${value}`.replace(".", ","));
  const isAscii = (cell: string | undefined): boolean => !/\P{ASCII}/u.test(cell ?? "");
  const keepsMark = input.isMarked && !(own.every(isAscii) && input.labels.every(({ cells }) => cells.every(isAscii)));

  function* pieces(): Generator<string> {
    let text = `${keepsMark ? "\ufeff" : ""}${all.map((name) => write(guarded(name))).join(delimiter)}\n`;
    let v = 0;
    for (const cells of ownRows(input, lattice.width)) {
      for (let i = 0; i < own.length; i++) text += (i > 0 ? delimiter : "") + write(cells[i] ?? "");
      for (const { names, values } of added)
        for (let i = v * names.length; i < (v + 1) * names.length; i++) text += delimiter + writeNumber(values[i]);
      text += "\n";
      v++;
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = "";
    }
    if (text) yield text;
  }
  return { type: delimiter === "\t" ? "text/tab-separated-values" : "text/csv", pieces: pieces() };
}
