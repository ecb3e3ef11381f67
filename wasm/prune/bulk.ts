// Go copies and clears structs with memory.copy and memory.fill, each of which is a slow call out of
// the module. This step replaces the short ones by SIMD loads and stores.

import { is, type List, rewrite, type Tree } from "./tree.js";

/** The most bytes that are moved by loads and stores instead. */
const MAX_EXPANDED_BYTES = 64;

function constantOf(tree: Tree | undefined): number {
  if (is(tree, "i32.wrap_i64")) return constantOf(tree[1]);
  return is(tree, "i32.const") || is(tree, "i64.const") ? Number(tree[1]) : Number.NaN;
}

/** Expands the copies and clears whose size is a small constant. */
export function expandShortMoves(body: List, newVariable: (type: string) => string): List {
  return rewrite(body, (list) => {
    const [to = "", from = "", length] = list.filter((item) => Array.isArray(item));
    const size = constantOf(length);
    const clears = is(list, "memory.fill") && constantOf(from) === 0;
    if (!(clears || is(list, "memory.copy")) || !(size >= 16 && size <= MAX_EXPANDED_BYTES)) return list;
    const target = newVariable("i32");
    const source = newVariable("i32");
    // The last part may overlap the one before. All are read before any is written.
    const parts = Array.from({ length: Math.ceil(size / 16) }, (_, i) => ({
      immediates: [`offset=${Math.min(16 * i, size - 16)}`, "align=1"],
      value: newVariable("v128"),
    }));
    const read = (immediates: string[]): List =>
      clears ? ["v128.const", "i64x2", "0", "0"] : ["v128.load", ...immediates, ["local.get", source]];
    return [
      "block",
      ["local.set", target, to],
      ["local.set", source, from],
      ...parts.map(({ immediates, value }) => ["local.set", value, read(immediates)]),
      ...parts.map(({ immediates, value }) => [
        "v128.store",
        ...immediates,
        ["local.get", target],
        ["local.get", value],
      ]),
    ];
  });
}
