// Which n and m make a lattice, and the names by which users ask for one.

import { checkInput, isRows } from "../arrays.js";
import { describe, invalidArgument, LatticeError } from "../errors.js";
import { MAX_SIZE } from "../limits.js";

/** The first name of a lattice here is the one that `nameOf` gives. */
const SPECIAL_NAMES: readonly [name: string, n: number, m: number][] = [
  ["E7", 7, 4],
  ["E7*", 7, 2],
  ["E8", 8, 3],
  ["E8*", 8, 3],
  ["FCC", 3, 4],
  ["BCC", 3, 1],
  ["D3", 3, 4],
  ["D3*", 3, 1],
];

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

export function checkLattice(n: number, m: number): void {
  let message: string;
  if (!Number.isInteger(n) || n < 1 || n >= MAX_SIZE) {
    message = `n must be an integer from 1 to ${MAX_SIZE - 1}, not ${describe(n)}`;
  } else if (!Number.isInteger(m) || m < 1) {
    message = `m must be a positive integer that divides n+1 = ${n + 1}, not ${describe(m)}`;
  } else if ((n + 1) % m !== 0) {
    const divisor = gcd(m, n + 1);
    message = `m = ${m} does not divide n+1 = ${n + 1}; that lattice is A_{${n}/${divisor}}, so use m = ${divisor}`;
  } else {
    return;
  }
  throw new LatticeError("INVALID_LATTICE", message);
}

/** Returns the n and m of a lattice's name. */
export function parseName(name: string): [n: number, m: number] {
  // Papers write A_{8/3}, A_7^*, A₅, A_11^3 and A₁₁³.
  const canonical = (typeof name === "string" ? name.trim().toUpperCase() : "")
    .replace(/[⁰¹²³⁴-⁹]+/g, (digits) => `^${digits.normalize("NFKC")}`)
    .replace(/[₀-₉]/g, (digit) => digit.normalize("NFKC"))
    .replace("∗", "*")
    .replace(/^([ADE])(?:_?([\d/]+)|_\{([\d/]+)\})(?:\^?(\*)|\^\{(\*)\}|(\^\d+)|(\^)\{(\d+)\})?$/, "$1$2$3$4$5$6$7$8");
  const special = SPECIAL_NAMES.find(([known]) => known === canonical);
  if (special) return [special[1], special[2]];
  const parts = /^A(\d{1,9})(?:(\*)|\/(\d{1,9})|\^(\d{1,9}))?$/.exec(canonical);
  if (!parts) {
    const known = SPECIAL_NAMES.map(([one]) => one).join(", ");
    const hint = `use A2 (hexagonal), ${known}, or a name like A5, A5*, A11/4 or A11^3`;
    throw new LatticeError("INVALID_LATTICE", `unknown lattice ${describe(name)}; ${hint}`);
  }
  const n = Number(parts[1]);
  // In the tables' A_n^r, r is the index of A_n in the lattice.
  const index = Number(parts[4] ?? 1);
  if ((n + 1) % index !== 0)
    throw new LatticeError("INVALID_LATTICE", `in A_n^r, r must divide n+1 = ${n + 1}, and ${index} does not`);
  const m = parts[2] ? 1 : Number(parts[3] ?? (n + 1) / index);
  checkLattice(n, m);
  return [n, m];
}

/** Returns a name that `parseName` takes. */
export function nameOf(n: number, m: number): string {
  const special = SPECIAL_NAMES.find((entry) => entry[1] === n && entry[2] === m);
  if (special) return special[0];
  if (m === n + 1) return `A${n}`;
  return m === 1 ? `A${n}*` : `A${n}/${m}`;
}

/** The usual way to write n numbers. In the plane, intrinsic coordinates would tilt the hexagons. */
export const usualCoordinates = (n: number): string => (n === 2 ? "helmert" : "intrinsic");

/** For a lattice that was only named. "E8" suggests groups of 8, so a flat array must not be cut into nines unasked. */
export function checkNotFlat({ n, width }: { n: number; width: number }, ys: unknown): void {
  checkInput(ys, "y");
  const { length } = ys as ArrayLike<unknown>;
  if (length <= width || length % width !== 0 || isRows(ys)) return;
  const choice = `"embedded" for vectors of ${width}, or "${usualCoordinates(n)}" for vectors of ${n}`;
  throw invalidArgument(`a flat array does not show where its vectors end; set coordinates to ${choice}`);
}
