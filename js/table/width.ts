// The refusal of vectors that are too long or too short for the lattice.
import { nameOf, usualCoordinates } from "../src/decoder/names.js";

/** The lattice that the rows are for. */
export interface RowShape {
  n: number;
  m: number;
  width: number;
  /** Whether the user asked for hexagons, and so gave no lattice and no coordinates. */
  isHexagons?: boolean;
}

const EMBEDDED = "embedded coordinates";

const shortCoordinates = (n: number): string => `${usualCoordinates(n)} coordinates`;

function anotherLattice(n: number, coordinates: string): string {
  const example = n === 8 ? "E8" : nameOf(n, n + 1);
  return `use a lattice with n = ${n}, such as ${example}, in ${coordinates}`;
}

function latticeCures(length: number, n: number): string[] {
  const cures: string[] = [];
  if (length === n) cures.push(`use ${shortCoordinates(n)}`);
  if (length === n + 1) cures.push(`use ${EMBEDDED}`);
  if (length > 0 && length !== n) cures.push(anotherLattice(length, shortCoordinates(length)));
  if (length > 1 && length !== n + 1) cures.push(anotherLattice(length - 1, EMBEDDED));
  return cures;
}

function whatItTakes({ n, m, width, isHexagons }: RowShape): string {
  if (isHexagons) return "hexagons take 2";
  if (width > n) return `${nameOf(n, m)} takes ${n + 1} in ${EMBEDDED}, and ${n} in the others`;
  return `${nameOf(n, m)} takes ${n}, or ${n + 1} in ${EMBEDDED}`;
}

/** Says what the input `has`, which is vectors of `length`, what the lattice takes, and each cure. */
export function wrongWidth(has: string, length: number, shape: RowShape, lastCure?: string): string {
  const cures = shape.isHexagons ? [] : latticeCures(length, shape.n);
  if (lastCure) cures.push(lastCure);
  const problem = `${has}, but ${whatItTakes(shape)}`;
  return cures.length > 0 ? `${problem}; ${cures.join("; or ")}` : problem;
}
