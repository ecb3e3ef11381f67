// What the package does when the engine fails it: memory runs out, or a module traps.
import { circularMean, PermutohedralFilter, VectorIndex } from "coxeter-lattice";
import { afterEach, expect, test, vi } from "vitest";
import { gaussians } from "../../bench/vectors.js";
import { expectRefusal, inFreshNode } from "./support.js";

afterEach(() => vi.restoreAllMocks());

function runOutOfMemory() {
  throw new RangeError("out of memory");
}

test("a call for which memory cannot grow is refused, and the next one works", () => {
  const values = new Float64Array(2e6).fill(1);
  vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementationOnce(runOutOfMemory);
  expectRefusal(() => circularMean(values), "TOO_LARGE", "MiB, more than is to be had");
  expect(circularMean(values)).toBeCloseTo(1);
});

test("an index that cannot get an instance, or cannot grow, stays as it was", () => {
  const index = new VectorIndex(8);
  const many = gaussians(200_000, 8, 2);
  index.add(gaussians(300, 8, 1));
  const before = index.toBytes();
  // These unload the index, and their instances are of no use to it.
  const others = Array.from({ length: 32 }, () => new PermutohedralFilter([0, 1], [1]));
  vi.spyOn(WebAssembly, "Instance").mockImplementationOnce(runOutOfMemory);
  expectRefusal(() => index.add(many), "TOO_LARGE", "no memory for a WebAssembly instance");
  vi.restoreAllMocks();
  expect(index.toBytes()).toEqual(before);
  vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementationOnce(runOutOfMemory);
  expectRefusal(() => index.add(many), "TOO_LARGE", "more than is to be had");
  expect(index.toBytes()).toEqual(before);
  index.add(many);
  expect(index.size).toBe(200_300);
  expect([...others[0].apply([2, 2])]).toEqual([2, 2]);
});

test("after a trap a function and an index get a new instance, and lose nothing", () => {
  const seen = inFreshNode(`
    let instances = 0;
    let isBroken = false;
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct(Instance, args) {
      const { exports } = new Instance(...args);
      const trapping = (name) => (...args) => {
        if (isBroken) throw new WebAssembly.RuntimeError("unreachable");
        return exports[name](...args);
      };
      instances += "heap" in exports;
      return { exports: { ...exports, circularMean: trapping("circularMean"), searchIndex: trapping("searchIndex") } };
    } });
    const { circularMean, VectorIndex } = await import("coxeter-lattice");
    const index = new VectorIndex(2);
    index.add([[0, 1], [1, 0]]);
    const outcomes = () => [() => circularMean([3]), () => index.search([1, 0], 1).ids[0]].map((call) => {
      try { return call(); } catch (error) { return error.code; }
    });
    const before = outcomes();
    const first = instances;
    isBroken = true;
    const during = outcomes();
    isBroken = false;
    console.log(JSON.stringify([before, during, outcomes(), instances - first]));`);
  expect(seen).toEqual([[3, 1], ["INTERNAL", "INTERNAL"], [3, 1], 2]);
});
