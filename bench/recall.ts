// Recall of the ten nearest by cosine, beside a scalar code of the same size, rotation and means.
import { VectorIndex } from "coxeter-lattice";
import { GLOVE_WIDTH, glove } from "./fetched.js";
import { header, heading, row } from "./report.js";
import { rotated } from "./rotation.js";
import { scalarQuantizer } from "./scalar.js";
import { COUNT, gaussians, plainSearch, toUnit, WIDTH } from "./vectors.js";

const K = 10;
const SHORTLIST = 50;
type Search = (query: Float32Array) => number[];

const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] as number) * (b[i] as number);
  return sum;
};

/** The index's own means, from its bytes. */
function meansOf(index: VectorIndex): { start: number; mean: Float32Array }[] {
  const bytes = index.toBytes();
  const each = 4 + 4 * index.dimensions;
  return Array.from({ length: bytes[7] ?? 0 }, (_, i) => ({
    start: new DataView(bytes.buffer).getUint32(16 + i * each, true),
    mean: new Float32Array(bytes.buffer, 20 + i * each, index.dimensions),
  }));
}

/** Lloyd–Max levels with the index's estimator, and with no rounding of the query or of the factors. */
function scalarSearch(index: VectorIndex, vectors: Float32Array, bits: number): Search {
  const width = index.dimensions;
  const means = meansOf(index);
  const quantized = scalarQuantizer(bits);
  const stride = 8 * Math.ceil(width / 8) + 1;
  const estimates = new Float32Array(index.size * stride);
  for (const [i, { start, mean }] of means.entries()) {
    const centre = rotated(mean);
    for (let id = start; id < (means[i + 1]?.start ?? index.size); id++) {
      const residual = rotated(vectors.subarray(id * width, (id + 1) * width)).map((v, j) => v - (centre[j] as number));
      const codeword = quantized(residual);
      const factor = dot(residual, residual) / dot(codeword, residual);
      estimates.set(
        codeword.map((v, j) => factor * v + (centre[j] as number)),
        id * stride,
      );
      // The index stores the exact product with the mean. An extra coordinate adds the same correction here.
      estimates[(id + 1) * stride - 1] = dot(residual, centre) - factor * dot(codeword, centre);
    }
  }
  return (query) => plainSearch(estimates, Float32Array.of(...rotated(query), 1), SHORTLIST);
}

function report(name: string, all: Float32Array, width: number): void {
  // The queries are spread evenly through the data, and left out of it.
  const total = toUnit(all, width).length / width;
  const every = total / (total - COUNT);
  const vectors: Float32Array = new Float32Array(COUNT * width);
  const queries: Float32Array[] = [];
  for (let i = 0; i < total; i++) {
    const vector = all.subarray(i * width, (i + 1) * width);
    if (i % every === every - 1) queries.push(vector);
    else vectors.set(vector, (i - queries.length) * width);
  }
  const truths = queries.map((query) => plainSearch(vectors, query, K));
  const recalls = (search: Search): string[] => {
    const lists = queries.map(search);
    // Re-ranking by the exact vectors keeps each true neighbour that is on the shortlist.
    return [K, SHORTLIST].map((length) => {
      const hits = lists.flatMap((list, i) => list.slice(0, length).filter((id) => truths[i]?.includes(id)));
      return (hits.length / K / queries.length).toFixed(3);
    });
  };
  for (const bits of [1, 2] as const) {
    const index = new VectorIndex(width, { bits });
    index.add(vectors);
    const scalar = recalls(scalarSearch(index, vectors, bits));
    const ours = recalls((query) => [...index.search(query, SHORTLIST).ids]);
    row(name, `${bits}`, ...[0, 1].flatMap((i) => [scalar[i] ?? "", ours[i] ?? ""]));
  }
}

export function recall(): void {
  heading(`Recall of the ${K} nearest among ${COUNT.toLocaleString("en")}`);
  header("vectors", "bits", "scalar", "E8", "scalar, re-ranked", "E8, re-ranked");
  const words = glove(COUNT + 1000).vectors;
  report(`GloVe, ${GLOVE_WIDTH}`, words.slice(), GLOVE_WIDTH);
  report(`Gaussian, ${WIDTH}`, gaussians(COUNT + 2500, WIDTH, 3), WIDTH);
  const plain = gaussians(COUNT + 400, 128, 4);
  report("Gaussian, 128", plain.slice(), 128);
  report(
    "plus a mean of 10σ",
    plain.map((v) => v + 10),
    128,
  );
  report(
    "4 coordinates at 100σ",
    plain.map((v, i) => (i % 32 === 0 ? v + 100 : v)),
    128,
  );
  report(
    "4 coordinates 10 times as wide",
    plain.map((v, i) => (i % 32 === 0 ? 10 * v : v)),
    128,
  );
}
