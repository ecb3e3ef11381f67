import { Lattice } from "coxeter-lattice";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { expectRefusal } from "./support.js";

function binsByDecoding(lattice, ys) {
  const { n, width } = lattice;
  const { points, coefficients, squaredDistances } = lattice.decode(ys);
  const numbers = new Map();
  const bins = { counts: [], points: [], coefficients: [] };
  const indices = Uint32Array.from(squaredDistances, (_, v) => {
    const own = coefficients.subarray(v * n, (v + 1) * n);
    if (!numbers.has(`${own}`)) {
      numbers.set(`${own}`, bins.counts.push(0) - 1);
      bins.points.push(...points.subarray(v * width, (v + 1) * width));
      bins.coefficients.push(...own);
    }
    bins.counts[numbers.get(`${own}`)]++;
    return numbers.get(`${own}`);
  });
  const floats = { points: Float64Array.from(bins.points), coefficients: Float64Array.from(bins.coefficients) };
  return { indices, counts: Uint32Array.from(bins.counts), ...floats };
}

const bytesOf = (bins) => Object.values(bins).map((array) => Buffer.from(array.buffer).toString("base64"));

test.each(["A1", "A2", "A2*", "BCC", "FCC", "E7", "E8", "A4999/4"])(
  "the bins of %s are the points of decode",
  (name) => {
    for (const coordinates of ["embedded", "intrinsic", "helmert"]) {
      for (const [scale, origin] of [
        [1, 0],
        [0.37, 1e9],
      ]) {
        const lattice = Lattice.named(name, { coordinates, scale });
        const { width } = lattice;
        // Quarters often lie on walls, and each vector comes twice.
        const once = uniform(width * Math.ceil(6000 / width), 9).map(
          (v, i) => (i % width ? 0 : origin) + Math.round(v) / 4,
        );
        const ys = Float64Array.from([...once, ...once]);
        expect(bytesOf(lattice.bin(ys))).toEqual(bytesOf(binsByDecoding(lattice, ys)));
      }
    }
  },
);

test.each(["A2", "BCC"])("the bins of %s survive each growth of their memory", (name) => {
  const lattice = Lattice.named(name, { coordinates: "helmert" });
  const once = uniform(150_000 * lattice.width, 1000);
  const ys = new Float64Array(2 * once.length);
  ys.set(once);
  ys.set(once, once.length);
  expect(bytesOf(lattice.bin(ys))).toEqual(bytesOf(binsByDecoding(lattice, ys)));
});

test("the most vectors can share one bin, or have one each", { tags: "slow" }, () => {
  const line = new Lattice(1, 2, { coordinates: "intrinsic", scale: Math.SQRT1_2 });
  const ys = new Int32Array(2 ** 24);
  expect([...line.bin(ys).counts]).toEqual([2 ** 24]);
  const { indices, counts, points } = line.bin(ys.map((_, i) => i));
  expect([counts.length, Math.round(points.at(-1))]).toEqual([2 ** 24, 2 ** 24 - 1]);
  expect(indices.every((bin, i) => bin === i && counts[bin] === 1)).toBe(true);
});

test("refusals name their cause and their place", () => {
  const a2 = Lattice.named("A2", { coordinates: "helmert" });
  expectRefusal(() => a2.bin(new Uint8Array(2 ** 25 + 2)), "TOO_LARGE", "2^24 vectors and 2^27 numbers, not 16777217");
  expectRefusal(() => a2.bin(Object.assign([[0, 0]], { length: 2 ** 24 + 1 })), "TOO_LARGE", "2^24 vectors");
  const wide = new Lattice(1023, 1024);
  expectRefusal(() => wide.bin(new Uint8Array(2 ** 27 + 1024)), "TOO_LARGE", "2^27 numbers");
  expect([...wide.bin(new Uint8Array(2 ** 27)).counts]).toEqual([2 ** 17]);
  expect(() => a2.bin(uniform(10_000).with(9001, Number.NaN))).toThrow(
    expect.objectContaining({ code: "INVALID_VALUE", index: 9001 }),
  );
});

test.each([
  ["A1", 2, 2],
  ["A2", 6, 6],
  ["A3/2", 8, 6],
  ["FCC", 14, 12],
  ["BCC", 24, 14],
])(
  "the cell of %s has %i vertices and %i faces, each halfway to its adjacent point",
  (name, vertexCount, faceCount) => {
    const lattice = Lattice.named(name, { coordinates: "intrinsic", scale: 2 });
    const { vertices, faces, adjacent } = lattice.voronoiCell();
    expect([vertices.length, faces.length, adjacent.length]).toEqual([vertexCount, faceCount, faceCount]);
    expect(lattice.nearestBatch(adjacent)).toEqual(adjacent);
    expect(new Set(faces.flat()).size).toBe(vertexCount);
    for (const [f, face] of faces.entries()) {
      for (const vertex of face.map((v) => vertices[v]))
        expect(Math.hypot(...vertex.map((x, i) => x - adjacent[f][i]))).toBeCloseTo(Math.hypot(...vertex), 12);
    }
    expect(Math.max(...vertices.map((vertex) => Math.hypot(...vertex)))).toBeCloseTo(lattice.coveringRadius, 12);
  },
);

test("a covering radius with no formula is undefined", () => {
  expect([Lattice.named("E8").coveringRadius, Lattice.named("A11/4").coveringRadius]).toEqual([1, undefined]);
});

test.each([40, 40_000])("the means of %i vectors ignore gaps, in rows or flat", (count) => {
  const a2 = Lattice.named("A2", { coordinates: "helmert" });
  const GAPS = [null, undefined, Number.NaN];
  const rowsOf = (flat, width, period) =>
    Array.from({ length: count }, (_, v) =>
      Array.from({ length: width }, (_, i) => ((width * v + i) % period ? flat[width * v + i] : GAPS[v % 3])),
    );
  const ys = rowsOf(uniform(2 * count, 4), 2, 7);
  const values = rowsOf(uniform(3 * count, 9, 2), 3, 5);
  const isWhole = (v) => ys[v].every(Number.isFinite);
  const { indices, means, ...bins } = a2.bin(ys, { values, missing: "skip" });
  const kept = a2.bin(ys.filter((_, v) => isWhole(v)));
  expect({ ...bins, indices: indices.filter((_, v) => isWhole(v)) }).toEqual(kept);
  expect(new Set(indices.filter((_, v) => !isWhole(v)))).toEqual(new Set([2 ** 32 - 1]));
  for (const [i, mean] of means.entries()) {
    const own = values
      .filter((_, v) => indices[v] === Math.floor(i / 3))
      .map((row) => row[i % 3])
      .filter(Number.isFinite);
    expect(mean).toEqual(own.length > 0 ? expect.closeTo(own.reduce((a, b) => a + b) / own.length, 12) : Number.NaN);
  }
  expect(a2.bin(ys.flat(), { values: values.flat(), missing: "skip" }).means).toEqual(means);
});

test.each([20_000, 2_000_000])("the centroid of %i points in map coordinates is right to the last digit", (count) => {
  const offsets = [0.1, -0.1, 0.3, -0.3];
  const ys = Float64Array.from(
    { length: 2 * count },
    (_, i) => (i % 2 ? 5_412_345.67 : 512_345.67) + offsets[(i >> 1) % 4],
  );
  const { means } = Lattice.named("A2", { coordinates: "helmert", scale: 1000 }).bin(ys, { values: ys });
  expect([...means]).toEqual([expect.closeTo(512_345.67, 9), expect.closeTo(5_412_345.67, 8.5)]);
});

test("bin's options are checked, and text is no gap", () => {
  const a2 = Lattice.named("A2", { coordinates: "helmert" });
  for (const ys of [[3, 4], Float64Array.of(3, 4)])
    expectRefusal(() => a2.bin([1, 2], ys), "INVALID_ARGUMENT", "not an array for each axis");
  expectRefusal(() => a2.bin([1, 2], { missing: "drop" }), "INVALID_ARGUMENT", '"refuse" or "skip"');
  expectRefusal(() => a2.bin([1, 2], { value: [1] }), "INVALID_ARGUMENT", "unknown option");
  expectRefusal(() => a2.bin([1, null], {}), "INVALID_VALUE", "y[1] is null");
  for (const ys of [[1, "2"], [[1, "2"]]])
    expectRefusal(() => a2.bin(ys, { missing: "skip" }), "INVALID_VALUE", '[1] is "2"');
  const values = Array(9000).fill(1).with(8000, "2");
  expectRefusal(() => a2.bin(new Float64Array(18_000), { values }), "INVALID_VALUE", 'values[8000] is "2"');
  expectRefusal(() => a2.bin([1, 2], { values: new Uint8Array(2 ** 27 + 1) }), "TOO_LARGE", "2^27 numbers");
  expect(a2.bin([], { values: [] }).means).toEqual(new Float64Array());
  expect([[1, 2]].map(a2.bin, a2)).toEqual([a2.bin([1, 2])]);
});
