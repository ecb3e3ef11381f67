// Moves vectors through the module's decoder: copy in, run, copy out.

import {
  checkInput,
  checkOutput,
  copyIn,
  copyOut,
  invalidValue,
  type Numbers,
  type Output,
  overlap,
  resultFor,
} from "./arrays.js";
import { LatticeError } from "./errors.js";
import { causeOf, Fault, indexOf } from "./faults.js";
import type { Plan } from "./plan.js";
import { type Runtime, recover, reserve, runtime, withMemory, withScratch } from "./runtime.js";

/** What `Lattice.decode` returns. Each array is flat, with the vectors end to end. */
export interface Decoded {
  /** The nearest points: `width` numbers each. */
  points: Float64Array<ArrayBuffer>;
  /** The n integers w of each point, with x = Σ wᵢ·basis()[i]. They are a key for the point. */
  coefficients: Float64Array<ArrayBuffer>;
  /** ‖y − x‖² for each vector. */
  squaredDistances: Float64Array<ArrayBuffer>;
}

/** Numbers copied at a time: few enough to stay in cache, and to keep memory flat. */
const CHUNK = 2048;

/** Vectors in a chunk: a multiple of the four SIMD lanes, unless one vector fills it. */
const chunkOf = (width: number): number => (CHUNK / width) & ~3 || 1;

/** Returns the runtime with plan's decoder in place, and room for `floats` numbers after it. */
function prepare(plan: Plan, floats: number): Runtime {
  const rt = runtime();
  if (rt.owner !== plan) configure(rt, plan);
  reserve(rt, rt.free + floats * 8);
  return rt;
}

function configure(rt: Runtime, plan: Plan): void {
  const { n, m, method, scale, width } = plan;
  rt.owner = undefined;
  const status = withScratch(rt, rt.heap, (room) =>
    rt.wasm.configure(rt.heap, room, n, m, method, +(width === n), scale),
  );
  if (causeOf(status) !== Fault.none) throw new LatticeError("INTERNAL", `the module refused A_{${n}/${m}}`);
  rt.free = rt.heap + indexOf(status);
  rt.owner = plan;
}

function wrongLength({ n, m, width }: Plan, rule: string, given: number): LatticeError {
  let hint = "";
  if (given > 0 && given % (2 * n + 1 - width) === 0) {
    hint =
      width > n
        ? `; for vectors of ${n}, use coordinates: "intrinsic"`
        : `; for vectors of ${n + 1}, use coordinates: "embedded"`;
  }
  return new LatticeError("INVALID_LENGTH", `for A_{${n}/${m}} ${rule} ${width} numbers, not ${given}${hint}`);
}

function checkBatch(plan: Plan, ys: Numbers): void {
  checkInput(ys, "y");
  if (ys.length % plan.width === 0) return;
  if (typeof ys[0] !== "number") throw badCoordinate(ys, 0);
  throw wrongLength(plan, "a batch must have a multiple of", ys.length);
}

const badCoordinate = (ys: Numbers, index: number): LatticeError =>
  invalidValue(ys, index, "y", "a finite number, at most 1e12 in size after scaling");

export function nearest(plan: Plan, y: Numbers, out: Output | undefined): Output {
  checkInput(y, "y");
  const { width } = plan;
  if (y.length !== width) throw wrongLength(plan, "y must have", y.length);
  if (out !== undefined) checkOutput(out, width);
  try {
    const rt = prepare(plan, width);
    copyIn(rt.floats, rt.free, y, 0, width);
    const status = rt.wasm.nearest(rt.heap, rt.free, width);
    if (status !== Fault.none) throw badCoordinate(y, indexOf(status));
    const x = out ?? resultFor(y, width);
    copyOut(rt.floats, rt.free, x, 0, width);
    return x;
  } catch (error) {
    throw recover(error);
  }
}

export function nearestBatch(plan: Plan, ys: Numbers, out: Output | undefined): Output {
  checkBatch(plan, ys);
  const { length } = ys;
  const chunk = chunkOf(plan.width) * plan.width;
  if (out !== undefined) checkOutput(out, length);
  const xs = out ?? resultFor(ys, length);
  try {
    const rt = prepare(plan, chunk);
    const pass = (from: Numbers, run: Runtime["wasm"]["nearest"], to?: Output): void => {
      for (let at = 0; at < length; at += chunk) {
        const size = Math.min(chunk, length - at);
        copyIn(rt.floats, rt.free, from, at, size);
        const status = run(rt.heap, rt.free, size);
        if (status !== Fault.none) throw badCoordinate(from, at + indexOf(status));
        if (to) copyOut(rt.floats, rt.free, to, at, size);
      }
    };
    // Where the output replaces the input, a refusal must come before the first write.
    const shared = length > chunk && (xs === ys || overlap(xs, ys));
    if (shared) pass(ys, rt.wasm.check);
    pass(shared && xs !== ys ? Float64Array.from(ys) : ys, rt.wasm.nearest, xs);
    return xs;
  } catch (error) {
    throw recover(error);
  }
}

export function decode(plan: Plan, ys: Numbers): Decoded {
  checkBatch(plan, ys);
  const { n, width } = plan;
  const total = ys.length / width;
  const chunk = chunkOf(width);
  const points = new Float64Array(ys.length);
  const coefficients = new Float64Array(total * n);
  const squaredDistances = new Float64Array(total);
  try {
    const rt = prepare(plan, chunk * (2 * width + n + 1));
    const xsAt = rt.free + 8 * chunk * width;
    const coefficientsAt = xsAt + 8 * chunk * width;
    const distancesAt = coefficientsAt + 8 * chunk * n;
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyIn(rt.floats, rt.free, ys, first * width, count * width);
      const status = rt.wasm.decode(rt.heap, rt.free, xsAt, coefficientsAt, distancesAt, count, width, n);
      if (causeOf(status) === Fault.value) throw badCoordinate(ys, first * width + indexOf(status));
      if (status !== Fault.none) {
        const vector = first + indexOf(status);
        throw new LatticeError(
          "TOO_LARGE",
          `vector ${vector} has a coefficient of 2^53 or more; nearest() still finds its point`,
        );
      }
      copyOut(rt.floats, xsAt, points, first * width, count * width);
      copyOut(rt.floats, coefficientsAt, coefficients, first * n, count * n);
      copyOut(rt.floats, distancesAt, squaredDistances, first, count);
    }
  } catch (error) {
    throw recover(error);
  }
  return { points, coefficients, squaredDistances };
}

export function point(plan: Plan, coefficients: Numbers): Output {
  checkInput(coefficients, "coefficients");
  const { n, width } = plan;
  if (coefficients.length % n !== 0) {
    throw new LatticeError(
      "INVALID_LENGTH",
      `coefficients must have a multiple of ${n} numbers, not ${coefficients.length}`,
    );
  }
  const total = coefficients.length / n;
  const chunk = chunkOf(width);
  const xs = resultFor(coefficients, total * width);
  try {
    const rt = prepare(plan, chunk * (n + width));
    const xsAt = rt.free + 8 * chunk * n;
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      copyIn(rt.floats, rt.free, coefficients, first * n, count * n);
      const status = rt.wasm.points(rt.heap, rt.free, xsAt, count, width, n);
      if (causeOf(status) === Fault.value) {
        throw invalidValue(coefficients, first * n + indexOf(status), "coefficients", "an integer below 2^53 in size");
      }
      if (status !== Fault.none) {
        throw new LatticeError("TOO_LARGE", `point ${first + indexOf(status)} has a coordinate of 2^53 or more`);
      }
      copyOut(rt.floats, xsAt, xs, first * width, count * width);
    }
  } catch (error) {
    throw recover(error);
  }
  return xs;
}

/** Returns the volume (0), the least squared norm (1) or the kissing number (2). */
export function property({ n, m, scale }: Plan, which: 0 | 1 | 2): number {
  return withMemory(24, (rt, at) => {
    rt.wasm.properties(at, n, m, scale);
    return rt.floats[at / 8 + which] as number;
  });
}
