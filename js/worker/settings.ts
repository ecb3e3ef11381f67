// The lattice and options of a request, from its query, its JSON, its form or a service binding.
import type { Lattice, LatticeOptions } from "coxeter-lattice";
import type { Decoder } from "../table/decoder.js";
import { badArgument, quote } from "../table/error.js";
import { decoderOf, type Fields, fieldValue, LISTS, SETTINGS } from "../table/settings.js";
import { checkWork, numbersIn } from "./limits.js";

/** A lattice by its name, or by n and m, with the options of `Lattice`. Or else the radius of hexagons. */
export type Settings = ({ lattice: string } | { n: number; m: number } | { hexagons: number }) & LatticeOptions;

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
let last: { settings: unknown[]; decoder: Decoder } | undefined;

/** Returns the request's decoder, or refuses if decoding that many numbers with it would pass a limit. */
export function checkedDecoder(fields: Fields, numbers: number): Decoder {
  const settings = SETTINGS.map((name) => fields[name]);
  if (!last?.settings.every((value, i) => value === settings[i])) last = { settings, decoder: decoderOf(fields) };
  const { decoder } = last;
  checkWork(decoder.shape.n, decoder.shape.m, fields.algo, numbers);
  return decoder;
}

function latticeOf(decoder: Decoder): Lattice {
  if (decoder.radii) throw badArgument("a radius for each axis is for text or .npy; here give hexagons one radius");
  return decoder.lattice;
}

/** {@link checkedDecoder} for vectors that are no table: one, or rows. */
export const checkedLattice = (fields: Fields, ys: ArrayLike<unknown>): Lattice =>
  latticeOf(checkedDecoder(fields, numbersIn(ys)));

/** {@link checkedLattice} for a batch, which may be flat. */
export function latticeForBatch(fields: Fields, ys: ArrayLike<unknown>): Lattice {
  const decoder = checkedDecoder(fields, numbersIn(ys));
  const lattice = latticeOf(decoder);
  decoder.checkFlat(ys);
  return lattice;
}
