// Small rewrites that remove what Go emits for goroutines and panics, and tidy its address arithmetic.

import { LOWEST_ADDRESS } from "./addresses.js";
import { is, type List, lists, print, rewrite, type Tree } from "./tree.js";

const contains = (tree: Tree, ...heads: string[]): boolean =>
  [...lists(tree)].some((list) => heads.some((head) => is(list, head)));

/** After a call Go checks whether to unwind the goroutine. Without a scheduler, the answer is always no. */
function dropUnwinding(list: List): List {
  const call = list[2];
  if (!is(list, "br_if") || !is(call, "block") || !is(call[2], "local.set")) return list;
  const value = call[2][2];
  if (is(value, "unreachable")) return ["unreachable"];
  return is(value, "call") ? ["block", ["drop", value], ...call.slice(3, -1)] : list;
}

/** Before it stores a pointer, Go tests a global flag for the collector. There is no collector to set it. */
function dropWriteBarrier(list: List): List {
  // No other static data may be read, so this is the only load from a constant address.
  const address = list[1];
  const isConstant = is(address, "i32.const") || (is(address, "i32.wrap_i64") && is(address[1], "i64.const"));
  return is(list, "i64.load32_u") && isConstant ? ["i64.const", "0"] : list;
}

/** The stores just before a trap only pass arguments to the panic that it replaced. */
function dropTrapArguments(list: List): List {
  const trap = list.findIndex((item) => is(item, "unreachable"));
  if (trap < 0 || !(is(list, "block") || is(list, "then") || is(list, "loop"))) return list;
  let first = trap;
  for (; first > 0; first--) {
    const before = list[first - 1] ?? "";
    if (!/^(\w+\.(store\d*|set)|nop)$/.test(String(before[0])) || contains(before, "br", "br_if", "call")) break;
  }
  return [...list.slice(0, first), ...list.slice(trap)];
}

/** Before a call, Go pushes a return address. Only the scheduler would read it. */
function dropReturnAddresses(list: List): List {
  const pushes = (item: Tree | undefined): boolean =>
    is(item, "global.set") && /\(i32\.sub \(\S+ \S+\) \(i32\.const 8\)\)/.test(print(item));
  // A return address is a function's number times 2^16, and Go numbers functions from 4096.
  const isAddress = (value: Tree | undefined): boolean => is(value, "i64.const") && Number(value[1]) >= 2 ** 28;
  const calls = (item: Tree | undefined): boolean => contains(item ?? "", "call");
  return list.filter(
    (item, i) => !(is(item, "i64.store") && isAddress(item[2]) && pushes(list[i - 1]) && calls(list[i + 1])),
  );
}

/** Moves a small constant from a 64-bit address into the load or store's offset. */
function foldOffset(list: List): List {
  if (!/^\w+\.(load|store)/.test(String(list[0]))) return list;
  const at = list.findIndex((item) => Array.isArray(item));
  const address = list[at];
  if (String(list[1]).startsWith("offset=") || !is(address, "i32.wrap_i64") || !is(address[1], "i64.add")) return list;
  const [, base, constant] = address[1];
  const offset = is(constant, "i64.const") ? Number(constant[1]) : -1;
  if (!base || offset < 0 || offset >= LOWEST_ADDRESS) return list;
  return [list[0] ?? "", `offset=${offset}`, ...list.slice(1, at), ["i32.wrap_i64", base], ...list.slice(at + 1)];
}

/** Go computes addresses in 64 bits and then truncates them. The low 32 bits need only 32-bit arithmetic. */
function narrow(list: List): List {
  const wide = list[1];
  if (!is(list, "i32.wrap_i64") || !Array.isArray(wide)) return list;
  const [operation, left = "", right = ""] = wide;
  const wrap = (operand: Tree): List => narrow(["i32.wrap_i64", operand]);
  const shortShift =
    operation === "i64.shl" && is(right, "i64.const") && Number(right[1]) >= 0 && Number(right[1]) < 32;
  return operation === "i64.add" || shortShift
    ? [String(operation).replace("64", "32"), wrap(left), wrap(right)]
    : list;
}

/** Go source tests a SIMD vector for zero by ORing its halves. WebAssembly has one instruction for that. */
function fuseAnyTrue(list: List): List {
  const [operation, either] = list;
  if (operation !== "i64.eqz" || !is(either, "i64.or")) return list;
  const [, a, b] = either;
  if (!is(a, "i64x2.extract_lane") || !is(b, "i64x2.extract_lane") || a[1] === b[1]) return list;
  const same = (is(a[2], "local.tee") || is(a[2], "local.get")) && is(b[2], "local.get", String(a[2][1]));
  return same ? ["i32.eqz", ["v128.any_true", a[2] ?? ""]] : list;
}

/** Narrows a load of which only the low half is used, and drops a load that is not used at all. */
export function trimLoad(list: List): List {
  const [operation, load] = list;
  if (operation === "i32.wrap_i64" && is(load, "i64.load"))
    return ["i32.load", ...load.slice(1).filter((item) => !/^align=/.test(String(item)))];
  return operation === "drop" && is(load, "i64.load") ? ["drop", load.at(-1) ?? ""] : list;
}

const REWRITES = [dropUnwinding, dropReturnAddresses, dropWriteBarrier, dropTrapArguments, foldOffset, fuseAnyTrue];

export function simplify(body: List): List {
  return rewrite(body, (list) => REWRITES.reduce((changed, change) => change(changed), list));
}

/** Run this after `simplify`, because it rewrites the sums that `foldOffset` looks for. */
export const narrowAddresses = (body: List): List => rewrite(body, narrow);
