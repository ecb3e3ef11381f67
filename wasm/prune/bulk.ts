// Go copies and clears structs with memory.copy and memory.fill, each of which is a call out of the module.

import { is, type List, rewrite, type Tree } from "./tree.js";

/** The most bytes that are moved by loads and stores instead. */
const SHORT = 64;

function constantOf(tree: Tree | undefined): number {
  if (is(tree, "i32.wrap_i64")) return constantOf(tree[1]);
  return is(tree, "i32.const") || is(tree, "i64.const") ? Number(tree[1]) : Number.NaN;
}

/** Spells out short copies and clears of a constant size. `fresh` makes a variable of a type. */
export function expandShortMoves(body: List, fresh: (type: string) => string): List {
  return rewrite(body, (list) => {
    const [to = "", from = "", length] = list.filter((item) => Array.isArray(item));
    const size = constantOf(length);
    const clears = is(list, "memory.fill") && constantOf(from) === 0;
    if (!(clears || is(list, "memory.copy")) || !(size >= 16 && size <= SHORT)) return list;
    const target = fresh("i32");
    const source = fresh("i32");
    // The last part may overlap the one before. All are read before any is written.
    const parts = Array.from({ length: Math.ceil(size / 16) }, (_, i) => ({
      place: [`offset=${Math.min(16 * i, size - 16)}`, "align=1"],
      value: fresh("v128"),
    }));
    const read = (place: string[]): List =>
      clears ? ["v128.const", "i64x2", "0", "0"] : ["v128.load", ...place, ["local.get", source]];
    return [
      "block",
      ["local.set", target, to],
      ["local.set", source, from],
      ...parts.map(({ place, value }) => ["local.set", value, read(place)]),
      ...parts.map(({ place, value }) => ["v128.store", ...place, ["local.get", target], ["local.get", value]]),
    ];
  });
}
