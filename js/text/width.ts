// The refusal of vectors that are too long or too short for the lattice.
import { nameOf } from "../src/decoder/names.js";

/** The lattice that the rows are for. */
export interface RowShape {
  n: number;
  m: number;
  width: number;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Says what the input `has`, which is vectors of `length`, what the lattice takes, and each cure. */
export function wrongWidth(has: string, length: number, { n, m, width }: RowShape, lastCure?: string): string {
  const [embedded, others] = ["embedded coordinates", "intrinsic coordinates (or helmert)"];
  const takes = width > n ? `${n + 1} in ${embedded}, and ${n} in the others` : `${n}, or ${n + 1} in ${embedded}`;
  const lattice = (dimension: number, coordinates: string): string =>
    dimension === n
      ? `use ${coordinates}`
      : `use a lattice with n = ${dimension}, such as ${nameOf(dimension, dimension === 8 ? 3 : dimension + 1)}, in ${coordinates}`;
  const byLattice = [length > 0 && lattice(length, others), length > 1 && lattice(length - 1, embedded)];
  const cures = [...(length === n + 1 ? byLattice.reverse() : byLattice), lastCure].filter(Boolean);
  return `${has}, but ${nameOf(n, m)} takes ${takes}${cures.length > 0 ? "; " : ""}${cures.join("; or ")}`;
}
