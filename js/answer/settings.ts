// The lattice and the options of a job, from text: a query, a form or a command's flags.
import { Lattice, LatticeError, type LatticeOptions } from "coxeter-lattice";
import { quote } from "../text/error.js";
import { parseNumber, tidy } from "../text/number.js";
import type { TableOptions } from "../text/options.js";
import { ADDITIONS, type Addition } from "./append.js";

/** What a caller sent. The library checks each value. */
export type Fields = Record<string, unknown>;

export const SETTINGS = ["lattice", "n", "m", "algo", "coordinates", "scale"];
export const TABLE_OPTIONS = ["columns", "header", "skip", "comments", "charset"];
/** These may be given several times, and then add up. Most HTTP libraries write a list so. */
export const LISTS = ["y", "columns", "append"];
const NUMERIC = ["n", "m", "scale", "count", "radius"];

export const badArgument = (cause: string): LatticeError => new LatticeError("INVALID_ARGUMENT", cause);

/** A cell's number, or else its text, for the library to name in its refusal. */
export function numberOrText(cell: string): number | string {
  const value = parseNumber(tidy(cell));
  return Number.isNaN(value) ? cell : value;
}

export const fieldValue = (name: string, text: string): number | string =>
  NUMERIC.includes(name) ? numberOrText(text) : text;

export function latticeOf({ lattice, n, m, algo, coordinates, scale }: Fields): Lattice {
  if ((lattice === undefined) === (n === undefined && m === undefined)) {
    throw new LatticeError("INVALID_LATTICE", "give either a lattice's name, such as E8, or both n and m");
  }
  const options = { algo, coordinates, scale } as LatticeOptions;
  return lattice === undefined
    ? new Lattice(n as number, m as number, options)
    : Lattice.named(lattice as string, options);
}

function booleanOf(fields: Fields, name: string): boolean | undefined {
  if (fields[name] === undefined) return undefined;
  const text = `${fields[name]}`;
  if (!/^(?:true|false|yes|no|1|0)$/i.test(text))
    throw badArgument(`${name} must be true or false, not ${quote(text)}`);
  return /^[ty1]/i.test(text);
}

export function tableOptionsOf(fields: Fields): TableOptions {
  const { columns, skip = "0", charset } = fields as Record<string, string | undefined>;
  if (columns === "") throw badArgument("columns is empty; give names or positions, such as x,y,z or 2-4");
  if (!/^\d{1,9}$/.test(skip)) throw badArgument(`skip must be a number of lines, 0 or more, not ${quote(skip)}`);
  return {
    columns,
    header: booleanOf(fields, "header"),
    skip: Number(skip),
    comments: booleanOf(fields, "comments"),
    charset,
  };
}

export function additionsOf({ append }: Fields): Addition[] | undefined {
  if (append === undefined) return undefined;
  const names = `${append}`.split(",").map((name) => name.trim());
  const unknown = names.find((name) => !ADDITIONS.includes(name as Addition));
  if (unknown !== undefined) throw badArgument(`append has ${quote(unknown)}; use any of ${ADDITIONS.join(", ")}`);
  return [...new Set(names as Addition[])];
}
