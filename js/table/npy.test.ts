import { readFileSync } from "node:fs";
import { Lattice, LatticeError } from "coxeter-lattice";
import { expect, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { readNpy, writeNpy } from "./npy.js";

const A2 = new Lattice(2, 3);
const read = (bytes) => readNpy(bytes, A2, 100);

function file(descr, shape, data, fortran = "False") {
  const header = `{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': ${shape}, }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x02\0${String.fromCharCode(header.length)}\0\0\0${header}`, "latin1"),
    Buffer.from(data),
  ]);
}

test.each(["float32.npy", "fortran-order.npy"])("%s", (name) => {
  const { shape, values } = read(readFileSync(`js/table/testdata/${name}`));
  expect([shape, [...A2.nearestBatch(values)]]).toEqual([
    [2, 3],
    [1, 0, -1, 2, 1, -3],
  ]);
});

test.each(
  Object.entries({
    f4: Float32Array,
    f8: Float64Array,
    i1: Int8Array,
    i2: Int16Array,
    i4: Int32Array,
    i8: BigInt64Array,
    u1: Uint8Array,
    u2: Uint16Array,
    u4: Uint32Array,
    u8: BigUint64Array,
  }),
)("reads %s in both byte orders", (code, Kind) => {
  const values = [1, code[0] === "u" ? 200 : -2, 100];
  const little = Buffer.from(Kind.from(values, Kind.name.startsWith("Big") ? BigInt : Number).buffer);
  const big = values.flatMap((_, i) => [...little.subarray(i * code[1], (i + 1) * code[1])].reverse());
  expect([...read(file(`'<${code}'`, "(3,)", little)).values]).toEqual(values);
  expect([...read(file(`'>${code}'`, "(3,)", big)).values]).toEqual(values);
});

test("reads half floats, and Fortran order on three axes", () => {
  expect([...read(file("'>f2'", "(3,)", [0x3e, 0, 0x80, 1, 0x7c, 0])).values]).toEqual([1.5, -(2 ** -24), Infinity]);
  const { values } = read(file("'|u1'", "(2, 2, 3)", [...Array(12).keys()], "True"));
  expect([...values]).toEqual([0, 4, 8, 2, 6, 10, 1, 5, 9, 3, 7, 11]);
});

test("writes the header that NumPy writes", () => {
  const theirs = readFileSync("js/table/testdata/float32.npy");
  const ours = writeNpy(read(theirs));
  expect(Buffer.from(ours).toString("latin1", 0, 128)).toBe(theirs.toString("latin1", 0, 128).replace("<f4", "<f8"));
  expect(read(ours)).toEqual(read(theirs));
  expect(read(writeNpy({ shape: [3], values: Float64Array.of(1, 2, 3) })).shape).toEqual([3]);
});

test.each([
  [file("'|O'", "(3,)", [1, 2, 3]), "Python objects"],
  [file("[('x', '<f8')]", "(3,)", []), "records"],
  [file("'<c16'", "(3,)", []), '"<c16"'],
  [file("'|u1'", "(3,)", [1, 2]), "calls for 3"],
  [file("'|u1'", "(3,)", [1, 2, 3, 4]), "calls for 3"],
  [file("'<f8'", "(999999999999, 3)", []), "calls for"],
  [file("'|u1'", "(3, 2)", [1, 2, 3, 4, 5, 6]), "use helmert"],
  [file("'|u1'", "(3, 5)", Array(15).fill(0)), "such as A4, in embedded coordinates; or transpose"],
  [file("'|u1'", "(-1, 3)", []), "shape"],
  [file("'|u1'", "(40, 3)", Array(120).fill(0)), "limit is 100"],
])("refusal %#", (bytes, words) => {
  expect(() => read(bytes)).toThrow(words);
});

test("fuzz: a damaged file is read whole or refused", () => {
  const random = seeded(9);
  const whole = readFileSync("js/table/testdata/fortran-order.npy");
  const below = (limit) => Math.floor(random() * limit);
  let refused = 0;
  for (let trial = 0; trial < 10_000; trial++) {
    const bytes = Uint8Array.from(whole).subarray(0, trial % 5 ? undefined : below(whole.length));
    bytes[6 + below(70)] = trial % 2 ? below(256) : whole[below(70)];
    try {
      const { shape, values } = read(bytes);
      if (values.length !== shape.reduce((a, b) => a * b)) expect.fail(`${bytes}`);
    } catch (error) {
      if (!(error instanceof LatticeError)) throw error;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(5000);
});
