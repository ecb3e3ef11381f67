import { readFileSync } from "node:fs";
import { Lattice } from "coxeter-lattice";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { expectRefusal } from "./support.js";

test("a known simplex", () => {
  const known = JSON.parse(readFileSync("js/test/testdata/simplex.json", "utf8"));
  const lattice = Lattice.named(known.lattice);
  const { coefficients, weights } = lattice.enclosingSimplex(known.y);
  const points = lattice.point(coefficients);
  const found = Array.from(weights, (weight, k) => ({ weight, vertex: [...points.subarray(4 * k, 4 * k + 4)] }));
  expect(found.sort((a, b) => b.weight - a.weight)).toEqual(
    known.vertices.map((vertex, k) => ({ weight: expect.closeTo(known.weights[k], 8), vertex })),
  );
});

test.each([
  [5, 1000],
  [100, 3],
])("for n = %i, a batch of %i spans several chunks and gives what single calls do", (n, count) => {
  const lattice = new Lattice(n, 1, { coordinates: "helmert", scale: 0.3 });
  const ys = uniform(n * count);
  const singles = Array.from({ length: count }, (_, v) => lattice.enclosingSimplex(ys.subarray(v * n, (v + 1) * n)));
  const batch = lattice.enclosingSimplex(ys);
  for (const part of ["coefficients", "weights"])
    expect([...batch[part]]).toEqual(singles.flatMap((one) => [...one[part]]));
  expectRefusal(() => lattice.enclosingSimplex(ys.with(-1, Infinity)), "INVALID_VALUE", `y[${n * count - 1}]`);
  expect(lattice.enclosingSimplex([]).weights).toHaveLength(0);
});

test("a result that is too large is refused", () => {
  expectRefusal(() => new Lattice(1000, 1).enclosingSimplex(new Float32Array(1001 * 135)), "TOO_LARGE", "2^27");
});
