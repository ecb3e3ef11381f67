import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "./compile.js";
import { prune } from "./prune.js";
import { split } from "./split.js";

const pruned = (path) => prune(compile(path), { keepNames: false });

test.each([
  ["allocates", /main\.grow -> runtime\.makeslice: allocates/],
  ["table", /main\.lookUp: reads main\.primes, static data that is dropped/],
  ["sentinel", /main\.check: reads main\.errNegative/],
  ["indirect", /main\.job: makes an indirect call/],
  ["runtime", /main\.job -> runtime\.GC: is not on the allow-list/],
])("the build fails, naming the chain: %s", (fixture, message) => {
  expect(() => pruned(`./wasm/prune/testdata/${fixture}`)).toThrow(message);
});

test("the stack guard traps before the stack leaves its page", () => {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(pruned("./wasm/prune/testdata/recursive")));
  expect(exports.job(1000)).toBe(1000);
  expect(() => exports.job(3500)).toThrow(WebAssembly.RuntimeError);
  const belowStack = new Uint8Array(exports.memory.buffer, 0, exports.heap.value - 65536);
  expect(belowStack.some(Boolean)).toBe(false);
});

test("a feature's module has its functions' names only if the build kept them", () => {
  const build = compile("./wasm/prune/testdata/recursive");
  for (const keepNames of [true, false]) {
    const module = Buffer.concat(split(prune(build, { keepNames }), { only: ["job"] }).get("only"));
    expect([WebAssembly.validate(module), module.includes("main.")]).toEqual([true, keepNames]);
  }
});

test("the module has no imports", () => {
  expect(WebAssembly.Module.imports(new WebAssembly.Module(readFileSync("dist/coxeter.wasm")))).toEqual([]);
});

test("a second build gives the same bytes", { tags: "slow" }, () => {
  expect(readFileSync("dist/coxeter.wasm").equals(pruned("./wasm"))).toBe(true);
});
