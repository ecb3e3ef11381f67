import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inFreshNode } from "./support.js";

/** Keeps every instance in `instances`, and lets a test replace their exports. */
const SPY = `
  const instances = [];
  let tamper = (exports) => exports;
  const { Instance } = WebAssembly;
  WebAssembly.Instance = function (module) {
    instances.push(new Instance(module).exports);
    return { exports: tamper(instances.at(-1)) };
  };
  const { nearestPoint, Lattice, quantize, dequantize } = await import("coxeter-lattice");
  const size = () => instances.at(-1).memory.buffer.byteLength;
  const codeOf = (call) => { try { call(); } catch (error) { return error.code; } };
  const print = (value) => console.log(JSON.stringify(value));
`;

test("the entry is at most 50 kB gzipped", () => {
  expect(gzipSync(readFileSync("dist/index.js")).length).toBeLessThanOrEqual(50_000);
});

test("importing sets no global, starts no timer, and compiles nothing until first use", () => {
  const seen = inFreshNode(`
    const calls = [];
    const watch = (owner, name) => {
      const note = (how) => (...args) => (calls.push(name), Reflect[how](...args));
      owner[name] = new Proxy(owner[name], { apply: note("apply"), construct: note("construct") });
    };
    for (const name of ["setTimeout", "setInterval", "setImmediate"]) watch(globalThis, name);
    for (const name of ["Module", "Instance", "compile", "instantiate", "validate"]) watch(WebAssembly, name);
    const before = Reflect.ownKeys(globalThis);
    const { Lattice } = await import("coxeter-lattice");
    const lattice = Lattice.named("A2");
    calls.push("first use");
    lattice.nearest([1, 2, 3]);
    lattice.nearest([1, 2, 4]);
    console.log(JSON.stringify({ calls, added: Reflect.ownKeys(globalThis).filter((key) => !before.includes(key)) }));`);
  expect(seen).toEqual({ calls: ["first use", "Module", "Instance"], added: [] });
});

test("memory stays flat over a million calls, and does not grow with a batch", () => {
  const { first, last, heapGrowth } = inFreshNode(
    `${SPY}
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const e8 = Lattice.named("E8");
    e8.decode(new Float64Array(9));
    const [first, before] = [size(), heap()];
    for (let i = 0; i < 1e6; i++) nearestPoint([i, 0.3, 0.6], 2, i % 100 ? 3 : 1);
    const heapGrowth = heap() - before;
    e8.nearestBatch(new Float64Array(9e6));
    new Lattice(4194303, 1).volume;
    e8.point(e8.decode(new Float64Array(9e5)).coefficients);
    print({ first, last: size(), heapGrowth });`,
    ["--expose-gc"],
  );
  expect(last).toBe(first);
  expect(heapGrowth).toBeLessThan(1e6);
});

test("memory need not grow for N up to 100,000", () => {
  const sizes = inFreshNode(
    `${SPY} print([2, 1000, 100_000].map((N) => (nearestPoint(new Float64Array(N), N - 1, 1), size())));`,
  );
  expect(new Set(sizes).size).toBe(1);
});

test("a header that lies is refused before memory grows, and a huge job gives its memory back", () => {
  const seen = inFreshNode(`${SPY}
    const bytes = quantize([1, 2, 3]);
    const first = size();
    bytes[11] = 7;
    const refusal = [codeOf(() => dequantize(bytes)), size() - first];
    quantize(new Float32Array(1e7));
    quantize([1, 2, 3]);
    print([...refusal, size() - first]);`);
  expect(seen).toEqual(["INVALID_BYTES", 0, 0]);
});

test("a small job does not discard a large decoder", () => {
  const count = inFreshNode(`${SPY}
    const [large, y] = [new Lattice(2_999_999, 1), new Float64Array(3e6)];
    large.nearest(y, y);
    large.volume;
    quantize([1, 2, 3]);
    large.nearest(y, y);
    print(instances.length);`);
  expect(count).toBe(1);
});

test("the module loads where the runtime has no decoder of its own for base64", () => {
  const source = `delete globalThis.Buffer; delete Uint8Array.fromBase64; ${SPY} print(nearestPoint([5.4, 5.3, 4.3], 2, 3));`;
  expect(inFreshNode(source)).toEqual([1, 0, -1]);
});

test("after a trap the next call starts a new instance", () => {
  const seen = inFreshNode(`${SPY}
    tamper = (exports) => instances.length > 1 ? exports : { ...exports, nearest: (state, _, length) => exports.nearest(state, 2 ** 30, length) };
    const call = () => nearestPoint([5.4, 5.3, 4.3], 2, 3);
    print([codeOf(call), call(), instances.length]);`);
  expect(seen).toEqual(["INTERNAL", [1, 0, -1], 2]);
});

test.each([
  ["no WebAssembly", "delete globalThis.WebAssembly", "has no WebAssembly; turn it on"],
  [
    "no SIMD",
    // An engine without SIMD sees its opcodes as this one sees a reserved byte.
    "delete globalThis.Buffer; delete Uint8Array.fromBase64; const decode = atob; globalThis.atob = (text) => decode(text).replaceAll('\\xfd', '\\xff')",
    "has no WebAssembly SIMD; update",
  ],
])("with %s, the error says so and names the cure", (_, sabotage, message) => {
  const seen = inFreshNode(`${sabotage};
    const { nearestPoint, roundToSum } = await import("coxeter-lattice");
    const errorOf = (call) => { try { call(); } catch ({ code, message }) { return { code, message }; } };
    console.log(JSON.stringify([() => nearestPoint([1, 2], 1, 1), () => roundToSum([1])].map(errorOf)));`);
  expect(seen).toEqual(Array(2).fill({ code: "WASM_UNAVAILABLE", message: expect.stringContaining(message) }));
});
