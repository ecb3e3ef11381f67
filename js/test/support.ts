import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { LatticeError } from "coxeter-lattice";
import { expect } from "vitest";

export const readLines = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

export const CONFORMANCE = readLines("lattice/testdata/nearest.jsonl");

export const algorithmsFor = (n, m) => [
  ...["auto", "loglinear", "linear", "glue"],
  ...(m === n + 1 ? ["an-loglinear", "an-linear"] : []),
  ...(m === 1 ? ["anstar-loglinear", "anstar-linear"] : []),
];

/** Checks that x is the point whose coordinates are `scaled` over N, to the last place or so. */
export function expectPoint(x, scaled) {
  const size = scaled.length;
  const wrong = scaled.filter(
    (s, i) => !(Math.abs(x[i] - s / size) <= 3e-16 * Math.abs(s / size)) || Object.is(x[i], -0),
  );
  expect([x.length, wrong], `${x}`.slice(0, 200)).toEqual([size, []]);
}

export function expectRefusal(call, code, message) {
  let caught: unknown;
  try {
    call();
  } catch (error) {
    caught = error;
  }
  expect(caught).toBeInstanceOf(LatticeError);
  expect(caught).toMatchObject({ code, message: expect.stringContaining(message) });
}

/** Runs a module in a new Node process, and returns the JSON that it prints. */
export const inFreshNode = (source, flags = []) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, "--input-type=module", "-e", source], {
      encoding: "utf8",
      stdio: "pipe",
      timeout: 600_000,
    }),
  );
