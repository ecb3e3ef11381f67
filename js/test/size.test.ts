// What a page pays for each import. CONTRIBUTING.md says when to raise a budget.
import { gzipSync } from "node:zlib";
import * as library from "coxeter-lattice";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

/** Bytes, minified and gzipped. Each has about 5% of room. */
const BUDGETS = {
  nearestPoint: 24_000,
  Lattice: 51_500,
  VectorIndex: 26_800,
  PermutohedralFilter: 11_600,
  bilateralFilter: 20_000,
  hexbin: 8_500,
  "*": 114_000,
};

/** The WebAssembly modules that an import needs, if that is not just one. */
const MODULE_COUNTS = { LatticeError: 0, nearestPoint: 2, Lattice: 4 };

function bundleOf(name, minify) {
  const contents = `export ${name === "*" ? name : `{ ${name} }`} from "coxeter-lattice"`;
  const options = { stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", minify, write: false };
  return buildSync(options).outputFiles[0].text;
}

test.each(Object.entries(BUDGETS))("a page that imports %s ships at most %i bytes", (name, budget) => {
  expect(gzipSync(bundleOf(name, true)).length).toBeLessThanOrEqual(budget);
});

test.each(Object.keys(library))("a page that imports %s ships no other feature's module", (name) => {
  const modules = bundleOf(name, false).match(/\w+Module(?= = .*new WasmModule)/g) ?? [];
  expect(modules).toHaveLength(MODULE_COUNTS[name] ?? 1);
});
