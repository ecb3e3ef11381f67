// Go has no two-vector shuffle for WebAssembly, so the Go source moves lanes one at a time. This step
// turns each move into a shuffle, and then merges nested shuffles into one:
//
//   replace_lane 1 (a, extract_lane 0 (b))   →   i8x16.shuffle 0…7 16…23 (a, b)

import { is, type List, lists, type Tree } from "./tree.js";

const LANE_BYTES = new Map([
  ["f64x2", 8],
  ["i64x2", 8],
  ["i32x4", 4],
]);

/** Returns the vector and the lane that a scalar was read from, looking past Go's widening of an int32. */
function laneOf(scalar: Tree | undefined, shape: string): { lane: number; vector: Tree } | undefined {
  if (!Array.isArray(scalar)) return undefined;
  const [operation, first, second] = scalar;
  if (shape === "i32x4" && /^(i32\.wrap_i64|i64\.extend_i32_[su])$/.test(String(operation)))
    return laneOf(first, shape);
  return operation === `${shape}.extract_lane` && second ? { lane: Number(first), vector: second } : undefined;
}

function moveAsShuffle(list: List): List {
  const [operation, lane, target, scalar] = list;
  const [shape = "", action] = String(operation).split(".");
  const size = LANE_BYTES.get(shape);
  const source = size && action === "replace_lane" ? laneOf(scalar, shape) : undefined;
  if (!size || !source || !target) return list;
  const indices = Array.from({ length: 16 }, (_, at) =>
    Math.floor(at / size) === Number(lane) ? 16 + source.lane * size + (at % size) : at,
  );
  return ["i8x16.shuffle", ...indices.map(String), target, source.vector];
}

const variableOf = (tree: Tree | undefined): Tree | undefined =>
  is(tree, "local.get") || is(tree, "local.tee") ? tree[1] : undefined;

const sets = (tree: Tree, variable: Tree): boolean =>
  [...lists(tree)].some((list) => (is(list, "local.set") || is(list, "local.tee")) && list[1] === variable);

/** Merges a shuffle of a shuffle, if two of their three operands are the same value. */
function mergeShuffles(list: List): List {
  const [inner, third = ""] = list.slice(17);
  if (!is(list, "i8x16.shuffle") || !is(inner, "i8x16.shuffle")) return list;
  const [first = "", second = ""] = inner.slice(17);
  const rereads = (later: Tree, earlier: Tree): boolean => is(later, "local.get") && later[1] === variableOf(earlier);
  // These are the two operands that remain, and the byte indices at which `second` and `third` are then found.
  let merged: [Tree, Tree, number, number];
  if (rereads(second, first)) merged = [first, third, 0, 16];
  else if (rereads(third, second)) merged = [first, second, 16, 16];
  else if (rereads(third, first) && !sets(second, third[1] ?? "")) merged = [first, second, 16, 0];
  else return list;
  const [a, b, secondAt, thirdAt] = merged;
  const indices = list.slice(1, 17).map((outer) => {
    if (Number(outer) >= 16) return Number(outer) - 16 + thirdAt;
    const index = Number(inner[1 + Number(outer)]);
    return index < 16 ? index : index - 16 + secondAt;
  });
  return ["i8x16.shuffle", ...indices.map(String), a, b];
}

export const fuseLaneMoves = (list: List): List => mergeShuffles(moveAsShuffle(list));
