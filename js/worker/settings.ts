// The lattice and options of a request, from its query, its JSON or a service binding.
import { Lattice, LatticeError, type LatticeOptions } from "coxeter-lattice";
import { quote } from "../text/error.js";
import { parseNumber, tidy } from "../text/number.js";
import { checkWork } from "./limits.js";

/** A lattice by its name, or by n and m, with the options of `Lattice`. */
export type Settings = ({ lattice: string } | { n: number; m: number }) & LatticeOptions;

/** What a caller sent. The library checks each value. */
export type Fields = Record<string, unknown>;

export const SETTINGS = ["lattice", "n", "m", "algo", "coordinates", "scale"];
const NUMERIC = ["n", "m", "scale", "count", "radius"];

export const badArgument = (cause: string): LatticeError => new LatticeError("INVALID_ARGUMENT", cause);

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A cell's number, or else its text, for the library to name in its refusal. */
export function numberOrText(cell: string): number | string {
  const value = parseNumber(tidy(cell));
  return Number.isNaN(value) ? cell : value;
}

/** Adds the URL's query to a body's fields, and refuses a name that is unknown or repeated. */
export function fieldsOf(url: string, known: string[], fields: Fields = {}): Fields {
  const checkName = (name: string): void => {
    if (!known.includes(name)) throw badArgument(`unknown parameter ${quote(name)}; use ${known.join(", ")}`);
  };
  for (const name in fields) checkName(name);
  if (!url.includes("?")) return fields;
  for (const [name, text] of new URL(url).searchParams) {
    checkName(name);
    if (name in fields) throw badArgument(`${name} is given twice`);
    fields[name] = NUMERIC.includes(name) ? numberOrText(text) : text;
  }
  return fields;
}

export function latticeOf({ lattice, n, m, algo, coordinates, scale }: Fields): Lattice {
  if ((lattice === undefined) === (n === undefined && m === undefined)) {
    throw new LatticeError("INVALID_LATTICE", "give either a lattice's name, such as E8, or both n and m");
  }
  const options = { algo, coordinates, scale } as LatticeOptions;
  return lattice === undefined
    ? new Lattice(n as number, m as number, options)
    : Lattice.named(lattice as string, options);
}

/** Requests tend to repeat their settings, which then need no second check. */
let last: { settings: unknown[]; lattice: Lattice } | undefined;

/** Returns the request's lattice, or refuses if decoding that many numbers with it would pass a limit. */
export function decoderOf(fields: Fields, numbers: number): Lattice {
  const settings = SETTINGS.map((name) => fields[name]);
  if (!last?.settings.every((value, i) => value === settings[i])) last = { settings, lattice: latticeOf(fields) };
  const { lattice } = last;
  checkWork(lattice.n, lattice.m, fields.algo, numbers);
  return lattice;
}
