// The names of an answer's new columns.
import type { Layout } from "../text/layout.js";

export const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${prefix}_${i + 1}`);

/** The point's columns are named after the coordinates, if those all have names. */
export function pointNames({ coordinates, header }: Layout, width: number): string[] {
  const names = coordinates.map((column) => header?.names[column]?.trim() ?? "");
  if (names.length !== width || names.includes("")) return numbered("nearest", width);
  return names.map((name) => `nearest_${name}`);
}

/** Returns a function that adds _2, _3 and so on to a name, until it differs from every other in more than its letter case. */
export function uniqueAmong(names: string[]): (name: string) => string {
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

/** A spreadsheet knows UTF-8 only by this mark. */
export const byteOrderMark = ({ encoding }: Layout, isAscii: boolean): string =>
  encoding.needsMark && !isAscii ? "\ufeff" : "";
