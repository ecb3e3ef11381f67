// A second reader of the quantiser's bytes, written from docs/format.md alone, keeps that page true.
import { Lattice } from "coxeter-lattice";
import { expect, test } from "vitest";
import { readLines } from "./support.js";

const parity = (bits) => (bits === 0 ? 1 : -parity(bits & (bits - 1)));

function unmix(values) {
  const length = values.length;
  const window = 2 ** Math.floor(Math.log2(length));
  const undoSpin = (start, stream) => {
    const before = values.slice(start, start + window);
    let state = Math.imul(0x9e3779b9, stream + 1);
    for (const i of before.keys()) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      values[start + i] =
        (before.reduce((sum, v, j) => sum + parity(i & j) * v, 0) * (state < 0 ? -1 : 1)) / Math.sqrt(window);
    }
  };
  for (const round of length < 128 ? [2, 1, 0] : [1, 0]) {
    if (window < length) {
      for (let i = 0, j = length - 1; i < j; i++, j--)
        [values[i], values[j]] = [(values[i] + values[j]) / Math.SQRT2, (values[i] - values[j]) / Math.SQRT2];
      undoSpin(length - window, 2 * round + 1);
    }
    undoSpin(0, 2 * round);
  }
}

function read(bytes) {
  const [, , , bits, n, m, spread] = bytes;
  const [length, scale] = [bytes.readUInt32LE(8), bytes.readFloatLE(12)];
  const stream = [...bytes.subarray(16)].reduceRight((all, byte) => (all << 8n) | BigInt(byte), 0n);
  const [embedded, intrinsic] = [new Lattice(n, m), new Lattice(n, m, { coordinates: "intrinsic" })];
  const values = [];
  while (values.length < length) {
    const digits = Array.from({ length: n }, (_, i) =>
      Number((stream >> BigInt((values.length + i) * bits)) % BigInt(2 ** bits)),
    );
    const x = embedded.point(digits);
    const wraps = embedded.decode(x.map((v) => Math.round(v - x[0]) / 2 ** bits)).coefficients;
    const codeword = intrinsic.point(digits.map((digit, i) => digit - 2 ** bits * wraps[i]));
    values.push(...codeword.map((v) => v * (1 + (spread * Math.hypot(...codeword) ** 2) / (8 * n * 4 ** bits))));
  }
  if (length > 0) unmix(values);
  return values.slice(0, length).map((v) => v * scale);
}

test("the documented format gives the golden values", () => {
  for (const golden of readLines("lattice/testdata/quantized-v1.jsonl")) {
    const expected = new Float32Array(Uint8Array.from(Buffer.from(golden.float32, "base64")).buffer);
    const values = read(Buffer.from(golden.bytes, "base64"));
    expect(values).toHaveLength(expected.length);
    expect(Math.hypot(...values.map((v, i) => v - expected[i]))).toBeLessThanOrEqual(1e-6 * Math.hypot(...expected));
  }
});
