// The paper's four tables, and one way to time any algorithm on any lattice. The site uses both.
import { type Algorithm, Lattice } from "coxeter-lattice";
import { type Contender, runner } from "./contenders.js";
import { uniform } from "./inputs.js";
import { checkAgreement, timeInterleaved } from "./timing.js";

/** The paper's columns are n = 25, 100 and 1000, which m = 4 does not fit. These are the nearby N that do. */
export const PAPER_SIZES = [24, 100, 1000];

export interface PaperTable {
  title: string;
  m: (size: number) => number;
  /** The paper's seconds for 100,000 vectors, as printed. Infinity is its "more than 10⁴". */
  seconds: Partial<Record<Algorithm, number[]>>;
}

export const PAPER_TABLES: PaperTable[] = [
  {
    title: "m = 4",
    m: () => 4,
    seconds: { linear: [6.14, 18.89, 165.57], loglinear: [6.83, 21.51, 205.36], glue: [13.66, 161.8, Infinity] },
  },
  {
    title: "m = N/4",
    m: (size) => size / 4,
    seconds: { linear: [6.67, 17.78, 157.66], loglinear: [21.33, 9.27, 209.23], glue: [10.71, 35.24, 317.14] },
  },
  { title: "Aₙ* (m = 1)", m: () => 1, seconds: { linear: [6.55, 19.83, 185.21], "anstar-linear": [6, 14.54, 125.56] } },
  {
    title: "Aₙ (m = N)",
    m: (size) => size,
    seconds: { linear: [7.24, 19.37, 161.02], "an-linear": [4.19, 10.69, 85.45] },
  },
];

export const contendersOf = (table: PaperTable): Contender[] => [
  ...(Object.keys(table.seconds) as Algorithm[]),
  "auto",
];

/** Returns each contender's nanoseconds a vector, and throws unless their answers agree. */
export function compare(
  contenders: Contender[],
  size: number,
  m: number,
  totalMs: number,
  coordinates = 200_000,
): number[] {
  const ys = uniform(Math.ceil(coordinates / size) * size);
  const entries = contenders.map((contender) => {
    // glue decodes each vector N/m times, so it is given that many fewer.
    const count = Math.ceil(ys.length / size / (contender === "glue" ? size / m : 1));
    const out = new Float64Array(count * size);
    return { contender, count, out, run: runner(contender, size, m, ys.subarray(0, out.length), out) };
  });
  const times = timeInterleaved(
    entries.map(({ run }) => run),
    totalMs,
  );
  const expected = new Lattice(size - 1, m).nearestBatch(ys);
  for (const { contender, out } of entries) {
    if (contender !== "floor")
      checkAgreement(expected.subarray(0, out.length), out, `${contender} at N = ${size}, m = ${m}`);
  }
  return entries.map(({ count }, i) => ((times[i] ?? Number.NaN) * 1e6) / count);
}
