import { Lattice } from "coxeter-lattice";
import { hexbin } from "d3-hexbin";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { expectRefusal } from "./support.js";

test.each([
  ["E7", 7, 4, 126, 2],
  ["e7*", 7, 2, 56, 1.5],
  ["E8", 8, 3, 240, 2],
  ["E8*", 8, 3, 240, 2],
  ["a5", 5, 6, 30, 2],
  ["A5*", 5, 1, 12, 5 / 6],
  ["A3/2", 3, 2, 6, 1],
  ["A9/2", 9, 2, 90, 1.6],
  ["A11/4", 11, 4, 132, 2],
])("the properties of %s", (name, n, m, kissingNumber, minSquaredNorm) => {
  const lattice = Lattice.named(name);
  expect(lattice).toMatchObject({ n, m, width: n + 1, kissingNumber, minSquaredNorm, volume: m / Math.sqrt(n + 1) });
  const doubled = Lattice.named(name, { scale: 2, coordinates: "intrinsic" });
  expect(doubled).toMatchObject({ width: n, minSquaredNorm: 4 * minSquaredNorm, volume: 2 ** n * lattice.volume });
});

test("intrinsic E8 is the usual E8, exactly", () => {
  const e8 = Lattice.named("E8", { coordinates: "intrinsic" });
  expect(e8.nearest([0.1, 0.1, 0.8, 1.3, 2.2, -0.6, -0.7, 0.9])).toEqual([0, 0, 1, 1, 2, 0, -1, 1]);

  // Conway and Sloane's decoder: the nearer of the points in D8 and in D8 + ½.
  const inCoset = (y, half) => {
    const x = y.map((v) => Math.round(v - half) + half);
    const errors = y.map((v, i) => Math.abs(v - x[i]));
    const worst = errors.indexOf(Math.max(...errors));
    if (x.reduce((a, b) => a + b) % 2 !== 0) x[worst] += Math.sign(y[worst] - x[worst]);
    return { x, distance: Math.hypot(...y.map((v, i) => v - x[i])) };
  };
  const ys = [...uniform(8 * 1003)];
  const expected = Array.from({ length: 1003 }, (_, v) => {
    const [whole, half] = [0, 0.5].map((half) => inCoset(ys.slice(8 * v, 8 * v + 8), half));
    return whole.distance < half.distance ? whole.x : half.x;
  });
  expect(e8.nearestBatch(ys)).toEqual(expected.flat());
});

test.each(["A1", "A2", "A3", "A4*", "E7", "E8", "A11/4", "A299/4"])("decode, point and basis agree on %s", (name) => {
  for (const options of [
    { coordinates: "embedded" },
    { coordinates: "intrinsic" },
    { coordinates: "embedded", scale: 0.3 },
    { coordinates: "intrinsic", scale: 7 },
  ]) {
    const lattice = Lattice.named(name, options);
    const { n, width } = lattice;
    const ys = uniform(width * Math.ceil(5000 / width));
    const { points, coefficients, squaredDistances } = lattice.decode(ys);
    expect(lattice.nearestBatch(ys)).toEqual(points);
    expect(lattice.point(coefficients)).toEqual(points);
    expect(coefficients.every(Number.isInteger)).toBe(true);

    const x = points.slice(-width);
    const y = ys.slice(-width);
    const w = coefficients.slice(-n);
    expect(squaredDistances.at(-1)).toBeCloseTo(Math.hypot(...x.map((v, i) => v - y[i])) ** 2, 8);
    const basis = lattice.basis();
    for (const [j, v] of x.entries()) expect(w.reduce((sum, wi, i) => sum + wi * basis[i][j], 0)).toBeCloseTo(v, 6);
  }
});

test("lattices that differ in one setting each get their own decoder", () => {
  const y = [0.9, 2.2, -0.4];
  const answers = [
    [3, 4, { coordinates: "intrinsic" }],
    [3, 4, { coordinates: "helmert" }],
    [3, 1, { coordinates: "helmert" }],
    [3, 1, { coordinates: "helmert", scale: 3 }],
    [2, 1, { scale: 3 }],
  ].map(([n, m, options]) => {
    const lattice = new Lattice(n, m, options);
    // neighbors runs in another module, which has no cache.
    expect(lattice.decode(y)).toEqual(lattice.neighbors(y, { count: 1 }));
    return `${lattice.nearest(y)}`;
  });
  expect(new Set(answers).size).toBe(answers.length);
});

test("a refusal in a later chunk names its own place", () => {
  const a2 = Lattice.named("A2");
  expectRefusal(() => a2.point(Array(9000).fill(1).with(8001, 0.5)), "INVALID_VALUE", "coefficients[8001]");
  const huge = Array(9000)
    .fill(1)
    .with(8000, 2 ** 53 - 1)
    .with(8001, 1 - 2 ** 53);
  expectRefusal(() => a2.point(huge), "TOO_LARGE", "point 4000 ");
  const far = new Float64Array(200_000).fill(1e12, 100_000).fill(-1e12, 150_000);
  expectRefusal(() => new Lattice(99_999, 100_000).decode(far), "TOO_LARGE", "vector 1 ");
});

test("sizes and coefficients that cannot be held are refused", () => {
  expectRefusal(() => new Lattice(99_999, 1).basis(), "TOO_LARGE", "4095");
  expectRefusal(() => new Lattice(2, 3).point([1, 0.5]), "INVALID_VALUE", "coefficients[1]");
  expectRefusal(() => new Lattice(2, 3).point([2 ** 53, 0]), "INVALID_VALUE", "2^53");
  expectRefusal(() => new Lattice(2, 3).point([1, 2, 3]), "INVALID_LENGTH", "multiple of 2");
  const far = new Float64Array(100_000).fill(1e12).fill(-1e12, 50_000);
  expectRefusal(() => new Lattice(99_999, 100_000).decode(far), "TOO_LARGE", "2^53");
});

test.each(["A1", "A2", "A3*", "E7", "E8", "A299/4"])("the neighbours in %s start with what decode gives", (name) => {
  for (const options of [{}, { coordinates: "intrinsic", scale: 0.37 }]) {
    const lattice = Lattice.named(name, options);
    const y = uniform(lattice.width);
    const near = lattice.neighbors(y, { count: 50 });
    expect(lattice.neighbors(y, { count: 1 })).toEqual(lattice.decode(y));
    expect(lattice.point(near.coefficients)).toEqual(near.points);
    expect(near.squaredDistances.toSorted()).toEqual(near.squaredDistances);
    const radius = Math.sqrt(near.squaredDistances[49]);
    expect(lattice.neighbors(y, { radius }).points.slice(0, near.points.length)).toEqual(near.points);
  }
});

test.each([
  [undefined, "or both"],
  [3, "options must be an object"],
  [{ k: 3 }, "unknown option"],
  [{ count: 0 }, "positive integer"],
  [{ count: 1.5 }, "positive integer"],
  [{ radius: "1" }, "radius must be"],
])("neighbors refuses the options %j", (options, message) => {
  expectRefusal(() => new Lattice(2, 3).neighbors([0, 0, 0], options), "INVALID_ARGUMENT", message);
});

test("in Helmert coordinates, the points of A_2 are the centres of d3-hexbin's hexagons", () => {
  const hexagons = Lattice.named("A2", { coordinates: "helmert", scale: 10 * Math.sqrt(1.5) });
  const centres = hexbin().radius(10).size([200, 200]).centers().flat();
  expect(centres.length).toBeGreaterThan(300);
  expect(hexagons.nearestBatch(centres.map((v) => v + 3))).toEqual(centres.map((v) => expect.closeTo(v, 9)));
});
