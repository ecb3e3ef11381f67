import { runInNewContext } from "node:vm";
import { Lattice } from "coxeter-lattice";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { expectRefusal } from "./support.js";

const lattice = new Lattice(2, 1);
const rowsOf = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, v) => [...flat.slice(v * width, (v + 1) * width)]);

test.each([1, 30, 3000])("%i rows give what the flat array does", (count) => {
  const flat = uniform(3 * count).map(Math.fround);
  const plain = rowsOf(flat, 3);
  const mixed = plain.map((row, v) => (v % 2 ? row : [Float32Array, Float64Array][(v >> 1) % 2].from(row)));
  for (const rows of [plain, mixed, runInNewContext(JSON.stringify(plain))]) {
    for (const method of ["decode", "bin", "enclosingSimplex"])
      expect(lattice[method](rows)).toEqual(lattice[method](flat));
    expect(lattice.nearestBatch(rows)).toEqual(Array.from(rows, (row) => lattice.nearest(row)));
  }
  const { points, coefficients } = lattice.decode(flat);
  expect(lattice.point(rowsOf(coefficients, 2))).toEqual(rowsOf(points, 3));
  expect(lattice.point([Int32Array.from(coefficients.subarray(0, 2))])).toEqual([points.slice(0, 3)]);

  expect(lattice.nearestBatch(plain, flat.slice())).toEqual(points);
  expect(lattice.nearestBatch(flat, structuredClone(plain))).toEqual(rowsOf(points, 3));
  const [first] = plain;
  expect(lattice.nearestBatch(plain, plain)[0]).toBe(first);
  expect(plain).toEqual(rowsOf(points, 3));
});

test.each(["nearestBatch", "decode", "bin", "enclosingSimplex"])("%s names the row at fault", (method) => {
  const rows = rowsOf(uniform(9000), 3);
  const pairs = rowsOf(uniform(6), 2);
  expectRefusal(() => lattice[method](pairs), "INVALID_LENGTH", "y[0] must have 3 numbers, not 2; for vectors of 2");
  expectRefusal(() => lattice[method](rows.with(2500, [1, 2, 3, 4])), "INVALID_LENGTH", "y[2500] must have 3");
  expectRefusal(() => lattice[method](rows.with(2500, new Float32Array(2))), "INVALID_LENGTH", "y[2500] must have 3");
  for (const bad of [7, null, "123", { length: 3 }, new BigInt64Array(3)])
    expectRefusal(() => lattice[method](rows.with(2500, bad)), "INVALID_ARGUMENT", "y[2500] must be an array");
  const message = expect.stringContaining('y[2500][1] is "2"');
  expect(() => lattice[method](rows.with(2500, [1, "2", 3]))).toThrow(
    expect.objectContaining({ code: "INVALID_VALUE", index: 7501, message }),
  );
});

test("point names the row at fault", () => {
  expectRefusal(() => lattice.point([[1, 2], [1]]), "INVALID_LENGTH", "coefficients[1] must have 2 numbers, not 1");
  expectRefusal(() => lattice.point([[1, 0.5]]), "INVALID_VALUE", "coefficients[0][1] is 0.5");
});

test("after a refusal no row has been written", () => {
  const rows = rowsOf(uniform(9000), 3);
  const before = structuredClone(rows);
  const refusals = [
    [rows.with(2999, [0, 0, Number.NaN]), rows, "INVALID_VALUE", "y[2999][2]"],
    [rows, rows.slice(1), "INVALID_LENGTH", "out must have 3000 rows, not 2999"],
    [rows, rows.with(2999, [0, 0]), "INVALID_LENGTH", "out[2999] must have length 3"],
    [rows, rows.with(2999, new Int32Array(3)), "INVALID_ARGUMENT", "out[2999] must be"],
  ];
  for (const [ys, out, code, message] of refusals) expectRefusal(() => lattice.nearestBatch(ys, out), code, message);
  expect(rows).toEqual(before);
});

test("rows may be views of the flat output, in any order", () => {
  const flat = uniform(9000);
  const views = Array.from({ length: 3000 }, (_, v) => flat.subarray(3 * v, 3 * v + 3)).reverse();
  const { points } = lattice.decode(views);
  expect(lattice.nearestBatch(views, flat)).toEqual(points);
});

test.each([50, 5000])("a refusal leaves %i rows as they were, even if they are views of the output", (count) => {
  const flat = uniform(3 * count).with(-1, Number.NaN);
  const before = flat.slice();
  const views = Array.from({ length: count }, (_, v) => flat.subarray(3 * v, 3 * v + 3));
  expectRefusal(() => lattice.nearestBatch(views, flat), "INVALID_VALUE", `y[${count - 1}][2]`);
  expect(flat).toEqual(before);
});

test("a row of twice the width gets no advice about coordinates", () => {
  expect(() => Lattice.named("BCC").bin([Array(6).fill(0)])).toThrow(/not 6$/);
});
