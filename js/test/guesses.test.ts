// Input that could mean two things is refused, with the setting that decides.
import { dequantize, Lattice, PermutohedralFilter, quantize, VectorIndex, VoronoiCode } from "coxeter-lattice";
import { expect, test } from "vitest";
import { expectRefusal } from "./support.js";

const NO_BIN = 2 ** 32 - 1;

test.each(["nearestBatch", "decode", "bin", "enclosingSimplex"])("%s does not cut a flat array by a name", (method) => {
  for (const flat of [Array(12).fill(0.3), new Float32Array(12)]) {
    const call = (lattice, ys = flat) => lattice[method](ys);
    const choice = '"embedded" for vectors of 4, or "intrinsic" for vectors of 3';
    expectRefusal(() => call(Lattice.named("BCC", { scale: 2 })), "INVALID_ARGUMENT", choice);
    expectRefusal(() => call(Lattice.named("A2*")), "INVALID_ARGUMENT", '"helmert"');
    expect(call(Lattice.named("BCC", { coordinates: "embedded" }))).toEqual(call(new Lattice(3, 1)));
    for (const ys of [flat.slice(0, 4), Array(8).fill([1, 2, 3, 4.2]), []])
      expect(call(Lattice.named("BCC"), ys)).toEqual(call(new Lattice(3, 1), ys));
  }
});

test("a code reads back its own flat codewords", () => {
  const code = new VoronoiCode(Lattice.named("A2"), { modulus: 4 });
  expect([...code.decode(code.encode([1, 2, 3, 0]))]).toEqual([1, 2, 3, 0]);
});

test("only floats end to end are several vectors for an index", () => {
  const index = new VectorIndex(4);
  for (const flat of [Array(8).fill(1), new Uint8Array(16).fill(1), new Int8Array(8).fill(1), [1, 2, 3]])
    expectRefusal(() => index.add(flat), "INVALID_LENGTH", `must have 4 numbers, not ${flat.length}`);
  const taken = [[], [1, 2, 3, 4], Int8Array.of(1, 2, 3, 4), new Float32Array(8).fill(1), new Float64Array(8).fill(1)];
  expect(taken.map((flat) => [...index.add(flat)])).toEqual([[], [0], [1], [2, 3], [4, 5]]);
});

test("a failed look-up of a user's ids does not find everyone's", () => {
  const index = new VectorIndex(2);
  index.add([1, 2]);
  expectRefusal(() => index.search([1, 2], 1, { ids: new Map().get("ann") }), "INVALID_ARGUMENT", "ids is undefined");
  expect(index.search([1, 2], 1, { ids: [] }).ids).toHaveLength(0);
});

test("a missing row is one vector, wherever it is", () => {
  const hexagons = Lattice.named("A2", { coordinates: "helmert" });
  const rows = [null, undefined, [1, 2], null, [1, 2]];
  const { indices, means } = hexagons.bin(rows, { missing: "skip", values: [null, null, null, [1, 1], [5, 6]] });
  expect([[...indices], [...means]]).toEqual([
    [NO_BIN, NO_BIN, 0, NO_BIN, 0],
    [5, 6],
  ]);
  expectRefusal(() => hexagons.bin([null, [1, 2]]), "INVALID_ARGUMENT", "y[0]");
  expectRefusal(() => hexagons.bin([null, { x: 1 }], { missing: "skip" }), "INVALID_VALUE", "objects are not vectors");
});

test("a copy that would lose an object's state is refused", () => {
  const code = new VoronoiCode(Lattice.named("E8"), { modulus: 4 });
  for (const [object, cure] of [
    [new VectorIndex(4), "toBytes"],
    [new PermutohedralFilter([0], [1]), "positions"],
    [code, "lattice"],
  ]) {
    expectRefusal(() => JSON.stringify({ object }), "INVALID_ARGUMENT", cure);
    expect(() => structuredClone(object)).toThrow("could not be cloned");
  }
  const { n, m, coordinates, scale } = structuredClone(Lattice.named("E8", { coordinates: "intrinsic", scale: 3 }));
  expect([n, m, coordinates, scale]).toEqual([8, 3, "intrinsic", 3]);
});

test("stored bytes may be a plain array, as a database gives them", () => {
  expect(VectorIndex.fromBytes([...new VectorIndex(4).toBytes()]).dimensions).toBe(4);
  const bytes = quantize([1, 2, 3]);
  expect(dequantize([...bytes])).toEqual(dequantize(bytes));
  for (const wrong of [256, -1, 0.5, "7", null])
    expectRefusal(() => dequantize([...bytes].with(17, wrong)), "INVALID_VALUE", "bytes[17]");
});
