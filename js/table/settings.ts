// The lattice and the options of a job, from text: a query, a form or a command's flags.
import { Lattice, LatticeError, type LatticeOptions } from "coxeter-lattice";
import { MAX_SCALE, MIN_SCALE } from "../src/limits.js";
import { Decoder } from "./decoder.js";
import { badArgument, quote, TableError } from "./error.js";
import { itemsOf } from "./names.js";
import { type Mark, plainNumber, tidy } from "./number.js";
import { statisticsOf } from "./statistics.js";

/** What a caller sent. The library checks each value. */
export type Fields = Record<string, unknown>;

/** What a user says of a text. docs/tables.md has the grammar that holds where they are silent. */
export interface TableOptions {
  columns: string | undefined;
  header: boolean | undefined;
  skip: number;
  comments: boolean | undefined;
  charset: string | undefined;
  delimiter: string | undefined;
  decimal: Mark | undefined;
}

export const ADDITIONS = ["point", "coefficients", "distance", "bin"] as const;
export type Addition = (typeof ADDITIONS)[number];

/** With neither `additions` nor `summary`, text gets its points appended, and a .npy file gets another. */
export interface Job {
  decoder: Decoder;
  options: TableOptions;
  additions: Addition[] | undefined;
  /** The list as the user wrote it. Only the header can tell a comma in a name from one between items. */
  summary: string | undefined;
  /** Whether a cell that a spreadsheet would run as a formula gets a ' before it. */
  guard: boolean;
}

export const SETTINGS = ["lattice", "n", "m", "algo", "coordinates", "scale", "hexagons"];
export const TABLE_OPTIONS = ["columns", "header", "skip", "comments", "charset", "delimiter", "decimal"] as const;
export const ANSWER_OPTIONS = ["append", "summary", "guard"];
/** These may be given several times, and then add up. Most HTTP libraries write a list so. */
export const LISTS = ["y", "columns", "append", "summary"];
const NUMERIC = ["n", "m", "scale", "count", "radius"];

/** Characters that are awkward in a shell or a query. */
const CHARACTERS = new Map(
  Object.entries({ tab: "\t", "\\t": "\t", space: " ", comma: ",", semicolon: ";", point: "." }),
);

/** A cell's number, or else its text, for the library to name in its refusal. */
export function numberOrText(cell: string): number | string {
  const value = plainNumber(tidy(cell), ".");
  return Number.isNaN(value) ? cell : value;
}

export const fieldValue = (name: string, text: string): number | string =>
  NUMERIC.includes(name) ? numberOrText(text) : text;

/** In Helmert coordinates, A2's hexagons have a radius of 1 at this scale. */
const HEXAGON_SCALE = Math.sqrt(1.5);

function radiiOf(hexagons: unknown): number[] {
  const text = typeof hexagons === "number" || typeof hexagons === "string" ? `${hexagons}` : "";
  // A query turns the + of an exponent into a space.
  const radii = text
    .replace(/(?<=e) /gi, "+")
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((part) => plainNumber(tidy(part), "."));
  if (radii.length <= 2 && radii.every((radius) => radius >= MIN_SCALE && radius * HEXAGON_SCALE <= MAX_SCALE))
    return radii;
  throw badArgument(`hexagons must be a positive radius, or one for each axis as in 2,200, not ${quote(text)}`);
}

function hexagonsOf(fields: Fields): Decoder {
  const clash = ["lattice", "n", "m", "coordinates", "scale"].find((name) => fields[name] !== undefined);
  if (clash) throw badArgument(`hexagons stands for a lattice, its coordinates and its scale, so leave out ${clash}`);
  const [x, y] = radiiOf(fields.hexagons) as [number, number?];
  const scale = y === undefined ? x * HEXAGON_SCALE : HEXAGON_SCALE;
  const lattice = new Lattice(2, 3, { algo: fields.algo, coordinates: "helmert", scale } as LatticeOptions);
  return new Decoder(lattice, "hexagons", y === undefined ? undefined : [x, y]);
}

export function decoderOf(fields: Fields): Decoder {
  const { lattice, n, m, algo, coordinates, scale, hexagons } = fields;
  if (hexagons !== undefined) return hexagonsOf(fields);
  if ((lattice === undefined) === (n === undefined && m === undefined))
    throw new LatticeError("INVALID_LATTICE", "give either a lattice's name, such as E8, or both n and m, or hexagons");
  if (typeof lattice === "string" && /^hex/i.test(lattice))
    throw new LatticeError(
      "INVALID_LATTICE",
      `unknown lattice ${quote(lattice)}; set hexagons to a radius in its place, or use A2 in helmert coordinates`,
    );
  const options = { algo, coordinates, scale } as LatticeOptions;
  if (lattice === undefined) return new Decoder(new Lattice(n as number, m as number, options), "lattice");
  const named = Lattice.named(lattice as string);
  return new Decoder(new Lattice(named.n, named.m, options), coordinates === undefined ? "name alone" : "lattice");
}

function booleanOf(fields: Fields, name: string): boolean | undefined {
  if (fields[name] === undefined) return undefined;
  const text = `${fields[name]}`;
  // A form sends "on" for a checkbox.
  if (!/^(?:true|false|yes|no|on|off|1|0)$/i.test(text))
    throw badArgument(`${name} must be true or false, not ${quote(text)}`);
  return /^(?:true|yes|on|1)$/i.test(text);
}

function characterOf(
  fields: Fields,
  name: "delimiter" | "decimal",
  pattern: RegExp,
  known: string,
): string | undefined {
  if (fields[name] === undefined) return undefined;
  const text = `${fields[name]}`;
  const character = CHARACTERS.get(text.toLowerCase()) ?? text;
  if (pattern.test(character)) return character;
  throw new TableError("INVALID_ARGUMENT", undefined, `${quote(text)} will not do`, [name, `to ${known}`]);
}

function tableOptionsOf(fields: Fields): TableOptions {
  const { columns, skip = "0", charset } = fields as Record<string, string | undefined>;
  if (columns === "") throw badArgument("columns is empty; give names or positions, such as x,y,z or 2-4");
  if (!/^\d{1,9}$/.test(skip))
    throw new TableError("INVALID_ARGUMENT", undefined, `${quote(skip)} is no number of lines`, [
      "skip",
      "to 0 or more",
    ]);
  return {
    columns,
    header: booleanOf(fields, "header"),
    skip: Number(skip),
    comments: booleanOf(fields, "comments"),
    charset,
    delimiter: characterOf(fields, "delimiter", /^[^\p{L}\p{N}"\r\n\ufeff.+-]$/u, "tab, space or a sign such as |"),
    decimal: characterOf(fields, "decimal", /^[.,]$/, '"." or ","') as Mark | undefined,
  };
}

function additionsOf(list: string): Addition[] {
  const isKnown = (name: string): name is Addition => ADDITIONS.includes(name as Addition);
  const names = itemsOf(list, isKnown);
  const unknown = names.length === 0 ? "" : names.find((name) => !isKnown(name));
  if (unknown !== undefined) throw badArgument(`append has ${quote(unknown)}; use any of ${ADDITIONS.join(", ")}`);
  return [...new Set(names.filter(isKnown))];
}

/** Checks all that can be checked without the file. */
export function jobOf(fields: Fields, decoder: Decoder): Job {
  const { append, summary } = fields as Record<string, string | undefined>;
  if (append !== undefined && summary !== undefined)
    throw badArgument("give append for a row for each row, or summary for a row for each bin, but not both");
  const additions = append === undefined ? undefined : additionsOf(append);
  if (decoder.radii && additions?.includes("distance"))
    throw badArgument("distance has no unit when the axes have their own radii; leave it out, or give one radius");
  if (summary !== undefined) statisticsOf(summary);
  return { decoder, options: tableOptionsOf(fields), additions, summary, guard: booleanOf(fields, "guard") ?? true };
}
