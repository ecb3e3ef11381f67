import { checkMagnitude, describe, LatticeError } from "./errors.js";

/** In the order of the module's codes, which lattice/algorithm.go sets. */
const ALGORITHMS = [
  "auto",
  "loglinear",
  "linear",
  "an-loglinear",
  "an-linear",
  "anstar-loglinear",
  "anstar-linear",
  "glue",
] as const;

/**
 * How the nearest point is found. All give the same answer, and `auto` is the fastest.
 * `an-…` need m = n+1, `anstar-…` need m = 1, and `glue` needs (n+1)²/m ≤ 2^32.
 */
export type Algorithm = (typeof ALGORITHMS)[number];

/** In the order of the module's codes. */
const COORDINATES = ["embedded", "intrinsic", "helmert"] as const;

/** Whether a vector has n+1 numbers, as in the paper (`embedded`), or n (`intrinsic` and `helmert`). */
export type Coordinates = (typeof COORDINATES)[number];

/** A checked lattice and its options, as the module takes them. */
export interface Plan {
  readonly n: number;
  readonly m: number;
  readonly algo: Algorithm;
  readonly method: number;
  readonly scale: number;
  readonly width: number;
  /** The code of the coordinates. */
  readonly frame: number;
  /** The address of its decoder, which holds while the runtime's list of what it keeps is `among`. */
  state: number;
  among: object | undefined;
}

/** The most coordinates that the module decodes as one vector. */
export const MAX_SIZE = 4194304;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function checkLattice(n: number, m: number): void {
  let cause: string;
  if (!Number.isInteger(n) || n < 1 || n >= MAX_SIZE) {
    cause = `n must be an integer from 1 to ${MAX_SIZE - 1}, not ${describe(n)}`;
  } else if (!Number.isInteger(m) || m < 1) {
    cause = `m must be a positive integer that divides n+1 = ${n + 1}, not ${describe(m)}`;
  } else if ((n + 1) % m !== 0) {
    const same = gcd(m, n + 1);
    cause = `m = ${m} does not divide n+1 = ${n + 1}; that lattice is A_{${n}/${same}}, so use m = ${same}`;
  } else {
    return;
  }
  throw new LatticeError("INVALID_LATTICE", cause);
}

function fits(algo: Algorithm, size: number, m: number): boolean {
  if (algo.startsWith("an-")) return m === size;
  if (algo.startsWith("anstar-")) return m === 1;
  return algo !== "glue" || (size * size) / m <= 2 ** 32;
}

function methodFor(algo: Algorithm, n: number, m: number): number {
  const method = ALGORITHMS.indexOf(algo);
  if (method >= 0 && fits(algo, n + 1, m)) return method;
  let cause = method < 0 ? "is unknown" : "does not fit this lattice";
  if (algo === "glue") cause = "is quadratic, and needs (n+1)²/m ≤ 2^32";
  const fitting = ALGORITHMS.filter((other) => fits(other, n + 1, m)).join(", ");
  throw new LatticeError("INVALID_ALGORITHM", `algorithm ${describe(algo)} ${cause}; for A_{${n}/${m}} use ${fitting}`);
}

export function makePlan(n: number, m: number, algo: Algorithm, coordinates: Coordinates, scale: number): Plan {
  checkLattice(n, m);
  const method = methodFor(algo, n, m);
  const frame = COORDINATES.indexOf(coordinates);
  if (frame < 0) {
    throw new LatticeError(
      "INVALID_ARGUMENT",
      `coordinates must be "embedded", "intrinsic" or "helmert", not ${describe(coordinates)}`,
    );
  }
  checkMagnitude(scale, "scale");
  return { n, m, algo, method, scale, width: frame ? n : n + 1, frame, state: 0, among: undefined };
}

/** Returns the n and m of a lattice's name. */
export function parseName(name: string): [n: number, m: number] {
  // Papers write A_{8/3}, A_7^* and A₅.
  const canonical = (typeof name === "string" ? name.trim().toUpperCase() : "")
    .replace(/[₀-₉]/g, (digit) => digit.normalize("NFKC"))
    .replace("∗", "*")
    .replace(/^([AE])(?:_?([\d/]+)|_\{([\d/]+)\})(?:\^?(\*)|\^\{(\*)\})?$/, "$1$2$3$4$5");
  if (canonical === "E7") return [7, 4];
  if (canonical === "E7*") return [7, 2];
  if (canonical === "E8" || canonical === "E8*") return [8, 3];
  const parts = /^A(\d{1,9})(?:(\*)|\/(\d{1,9}))?$/.exec(canonical);
  if (!parts) {
    const cure = "use E7, E7*, E8, E8*, or a name like A5, A5* or A11/4";
    throw new LatticeError("INVALID_LATTICE", `unknown lattice ${describe(name)}; ${cure}`);
  }
  const n = Number(parts[1]);
  const m = parts[2] ? 1 : Number(parts[3] ?? n + 1);
  checkLattice(n, m);
  return [n, m];
}
