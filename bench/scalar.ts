// The Lloyd–Max scalar quantiser, with which the benchmarks and the site compare the package's.

/** The levels of the best scalar quantiser for a standard Gaussian, by Lloyd's iteration on a fine grid. */
function lloydMaxLevels(bits: number): number[] {
  const limit = 8;
  const steps = 32_000;
  const count = 2 ** bits;
  const mass = new Float64Array(steps + 1);
  const moment = new Float64Array(steps + 1);
  for (let i = 0; i < steps; i++) {
    const x = ((i + 0.5) / steps) * 2 * limit - limit;
    mass[i + 1] = (mass[i] ?? 0) + Math.exp((-x * x) / 2);
    moment[i + 1] = (moment[i] ?? 0) + x * Math.exp((-x * x) / 2);
  }
  const below = (sums: Float64Array, x: number): number => sums[Math.round(((x + limit) / (2 * limit)) * steps)] ?? 0;
  // The best levels are spread nearly as a Gaussian of variance 3 is.
  let levels = Array.from({ length: count }, (_, i) => Math.sqrt(3) * gaussianQuantile((i + 0.5) / count));
  for (let round = 0; round < 200; round++) {
    const edges = [-limit, ...boundaries(levels), limit];
    levels = levels.map((_, i) => {
      const low = edges[i] ?? 0;
      const high = edges[i + 1] ?? 0;
      return (below(moment, high) - below(moment, low)) / (below(mass, high) - below(mass, low));
    });
  }
  return levels;
}

/** Tukey's approximation, which is close enough for a first guess. */
const gaussianQuantile = (p: number): number => 4.91 * (p ** 0.14 - (1 - p) ** 0.14);

const boundaries = (levels: number[]): number[] => levels.slice(1).map((level, i) => (level + (levels[i] ?? 0)) / 2);

/** Returns a round trip through the Lloyd–Max quantiser, scaled to each vector's root mean square. */
export function scalarQuantizer(bits: number): (vector: Float64Array) => Float64Array {
  const levels = lloydMaxLevels(bits);
  const edges = boundaries(levels);
  return (vector) => {
    const scale = Math.sqrt(energy(vector) / vector.length);
    return vector.map((v) => scale * (levels[edges.findLastIndex((edge) => edge * scale < v) + 1] ?? 0));
  };
}

const energy = (vector: Float64Array): number => vector.reduce((sum, v) => sum + v * v, 0);

/** The signal-to-noise ratio of a round trip of all the vectors, in decibels. */
export function decibels(vectors: Float64Array[], roundTrip: (vector: Float64Array) => ArrayLike<number>): number {
  let signal = 0;
  let noise = 0;
  for (const vector of vectors) {
    const back = roundTrip(vector);
    signal += energy(vector);
    noise += energy(vector.map((v, i) => v - (back[i] ?? Number.NaN)));
  }
  return 10 * Math.log10(signal / noise);
}
