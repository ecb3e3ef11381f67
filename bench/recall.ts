// Recall of the ten nearest by cosine, beside a scalar code of the same size, rotation and centres.
import { VectorIndex } from "coxeter-lattice";
import { GLOVE_WIDTH, glove } from "./fetched.js";
import { header, heading, row } from "./report.js";
import { rotated } from "./rotation.js";
import { scalarQuantizer } from "./scalar.js";
import { SENTENCE_WIDTH, sentenceEmbeddings } from "./sentences.js";
import { ALL_BITS, COUNT, gaussians, K, plainSearch, QUERIES, recallOf, splitQueries, WIDTH } from "./vectors.js";

const SHORTLIST = 50;
type Search = (query: Float32Array) => number[];

const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] as number) * (b[i] as number);
  return sum;
};

/** Returns the rotated centre of each id, from the index's own bytes. */
function centresOf(index: VectorIndex): (id: number) => Float64Array {
  const bytes = index.toBytes();
  const width = index.dimensions;
  const count = bytes[7] ?? 0;
  const centres = Array.from({ length: count }, (_, c) =>
    rotated(c === 0 ? new Float32Array(width) : new Float32Array(bytes.buffer, 32 + 4 * width * (c - 1), width)),
  );
  const numbers = bytes.subarray(32 + 4 * width * (count - 1));
  return (id) => centres[count > 1 ? (numbers[id] ?? 0) : 0] as Float64Array;
}

/** Lloyd–Max levels with the index's estimator, and with no rounding of the query or of the factors. */
function scalarSearch(index: VectorIndex, vectors: Float32Array): Search {
  const width = index.dimensions;
  const centreOf = centresOf(index);
  const quantized = scalarQuantizer(index.bits);
  const stride = 8 * Math.ceil(width / 8) + 1;
  const estimates = new Float32Array(index.size * stride);
  for (let id = 0; id < index.size; id++) {
    const centre = centreOf(id);
    const residual = rotated(vectors.subarray(id * width, (id + 1) * width)).map((v, j) => v - (centre[j] as number));
    const codeword = quantized(residual);
    const factor = dot(residual, residual) / dot(codeword, residual);
    estimates.set(
      codeword.map((v, j) => factor * v + (centre[j] as number)),
      id * stride,
    );
    // The index stores the exact product with the centre. An extra coordinate adds the same correction here.
    estimates[(id + 1) * stride - 1] = dot(residual, centre) - factor * dot(codeword, centre);
  }
  return (query) => plainSearch(estimates, Float32Array.of(...rotated(query), 1), SHORTLIST);
}

function report(name: string, all: Float32Array, width: number, allBits: readonly (1 | 2 | 3 | 4)[]): void {
  const { vectors, queries } = splitQueries(all, width);
  const truths = queries.map((query) => plainSearch(vectors, query, K));
  for (const bits of allBits) {
    const index = new VectorIndex(width, { bits });
    index.add(vectors);
    const listsOf = (k: number): Uint32Array[] => queries.map((query) => index.search(query, k).ids);
    const best = listsOf(K);
    const scalar = queries.map(scalarSearch(index, vectors)).map((ids) => ids.slice(0, K));
    // So large a k is not screened.
    const fullScan = listsOf(COUNT / 4).map((ids) => [...ids.subarray(0, K)]);
    // Re-ranking by the exact vectors keeps each true neighbour that is on the shortlist.
    const shares = [
      recallOf(scalar, truths),
      recallOf(best, truths),
      recallOf(listsOf(SHORTLIST), truths),
      recallOf(best, fullScan),
    ];
    row(name, `${bits}`, ...shares.map((share) => share.toFixed(3)));
  }
}

export async function recall(): Promise<void> {
  heading(`Recall of the ${K} nearest among ${COUNT.toLocaleString("en")}`);
  header("vectors", "bits", "scalar", "E8", "E8, re-ranked", "kept by the screen");
  const total = COUNT + QUERIES;
  report(`sentences, ${SENTENCE_WIDTH}`, await sentenceEmbeddings(total), SENTENCE_WIDTH, ALL_BITS);
  report(`GloVe, ${GLOVE_WIDTH}`, glove(total).vectors, GLOVE_WIDTH, ALL_BITS);
  report(`Gaussian, ${WIDTH}`, gaussians(total, WIDTH, 3), WIDTH, [1, 2]);
  const plain = gaussians(total, 128, 4);
  for (const [name, change] of Object.entries({
    "Gaussian, 128": (v: number) => v,
    "128, plus a mean of 10σ": (v: number) => v + 10,
    "128, with 4 coordinates 10 times as wide": (v: number, i: number) => (i % 32 === 0 ? 10 * v : v),
  }))
    report(name, plain.map(change), 128, [2]);
}
