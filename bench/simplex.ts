// `enclosingSimplex` against the usual method for the permutohedral lattice (Adams, Baek and Davis, 2010).
import { Lattice } from "coxeter-lattice";
import { uniform } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";
import { timeInterleaved } from "./timing.js";

const COUNT = 20_000;

/**
 * Rounds each vector to a point of A_n, ranks the differences, and reads the vertices and the weights from the
 * ranks. A vertex's key is its first n coordinates, times N. The vectors must sum to zero, and nothing is checked.
 */
function byRanking(ys: Float64Array, size: number): { keys: Float64Array; weights: Float64Array } {
  const n = size - 1;
  const keys = new Float64Array(ys.length * n);
  const weights = new Float64Array(ys.length);
  const rounded = new Int32Array(size);
  const rests = new Float64Array(size);
  const ranks = new Int32Array(size);
  const shares = new Float64Array(size + 1);
  for (let at = 0; at < ys.length; at += size) {
    let sum = 0;
    for (let i = 0; i < size; i++) {
      const whole = Math.floor((ys[at + i] as number) + 0.5);
      rounded[i] = whole;
      rests[i] = (ys[at + i] as number) - whole;
      sum += whole;
      shares[i] = 0;
    }
    shares[size] = 0;
    for (let i = 0; i < size; i++) {
      const rest = rests[i] as number;
      let rank = sum;
      for (let j = 0; j < i; j++) rank += Number((rests[j] as number) >= rest);
      for (let j = i + 1; j < size; j++) rank += Number((rests[j] as number) > rest);
      const step = Number(rank < 0) - Number(rank > n);
      rank += step * size;
      ranks[i] = rank;
      rounded[i] = ((rounded[i] as number) + step) * size;
      shares[n - rank] = (shares[n - rank] as number) + rest - step;
      shares[size - rank] = (shares[size - rank] as number) - rest + step;
    }
    shares[0] = (shares[0] as number) + 1 + (shares[size] as number);
    for (let k = 0; k < size; k++) {
      weights[at + k] = shares[k] as number;
      const first = (at + k) * n;
      for (let i = 0; i < n; i++)
        keys[first + i] = (rounded[i] as number) + k - (size & ((n - k - (ranks[i] as number)) >> 31));
    }
  }
  return { keys, weights };
}

/** Throws unless both sides give the same vertices the same weights. */
function checkAgreement(lattice: Lattice, y: Float64Array): void {
  const size = y.length;
  const ours = lattice.enclosingSimplex(y);
  const points = lattice.point(ours.coefficients);
  const { keys, weights } = byRanking(y, size);
  for (const [k, weight] of weights.entries()) {
    const key = keys.subarray(k * (size - 1), (k + 1) * (size - 1));
    const same = ours.weights.find((_, j) => key.every((v, i) => Math.round(size * (points[j * size + i] ?? 0)) === v));
    if (!(Math.abs((same ?? Number.NaN) - weight) < 1e-8)) throw new Error(`the simplices of ${y} differ`);
  }
}

export function simplex(): void {
  heading("The enclosing simplex");
  header("n", "ranking, ns", "enclosingSimplex, ns", "ratio");
  for (const n of [2, 5, 16]) {
    const size = n + 1;
    const lattice = new Lattice(n, 1);
    const ys = uniform(COUNT * size);
    for (let at = 0; at < ys.length; at += size) {
      const y = ys.subarray(at, at + size);
      const mean = y.reduce((a, b) => a + b) / size;
      y.set(y.map((v) => v - mean));
      if (at < 500 * size) checkAgreement(lattice, y);
    }
    const [theirs = 0, ours = 0] = timeInterleaved(
      [() => byRanking(ys, size), () => lattice.enclosingSimplex(ys)],
      1500,
    );
    row(`${n}`, figure((theirs * 1e6) / COUNT), figure((ours * 1e6) / COUNT), (theirs / ours).toFixed(2));
  }
}
