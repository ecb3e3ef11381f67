// Seeded calls of every function, good and bad, whose outcomes two builds should share.
import {
  type Algorithm,
  circularMean,
  dequantize,
  estimatePeriod,
  Lattice,
  LatticeError,
  nearestPoint,
  PermutohedralFilter,
  quantize,
  roundToSum,
  VectorIndex,
  VoronoiCode,
} from "coxeter-lattice";
import { fill, gaussian, type Random, seeded } from "../inputs.js";

const NAMES = [
  "E8",
  "E7",
  "E7*",
  "A1",
  "A2",
  "A2*",
  "A3",
  "A3*",
  "A11/4",
  "A23/4",
  "A99/25",
  "A321",
  "A999/4",
  "A999*",
];
const ALGORITHMS: Algorithm[] = ["auto", "auto", "auto", "auto", "linear", "loglinear", "an-linear", "anstar-linear"];

const below = (random: Random, limit: number): number => Math.floor(random() * limit);
const oneOf = <Choice>(random: Random, choices: readonly Choice[]): Choice =>
  choices[below(random, choices.length)] as Choice;

/** Numbers of any size, often on a coarse grid so that they tie, and now and then with one that is refused. */
function numbers(random: Random, length: number): Float64Array {
  const size = oneOf(random, [0.1, 3, 100, 1e6, 1e11]);
  const steps = oneOf(random, [2, 4, 2 ** 40, 2 ** 40]);
  const values = fill(length, () => Math.round(size * gaussian(random) * steps) / steps);
  if (random() < 0.05) values[below(random, length)] = oneOf(random, [Number.NaN, 1e200]);
  return values;
}

function latticeOf(random: Random): Lattice {
  return Lattice.named(oneOf(random, NAMES), {
    algo: oneOf(random, ALGORITHMS),
    coordinates: oneOf(random, ["embedded", "intrinsic", "helmert"] as const),
    scale: oneOf(random, [1, 1, 0.37, 4]),
  });
}

const batchFor = (random: Random, width: number): Float64Array =>
  numbers(random, width * (1 + below(random, oneOf(random, [5, 10_000 / width]))));

const withLattice =
  (call: (random: Random, lattice: Lattice) => unknown) =>
  (random: Random): unknown =>
    call(random, latticeOf(random));

const quantized = (random: Random): Uint8Array =>
  quantize(numbers(random, below(random, 2000)), { bits: 2 + below(random, 7), lattice: oneOf(random, NAMES) });

const CALLS: Record<string, (random: Random) => unknown> = {
  nearestPoint: withLattice((random, { n, m }) => nearestPoint([...numbers(random, n + 1)], n, m)),
  nearest: withLattice((random, lattice) => lattice.nearest(numbers(random, lattice.width))),
  nearestBatch: withLattice((random, lattice) => lattice.nearestBatch(batchFor(random, lattice.width))),
  decode: withLattice((random, lattice) => lattice.decode(batchFor(random, lattice.width))),
  point: withLattice((random, lattice) => lattice.point(batchFor(random, lattice.n).map(Math.round))),
  basis: withLattice((_, lattice) => lattice.n < 30 && lattice.basis()),
  properties: withLattice((_, lattice) => [lattice.volume, lattice.minSquaredNorm, lattice.kissingNumber]),
  neighbors: withLattice((random, lattice) => {
    const limits = { count: 1 + below(random, 60), radius: oneOf(random, [undefined, 3 * random()]) };
    return lattice.neighbors(numbers(random, lattice.width), limits);
  }),
  enclosingSimplex: withLattice((random, lattice) => lattice.enclosingSimplex(numbers(random, 3 * lattice.width))),
  bin: withLattice((random, lattice) => lattice.bin(batchFor(random, lattice.width))),
  voronoiCell: withLattice((_, lattice) => [lattice.coveringRadius, lattice.voronoiCell()]),
  VoronoiCode: withLattice((random, lattice) => {
    const code = new VoronoiCode(lattice, { modulus: oneOf(random, [2, 4, 6, 256]), gray: random() < 0.3 });
    const symbols = code.decode(batchFor(random, lattice.width));
    return [symbols, code.encode(symbols)];
  }),
  PermutohedralFilter: (random) => {
    const sigmas = fill(1 + below(random, 6), () => oneOf(random, [0.1, 3, 100]));
    const count = below(random, 2000);
    const filter = new PermutohedralFilter(numbers(random, count * sigmas.length), sigmas);
    return filter.apply(numbers(random, count * (1 + below(random, 6))));
  },
  quantize: quantized,
  dequantize: (random) => {
    const bytes = quantized(random);
    if (random() < 0.3) bytes[below(random, 20)] = below(random, 256);
    return dequantize(random() < 0.1 ? bytes.subarray(0, below(random, 30)) : bytes);
  },
  roundToSum: (random) => roundToSum(numbers(random, below(random, 300)), oneOf(random, [undefined, 100])),
  circularMean: (random) => circularMean(numbers(random, below(random, 300)), oneOf(random, [undefined, 360])),
  estimatePeriod: (random) => {
    const jitter = oneOf(random, [0, 0.5, 3]);
    const times = fill(3 + below(random, 100), (i) => 60 * (i + (random() < 0.03 ? random() : 0)));
    const seen = times.filter(() => random() < 0.7).map((time) => time + jitter * gaussian(random));
    const { period, phase, indices, outliers, jitter: fitted } = estimatePeriod(seen, 10, 600);
    return [period, phase, indices, outliers, fitted];
  },
  VectorIndex: (random) => {
    const width = 1 + below(random, 40);
    const bits = oneOf(random, [1, 2] as const);
    const index = new VectorIndex(width, { bits, metric: oneOf(random, ["cosine", "dot", "euclidean"] as const) });
    // How vectors are coded may change between builds. An index this small is not coded.
    for (let batch = 0; batch < 3; batch++) index.add(Float64Array.from(numbers(random, width * below(random, 85))));
    return index.search(numbers(random, width), 1 + below(random, 20));
  },
};

export const CALL_NAMES = Object.keys(CALLS);

/** Returns the result of one seeded call, or its refusal. */
export function outcomeOf(name: string, seed: number): unknown {
  try {
    return CALLS[name]?.(seeded(seed));
  } catch (error) {
    if (!(error instanceof LatticeError)) throw error;
    return { code: error.code, index: error.index, message: error.message };
  }
}
