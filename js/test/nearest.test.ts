import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { Lattice, nearestPoint } from "coxeter-lattice";
import { describe, expect, test } from "vitest";
import { PATTERNS, seeded, uniform } from "../../bench/inputs.js";
import { algorithmsFor, CONFORMANCE, expectPoint, expectRefusal } from "./support.js";

test("all 608 conformance cases, on every algorithm that fits", () => {
  expect(CONFORMANCE).toHaveLength(608);
  for (const { n, m, y, scaled } of CONFORMANCE) {
    const x = nearestPoint(y, n, m);
    expectPoint(x, scaled);
    for (const algo of algorithmsFor(n, m)) expect(nearestPoint(y, n, m, algo)).toEqual(x);
    expect(new Lattice(n, m).nearestBatch(Array(5).fill(y).flat())).toEqual(Array(5).fill(x).flat());
  }
});

test("auto agrees with Algorithm 1 on ties, for every lattice to N = 70 and batches that leave lanes unfilled", () => {
  const random = seeded(1);
  for (let size = 2; size <= 70; size++) {
    for (let m = 1; m <= size; m++) {
      if (size % m !== 0) continue;
      for (const count of [1, 2, 3, 6, 41]) {
        const steps = 2 ** Math.floor(8 * random());
        const ys = uniform(count * size, 3, count + m).map((y) => Math.round(y * steps) / steps);
        const [fast, plain] = ["auto", "loglinear"].map((algo) => new Lattice(size - 1, m, { algo }).nearestBatch(ys));
        expect(Buffer.from(fast.buffer).equals(Buffer.from(plain.buffer)), `N = ${size}, m = ${m}`).toBe(true);
      }
    }
  }
});

test.each(Object.keys(PATTERNS))("auto agrees with Algorithm 2 on large vectors: %s", (pattern) => {
  for (const [size, m] of [
    [200, 4],
    [400, 1],
    [1000, 250],
    [4096, 4096],
    [100_000, 4],
  ]) {
    const y = PATTERNS[pattern](size, seeded(3));
    const [fast, plain] = ["auto", "linear"].map((algo) => Buffer.from(nearestPoint(y, size - 1, m, algo).buffer));
    expect(fast.equals(plain), `N = ${size}`).toBe(true);
  }
});

describe("inputs that trip other libraries", () => {
  test.each([
    ["off the plane", [5.4, 5.3, 4.3], [1, 0, -1]],
    ["a six-way tie", [0.5, 0.5, -0.5, -0.5], [1, 1, -1, -1]],
    ["that tie, shifted", [-4.5, 2.5, 6.5, -4.5], [-4, 3, 6, -5]],
    ["a lattice point", [1, 1, 1, -3], [1, 1, 1, -3]],
    ["past 32 bits", [3e9 + 0.4, 0.3, -3e9 - 0.75], [3000000001, 0, -3000000001]],
    ["no −0", [-0.2, 0.1, 0.1], [0, 0, 0]],
    ["100,000 equal fractions", Array(1e5).fill(0.25), Array(1e5).fill(0)],
  ])("%s", (_, y, x) => {
    for (const algo of algorithmsFor(y.length - 1, y.length))
      expect(nearestPoint(y, y.length - 1, y.length, algo)).toEqual(x);
  });

  test.each([1e17, -1.0001e12, Number.NaN, Number.POSITIVE_INFINITY, "1", null, undefined, true, 1n, [1], {}])(
    "refuses %s as a coordinate",
    (bad) => {
      for (const algo of algorithmsFor(2, 3))
        expectRefusal(() => nearestPoint([0, bad, 0], 2, 3, algo), "INVALID_VALUE", "y[1]");
      const batch = Array(9000).fill(0.3);
      batch[8001] = bad;
      for (const method of ["nearestBatch", "decode"])
        expectRefusal(() => new Lattice(8, 3)[method](batch), "INVALID_VALUE", "y[8001]");
      expect(nearestPoint([5.4, 5.3, 4.3], 2, 3)).toEqual([1, 0, -1]);
    },
  );

  test.each([
    [() => nearestPoint(new Array(3), 2, 3), "INVALID_VALUE", "y[0] is undefined"],
    [() => nearestPoint([0, 0], 1.5, 1), "INVALID_LATTICE", "n must be"],
    [() => nearestPoint([0, 0], 1, "2"), "INVALID_LATTICE", "m must be"],
    [() => nearestPoint([0, 0]), "INVALID_LATTICE", "n must be"],
    [
      () => nearestPoint(Array(8).fill(0), 8, 3),
      "INVALID_LENGTH",
      '9 numbers, not 8; for vectors of 8, use a Lattice with coordinates: "intrinsic"',
    ],
    [() => new Lattice(8, 3).nearest(Array(8).fill(0)), "INVALID_LENGTH", 'of 8, use coordinates: "intrinsic"'],
    [() => new Lattice(2, 3).bin([[1, 2]]), "INVALID_LENGTH", 'of 2, use coordinates: "helmert"'],
    [() => new Lattice(2, 3).bin([{}, {}]), "INVALID_VALUE", "objects are not vectors"],
    [() => new Lattice(2, 3).bin([{}, {}, {}]), "INVALID_VALUE", "objects are not vectors"],
    [
      () => new Lattice(1, 1, { coordinates: "helmert" }).bin([[1, 2]]),
      "INVALID_LENGTH",
      "not 2; leave out any number",
    ],
    [() => new Lattice(8, 3).nearestBatch(Array(16).fill(0)), "INVALID_LENGTH", "multiple of 9 numbers, not 16"],
    [() => nearestPoint("123", 2, 3), "INVALID_ARGUMENT", "must be an array"],
    [() => nearestPoint(new BigInt64Array(3), 2, 3), "INVALID_ARGUMENT", "BigInt64Array"],
    [() => nearestPoint([0, 0, 0], 2, 3, "fast"), "INVALID_ALGORITHM", "an-linear, glue"],
    [() => nearestPoint([0, 0, 0], 2, 3, "anstar-linear"), "INVALID_ALGORITHM", "does not fit"],
    [() => new Lattice(2, 3, { scael: 2 }), "INVALID_ARGUMENT", "unknown option"],
    [() => new Lattice(2, 3, { scale: 0 }), "INVALID_ARGUMENT", "scale"],
    [() => new Lattice(2, 3).nearest([0, 0, 0], new Int32Array(3)), "INVALID_ARGUMENT", "out must be"],
    [() => new Lattice(2, 3).nearest([0, 0, 0], [0]), "INVALID_LENGTH", "length 3"],
  ])("names the cause: %s", expectRefusal);
});

describe("arrays", () => {
  const a2 = new Lattice(2, 3);

  test("the result's kind follows the input's, from any realm", () => {
    expect(a2.nearest(runInNewContext("[5, 4, 3]"))).toStrictEqual([1, 0, -1]);
    for (const kind of ["Float64", "Float32", "Int32", "Uint8"]) {
      expect(a2.nearest(runInNewContext(`${kind}Array.of(5, 4, 3)`))).toStrictEqual(Float64Array.of(1, 0, -1));
    }
    expect([...a2.nearest([5, 4, 3], runInNewContext("new Float32Array(3)"))]).toEqual([1, 0, -1]);
    expect(a2.nearestBatch([])).toEqual([]);
  });

  test("y is not changed, and a result outlives later calls", () => {
    const y = Float64Array.of(5.4, 5.3, 4.3);
    const x = a2.nearest(y);
    const plain = a2.nearest([...y]);
    a2.nearest([9, 0, 0]);
    nearestPoint(uniform(1e6), 1e6 - 1, 1);
    expect([[...y], [...x], plain]).toEqual([
      [5.4, 5.3, 4.3],
      [1, 0, -1],
      [1, 0, -1],
    ]);
  });

  test.each([0, 3, -3, 3000])("out may overlap y, %i numbers along", (shift) => {
    const memory = uniform(20_000);
    const ys = memory.subarray(5000, 14_000);
    const expected = a2.nearestBatch(ys);
    expect(a2.nearestBatch(ys, memory.subarray(5000 + shift, 14_000 + shift))).toEqual(expected);
  });

  test("a refusal in place loses nothing", () => {
    const ys = uniform(9000).fill(Number.NaN, -1);
    const before = ys.slice();
    expectRefusal(() => a2.nearestBatch(ys, ys), "INVALID_VALUE", "y[8999]");
    expect(ys).toEqual(before);
  });
});

describe.each(["E8", "A2", "A2*", "A3", "A3*"])("the kernel of %s, as pruned", (name) => {
  const bytesOf = (...arrays) => Buffer.concat(arrays.map((array) => Buffer.from(array.buffer)));

  test.each(["embedded", "intrinsic"])("gives Algorithm 1's bits on and near walls, %s", (coordinates) => {
    for (const scale of [1, 0.37]) {
      const [fast, plain] = ["auto", "loglinear"].map((algo) => Lattice.named(name, { algo, coordinates, scale }));
      const random = seeded(6);
      const { width } = fast;
      for (const radius of [3, 1e4, 1.5e8]) {
        const ys = uniform(20_001 * width, radius);
        const [points, steps] = [ys, uniform(ys.length, 1.2 * scale, 2)].map((all) => plain.nearestBatch(all));
        // Fewer than half, or the kernel would stand aside.
        for (let at = 0; at < ys.length; at += 3 * width) {
          const parts = 2 + Math.floor(3 * random() ** 2);
          const jitter = 2 ** (-12 - 48 * random());
          for (let i = at; i < at + width; i++) ys[i] = points[i] + steps[i] / parts + jitter * (random() - 0.5);
        }
        const got = fast.decode(ys);
        const wanted = plain.decode(ys);
        expect(bytesOf(...Object.values(got)).equals(bytesOf(...Object.values(wanted)))).toBe(true);
        expect(bytesOf(fast.nearestBatch(ys)).equals(bytesOf(wanted.points))).toBe(true);
        const alone = new Float64Array(3000 * width);
        for (let at = 0; at < alone.length; at += width) alone.set(fast.nearest(ys.subarray(at, at + width)), at);
        expect(bytesOf(alone).equals(bytesOf(wanted.points.slice(0, alone.length)))).toBe(true);
      }
    }
  });
});

test("a frozen out is refused, also where a bundler has dropped strict mode", () => {
  const a2 = Lattice.named("A2");
  for (const y of [
    [1, 2, 3],
    [1, 2, Number.NaN],
  ])
    expectRefusal(() => a2.nearest(y, Object.freeze([0, 0, 0])), "INVALID_ARGUMENT", "writable");
  const sloppy = readFileSync("dist/index.cjs", "utf8").replace('"use strict";', "");
  const call = 'module.exports.Lattice.named("A2").nearest([1, 2, 3], Object.freeze([0, 0, 0]))';
  expect(() => runInNewContext(`${sloppy}; ${call}`, { module: {} })).toThrow("writable");
});
