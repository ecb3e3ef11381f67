import { expect, test } from "vitest";
import { inFreshNode } from "./support.js";

/** Keeps every module's instance in `instances`, and lets a test replace their exports. */
const SPY = `
  const instances = [];
  let tamper = (exports) => exports;
  const { Instance } = WebAssembly;
  WebAssembly.Instance = function (module) {
    const { exports } = new Instance(module);
    if (!exports.heap) return { exports };
    instances.push(exports);
    return { exports: tamper(exports) };
  };
  const { nearestPoint, Lattice, quantize, dequantize } = await import("coxeter-lattice");
  const size = () => instances.at(-1).memory.buffer.byteLength;
  const codeOf = (call) => { try { call(); } catch (error) { return error.code; } };
  const print = (value) => console.log(JSON.stringify(value));
`;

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
    lattice.nearest([1, 2, 3.2]);
    console.log(JSON.stringify({ calls, added: Reflect.ownKeys(globalThis).filter((key) => !before.includes(key)) }));`);
  expect(seen).toEqual({ calls: ["first use", "Module", "Instance", "Module", "Instance"], added: [] });
});

test("memory stays flat over a million calls, and does not grow with a batch", () => {
  const { first, last, heapGrowth } = inFreshNode(
    `${SPY}
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const e8 = new Lattice(8, 3);
    e8.decode(new Float64Array(9));
    const total = () => instances.reduce((sum, { memory }) => sum + memory.buffer.byteLength, 0);
    const call = (i) => nearestPoint(i % 2 ? [i, 0.3, 0.6] : [i, 0.3, 0.6, 0, 0, 0], i % 2 ? 2 : 5, i % 100 ? 3 : 1);
    [0, 1].map(call);
    const [first, before] = [total(), heap()];
    for (let i = 0; i < 1e6; i++) call(i);
    const heapGrowth = heap() - before;
    e8.nearestBatch(new Float64Array(9e6));
    new Lattice(4194303, 1).volume;
    e8.point(e8.decode(new Float64Array(9e5)).coefficients);
    print({ first, last: total(), heapGrowth });`,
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

test("a header that lies is refused before memory grows, and a huge call gives its memory back", () => {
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

test("many lattices in turn each get their own answers, in flat memory", () => {
  const seen = inFreshNode(`${SPY}
    const lattices = Array.from({ length: 40 }, (_, i) => new Lattice(i % 5 ? 2 : 9999, 1, { scale: 1 + (i % 23) }));
    const ask = (lattice) => lattice.nearest(Float64Array.from({ length: lattice.width }, (_, i) => 99 * Math.sin(i)))[1];
    const answers = lattices.map(ask);
    const first = size();
    let wrong = 0;
    for (let i = 0; i < 2000; i++) wrong += ask(lattices[(i * i) % 37]) !== answers[(i * i) % 37];
    print([new Set(answers).size > 20, wrong, size() - first]);`);
  expect(seen).toEqual([true, 0, 0]);
});

test("a small call does not discard a large decoder", () => {
  const count = inFreshNode(`${SPY}
    const [large, y] = [new Lattice(2_999_999, 1), new Float64Array(3e6)];
    large.nearest(y, y);
    large.volume;
    quantize([1, 2, 3]);
    large.nearest(y, y);
    print(instances.length);`);
  expect(count, "the decoder's and the quantiser's").toBe(2);
});

test("the module loads where the runtime has no TextEncoder", () => {
  const source = `delete globalThis.TextEncoder; ${SPY} print(nearestPoint([5.4, 5.3, 4.3], 2, 3));`;
  expect(inFreshNode(source)).toEqual([1, 0, -1]);
});

test("after a trap the next call starts a new instance", () => {
  const seen = inFreshNode(`${SPY}
    tamper = (exports) => instances.length > 1 ? exports : { ...exports, nearestPoint: (report, decoder) => exports.nearestPoint(report, decoder, 2 ** 30, 3) };
    const call = () => nearestPoint([5.4, 5.3, 4.3], 2, 3, "linear");
    print([codeOf(call), call(), instances.length]);`);
  expect(seen).toEqual(["INTERNAL", [1, 0, -1], 2]);
});

test.each([
  ["no WebAssembly", "delete globalThis.WebAssembly", "has no WebAssembly; turn it on"],
  [
    "no SIMD",
    // An engine without SIMD sees its opcodes as this one sees a reserved byte.
    `for (const [name, how] of [["Module", "construct"], ["validate", "apply"]]) {
      const spoil = (...args) => Reflect[how](...args.map((a) => (Array.isArray(a) ? [a[0].map((b) => (b === 0xfd ? 0xff : b))] : a)));
      WebAssembly[name] = new Proxy(WebAssembly[name], { [how]: spoil });
    }`,
    "has no WebAssembly SIMD; update",
  ],
  [
    "Chrome before 115",
    `WebAssembly.Module = new Proxy(WebAssembly.Module, { construct(Module, [bytes]) {
      if (bytes.length <= 4096) return new Module(bytes);
      throw new RangeError("WebAssembly.Compile is disallowed on the main thread, if the buffer size is larger than 4KB.");
    } })`,
    "Chrome 115 or later",
  ],
])("with %s, the error says so and names the cure", (_, sabotage, message) => {
  const seen = inFreshNode(`${sabotage};
    const { nearestPoint, roundToSum } = await import("coxeter-lattice");
    const errorOf = (call) => { try { call(); } catch ({ code, message }) { return { code, message }; } };
    console.log(JSON.stringify([() => nearestPoint([1, 2], 1, 1), () => roundToSum([1])].map(errorOf)));`);
  expect(seen).toEqual(Array(2).fill({ code: "WASM_UNAVAILABLE", message: expect.stringContaining(message) }));
});
