// The lattice and options of a request, from its query, its JSON, its form or a service binding.
import type { Lattice, LatticeOptions } from "coxeter-lattice";
import { badArgument, type Fields, fieldValue, LISTS, latticeOf, SETTINGS } from "../answer/settings.js";
import { quote } from "../text/error.js";
import { checkWork } from "./limits.js";

/** A lattice by its name, or by n and m, with the options of `Lattice`. */
export type Settings = ({ lattice: string } | { n: number; m: number }) & LatticeOptions;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Adds the URL's query to a body's fields, and refuses a name that is unknown or repeated. */
export function fieldsOf(url: string, known: string[], fields: Fields = {}): Fields {
  const checkName = (name: string): void => {
    if (!known.includes(name)) throw badArgument(`unknown parameter ${quote(name)}; use ${known.join(", ")}`);
  };
  for (const name in fields) checkName(name);
  if (!url.includes("?")) return fields;
  const query = new URL(url).searchParams;
  for (const name of new Set(query.keys())) {
    checkName(name);
    const texts = query.getAll(name);
    if (name in fields || (texts.length > 1 && !LISTS.includes(name))) throw badArgument(`${name} is given twice`);
    fields[name] = fieldValue(name, texts.join());
  }
  return fields;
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
