// The package against plain JavaScript written for one lattice.
import { Lattice } from "coxeter-lattice";
import { plainRows, uniform } from "./inputs.js";
import type { Times } from "./ratio.js";
import { bcc, d3, e8, hexagon } from "./special.mjs";
import { checkAgreement, timeInterleaved } from "./timing.js";

const OPPONENTS = { E8: e8, A3: d3, A2: hexagon, "A3*": bcc };

export interface SpecializedCase {
  name: keyof typeof OPPONENTS;
  /** A batch in a Float64Array or a Float32Array, or one `nearest(y, out)` a vector, on plain arrays. */
  form: "batch" | "Float32Array" | "one call";
}

export const SPECIALIZED_CASES: SpecializedCase[] = [
  { name: "E8", form: "batch" },
  { name: "E8", form: "Float32Array" },
  { name: "A3", form: "batch" },
  { name: "A2", form: "batch" },
  { name: "A3*", form: "batch" },
  { name: "E8", form: "one call" },
  { name: "A3", form: "one call" },
  { name: "A2", form: "one call" },
  { name: "A3*", form: "one call" },
];

export function measureSpecialized({ name, form }: SpecializedCase, totalMs: number): Times {
  const lattice = Lattice.named(name, { coordinates: "intrinsic" });
  const opponent = OPPONENTS[name];
  const { width } = lattice;
  const count = Math.floor(65_536 / width);
  const ys = form === "Float32Array" ? Float32Array.from(uniform(count * width)) : uniform(count * width);
  const theirs = ys.slice();
  const ours = ys.slice();
  let contenders = [
    (): void => {
      for (let at = 0; at < ys.length; at += width) opponent(theirs, ys, at);
    },
    (): unknown => lattice.nearestBatch(ys, ours),
  ];
  if (form === "one call") {
    const vectors = plainRows(ys, width);
    const [out = []] = plainRows(ys.subarray(0, width), width);
    for (const [v, y] of vectors.entries()) {
      opponent(out, y, 0);
      theirs.set(out, v * width);
      ours.set(lattice.nearest(y, out), v * width);
    }
    contenders = [
      (): void => {
        for (const y of vectors) opponent(out, y, 0);
      },
      (): void => {
        for (const y of vectors) lattice.nearest(y, out);
      },
    ];
  }
  const [slow = 0, fast = 0] = timeInterleaved(contenders, totalMs);
  // The opponent has no rule for ties, which float32s do meet, so the points need only be equally near.
  const distances = (xs: ArrayLike<number>): number[] =>
    Array.from({ length: count }, (_, v) =>
      Math.hypot(...ys.subarray(v * width, (v + 1) * width).map((y, i) => y - (xs[v * width + i] ?? Number.NaN))),
    );
  checkAgreement(distances(theirs), distances(ours), `${name}, ${form}`);
  return { baseline: (slow * 1e6) / count, ours: (fast * 1e6) / count };
}
