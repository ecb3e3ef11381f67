// The error and the speed of `quantize`, beside a scalar quantiser.
import { dequantize, quantize } from "coxeter-lattice";
import { gaussianVectors } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";
import { decibels, scalarQuantizer } from "./scalar.js";
import { timeInterleaved } from "./timing.js";

const LATTICES = ["E8", "A11/4"];
const COUNT = 400;
const LENGTH = 1536;

export function quantizing(): void {
  heading(`Quantising ${COUNT} Gaussian vectors of ${LENGTH}: decibels, and with 4 outliers of 30σ`);
  const plain = gaussianVectors(COUNT, LENGTH, 0);
  const spiky = gaussianVectors(COUNT, LENGTH, 4);
  header("bits", "Lloyd–Max", ...LATTICES, ...LATTICES.map((lattice) => `${lattice}, outliers`));
  for (let bits = 2; bits <= 8; bits++) {
    const ours = [plain, spiky].flatMap((vectors) =>
      LATTICES.map((lattice) => decibels(vectors, (vector) => dequantize(quantize(vector, { bits, lattice })))),
    );
    row(`${bits}`, ...[decibels(plain, scalarQuantizer(bits)), ...ours].map((value) => value.toFixed(2)));
  }

  heading("Quantising: millions of coordinates a second");
  header("lattice, bits", "quantize", "dequantize");
  for (const lattice of LATTICES) {
    for (const bits of [2, 4, 8]) {
      const pack = (): Uint8Array[] => plain.map((vector) => quantize(vector, { bits, lattice }));
      const packed = pack();
      const times = timeInterleaved([pack, () => packed.map(dequantize)], 600);
      row(`${lattice}, ${bits}`, ...times.map((ms) => figure((COUNT * LENGTH) / ms / 1000)));
    }
  }
}
