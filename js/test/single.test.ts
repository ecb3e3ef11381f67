// Each path for one vector must give the bits of Algorithm 1, which takes none of them.
import { Lattice, nearestPoint, VectorIndex } from "coxeter-lattice";
import { expect, test, vi } from "vitest";
import { seeded, uniform } from "../../bench/inputs.js";
import { gaussians } from "../../bench/vectors.js";
import { expectRefusal } from "./support.js";

/** Random vectors, vectors at and near walls and holes, and vectors on both sides of each limit on a fast path's range. */
function hardVectors(exact, count) {
  const random = seeded(exact.n + exact.m);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  return Array.from({ length: count }, (_, i) => {
    const reach = pick([0.3, 3, 3, 2 ** 18, 2 ** 27, 2 ** 29, 2 ** 31, 5e11]) * exact.scale;
    const y = [...uniform(exact.width, reach, i + 1)];
    if (i % 4 === 0) return y;
    if (i % 4 === 1) return y.map((v) => Math.round(v * 4) / 4);
    const corners = pick([1, 2, 2, 3, 4]);
    const { points } = exact.neighbors(y, { count: corners, radius: 1e15 });
    const noise = pick([0, 1e-12, 1e-9, 1e-7, 1e-5]) * exact.scale;
    const mean = (axis) => points.filter((_, at) => at % exact.width === axis).reduce((a, b) => a + b) / corners;
    return y.map((_, axis) => mean(axis) + noise * (random() - 0.5));
  });
}

const CASES = ["A1", "A2", "A2*", "FCC", "A3/2", "BCC", "E7", "E8", "A23/4"].flatMap((name) =>
  ["embedded", "intrinsic", "helmert"].flatMap((coordinates) => [1, 0.37].map((scale) => [name, coordinates, scale])),
);

test.each(CASES)("one vector of %s, %s, at scale %d", (name, coordinates, scale) => {
  const fast = Lattice.named(name, { coordinates, scale });
  const exact = Lattice.named(name, { coordinates, scale, algo: "loglinear" });
  const ys = hardVectors(exact, 400);
  const { points, coefficients } = exact.decode(ys);
  const expectBits = (call, expected) =>
    expect(
      Buffer.from(Float64Array.from(ys.flatMap((y) => [...call(y)])).buffer).equals(Buffer.from(expected.buffer)),
    ).toBe(true);
  expectBits((y) => fast.nearest(y), points);
  expectBits((y) => fast.nearest(Float64Array.from(y)), points);
  expectBits((y) => [y.slice()].map((copy) => fast.nearest(copy, copy))[0], points);
  expectBits((y) => fast.nearestCoefficients(y), coefficients);
  expectBits((y) => fast.nearestCoefficients(y, new Float64Array(fast.n)), coefficients);
  if (coordinates === "embedded" && scale === 1) expectBits((y) => nearestPoint(y, fast.n, fast.m), points);
});

test("a lone vector of any size that the lanes take, with ties and without", () => {
  for (let size = 2; size <= 135; size++) {
    for (const [m, steps] of [1, size].flatMap((m) => [2, 16, 2 ** 40].map((steps) => [m, steps]))) {
      const y = [...uniform(size, 5, size + steps)].map((v) => Math.round(v * steps) / steps);
      const expected = new Lattice(size - 1, m, { algo: "loglinear" }).nearestBatch(y);
      expect(nearestPoint(y, size - 1, m), `N = ${size}`).toEqual(expected);
      expect([...nearestPoint(Float64Array.from(y), size - 1, m)], `N = ${size}`).toEqual(expected);
    }
  }
});

test("a decoder that is kept still takes a vector after the memory has grown", () => {
  const lattice = new Lattice(200_000, 1);
  const [first, second] = [1, 2].map((seed) => [...uniform(lattice.width, 5, seed)]);
  const expected = nearestPoint(second, lattice.n, 1);
  lattice.nearest(first);
  const grow = vi.spyOn(WebAssembly.Memory.prototype, "grow");
  lattice.decode(first);
  expect(grow).toHaveBeenCalled();
  grow.mockRestore();
  expect(lattice.nearest(second)).toEqual(expected);
});

test.each(["A2", "BCC", "E8", "A19", "A22"])("%s names a bad value at any place, and leaves out as it was", (name) => {
  const lattice = Lattice.named(name, { coordinates: "intrinsic" });
  for (const bad of [Number.NaN, Infinity, 2e12, "1", null, undefined]) {
    for (let at = 0; at <= lattice.n; at++) {
      const y = Array(lattice.n + 1).fill(0.1);
      y[at] = bad;
      expectRefusal(() => nearestPoint(y, lattice.n, lattice.m), "INVALID_VALUE", `y[${at}]`);
      if (at === lattice.n) continue;
      const out = Array(lattice.n).fill(7);
      expectRefusal(() => lattice.nearest(y.slice(0, -1), out), "INVALID_VALUE", `y[${at}]`);
      expectRefusal(() => lattice.nearestCoefficients(y.slice(0, -1), out), "INVALID_VALUE", `y[${at}]`);
      expect(out).toEqual(Array(lattice.n).fill(7));
    }
  }
});

test("nearestCoefficients checks its output, and never rounds an integer", () => {
  const hexagons = Lattice.named("A2", { coordinates: "embedded" });
  expectRefusal(() => hexagons.nearestCoefficients([1, 2, 3], [0, 0, 0]), "INVALID_LENGTH", "out must have length 2");
  expectRefusal(() => hexagons.nearestCoefficients([1, 2, 3], Object.freeze([0, 0])), "INVALID_ARGUMENT", "writable");
  const out = new Float32Array(2);
  expect(hexagons.point([...hexagons.nearestCoefficients([5.4, 5.3, 4.3], out)])).toEqual([1, 0, -1]);
  expectRefusal(() => hexagons.nearestCoefficients([2 ** 25 + 1, 0, -(2 ** 25) - 1], out), "TOO_LARGE", "Float64Array");
});

test("sixteen indexes take turns with no copying, even after many large ones were dropped", () => {
  const large = new VectorIndex(128, { bits: 4 });
  large.add(gaussians(20_000, 128, 1));
  const file = large.toBytes();
  for (let i = 0; i < 40; i++) VectorIndex.fromBytes(file);
  const indexes = Array.from({ length: 16 }, (_, i) => (i % 2 ? VectorIndex.fromBytes(file) : new VectorIndex(4)));
  const copies = vi.spyOn(Uint8Array.prototype, "slice");
  for (let turn = 0; turn < 160; turn++) expect(indexes[turn % 16].has(5)).toBe(turn % 2 === 1);
  expect(copies).not.toHaveBeenCalled();
  Array.from({ length: 32 }, () => new VectorIndex(4));
  expect(copies).toHaveBeenCalled();
  expect(indexes[1].toBytes()).toEqual(file);
  copies.mockRestore();
});
