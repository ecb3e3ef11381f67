import { Lattice, VoronoiCode } from "coxeter-lattice";
import { expect, test } from "vitest";
import { bitErrorRate, e8Modem, pamModem, randomSymbols } from "../../bench/channel.js";
import { expectRefusal, readLines } from "./support.js";

test("the golden codewords", () => {
  const lines = readLines("lattice/testdata/voronoi-v1.jsonl");
  expect(lines.length).toBeGreaterThan(80);
  for (const { n, m, modulus, gray, symbols, numerators } of lines) {
    const code = new VoronoiCode(new Lattice(n, m), { modulus, gray });
    const codewords = code.encode(symbols);
    expect(Array.from(codewords, (v) => Math.round(2 * (n + 1) ** 2 * v) + 0)).toEqual(numerators);
    expect(code.decode(codewords)).toEqual(Uint8Array.from(symbols));
  }
});

test.each([
  [4, 17, 1.2e-4],
  [16, 29, 8e-5],
])("E8 with modulus %i at %i dB has a bit error rate of at most %d, which PAM has not", (modulus, decibels, most) => {
  const rate = bitErrorRate(e8Modem(modulus), modulus, decibels, 8e6);
  expect(rate).toBeLessThan(most);
  expect(rate).toBeGreaterThan(most / 4);
  expect(bitErrorRate(pamModem(modulus), modulus, decibels, 1e6)).toBeGreaterThan(4 * most);
});

test.each([
  ["E8", "intrinsic", 1200],
  ["A2", "helmert", 5000],
  ["A5000*", "embedded", 3],
])("a batch of %s in %s coordinates is its %i codewords, flat or as rows", (name, coordinates, count) => {
  const lattice = Lattice.named(name, { coordinates, scale: 0.3 });
  const code = new VoronoiCode(lattice, { modulus: 14 });
  const symbols = randomSymbols(lattice.n * count, 14);
  const rows = Array.from({ length: count }, (_, i) => symbols.subarray(i * lattice.n, (i + 1) * lattice.n));
  const singles = rows.map((row) => [...code.encode(row)]);
  expect([...code.encode(symbols)]).toEqual(singles.flat());
  expect([...code.encode(rows)]).toEqual(singles.flat());
  expect(code.decode(singles)).toEqual(symbols);
});

test("the longest codeword comes back", () => {
  const code = new VoronoiCode(Lattice.named("A4194303"), { modulus: 256 });
  const symbols = randomSymbols(4194303, 256).map((symbol) => symbol | 128);
  expect(code.decode(code.encode(symbols)).every((symbol, i) => symbol === symbols[i])).toBe(true);
});

test("refusals name their cause and their place", () => {
  const a2 = Lattice.named("A2");
  expectRefusal(() => new VoronoiCode("A2", { modulus: 4 }), "INVALID_ARGUMENT", 'must be a Lattice, not "A2"');
  expectRefusal(() => new VoronoiCode(a2), "INVALID_ARGUMENT", "options must be an object");
  expectRefusal(() => new VoronoiCode(a2, { modulus: 2.5 }), "INVALID_ARGUMENT", "modulus must be an integer");
  expectRefusal(() => new VoronoiCode(a2, { modulus: 4, grey: true }), "INVALID_ARGUMENT", 'unknown option "grey"');
  expectRefusal(() => new VoronoiCode(a2, { modulus: 4, gray: "no" }), "INVALID_ARGUMENT", "true or false");
  const code = new VoronoiCode(a2, { modulus: 256 });
  for (const symbol of [256, -1, 0.5, -0.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 64, "1", null])
    expectRefusal(() => code.encode([0, symbol]), "INVALID_VALUE", "symbols[1]");
  const five = new VoronoiCode(a2, { modulus: 5 });
  expectRefusal(() => five.encode(new Uint8Array(9002).fill(5, 9001)), "INVALID_VALUE", "symbols[9001] is 5");
  expectRefusal(() => code.encode([[1, 2], [3]]), "INVALID_LENGTH", "symbols[1] must have 2 numbers");
  expect(code.encode([]).length + code.decode([]).length).toBe(0);
});

test("codes that take turns, on batches that grow and shrink, give what a new code gives", () => {
  const make = (i) => new VoronoiCode(new Lattice(8, i % 2 ? 3 : 9), { modulus: 4 + i });
  const codes = [0, 1, 2].map(make);
  const calls = [0, 0, 0, 1, 0, 1, 1, 2, 2, 0].map((i, turn) => [i, randomSymbols(8 * [1, 300, 2][turn % 3], 4)]);
  const expected = calls.map(([i, symbols]) => make(i).encode(symbols));
  expect(calls.map(([i, symbols]) => codes[i].encode(symbols))).toEqual(expected);
});
