// Go has sixteen registers of each type, and spills other values to its stack, which is in memory.
// An engine cannot keep memory in registers, so this step turns a function's private stack slots into
// variables. It also takes the stack pointer out of its global.
//
//   (i64.store offset=24 SP x) … (i64.load offset=24 SP)   →   (local.set $slot x) … (local.get $slot)

import { is, type List, lists, rewrite, type Tree } from "./tree.js";

/** Go keeps its stack pointer in this variable. */
const SP = "$1";
const SIZES = new Map([
  ["i64", 8],
  ["f64", 8],
  ["f32", 4],
  ["v128", 16],
]);

export interface Access {
  /** The type, such as "i64", followed by the number of bits if only some are accessed, as in "i64 8". */
  kind: string;
  offset: number;
  size: number;
  stored: Tree | undefined;
}

const isSP = (tree: Tree | undefined): boolean =>
  is(tree, "local.get", SP) || (is(tree, "i32.wrap_i64") && is(tree[1], "i64.extend_i32_u") && isSP(tree[1][1]));

/** Describes a load or a store at a fixed offset from the stack pointer. */
export function accessOf(list: List): Access | undefined {
  const [, type = "", part = ""] = /^(\w+)\.(?:load|store)(\d*)/.exec(String(list[0])) ?? [];
  const [address, stored] = list.filter((item) => Array.isArray(item));
  // The wrapper of an export reads the pointer from its global.
  if (!type || !(isSP(address) || is(address, "global.get"))) return undefined;
  const offset = Number(/^offset=(\d+)/.exec(String(list[1]))?.[1] ?? 0);
  return { kind: `${type} ${part}`.trim(), offset, size: Number(part) / 8 || (SIZES.get(type) ?? 4), stored };
}

const movesSP = (list: List): boolean => is(list, "local.tee", SP) && Array.isArray(list[2]) && isSP(list[2][1]);

export const overlap = (a: Access, b: Access): boolean => a.offset < b.offset + b.size && b.offset < a.offset + a.size;

/**
 * Returns the lowest offset, of those from `first` on, whose address a function takes. Any slot from there up
 * could be reached through that address. If the pointer is used in a way that is not understood, returns `first`.
 */
export function lowestAddressTaken(body: List, first: number): number {
  const all = [...lists(body)];
  const isWideSP = (tree: Tree | undefined): boolean => is(tree, "i64.extend_i32_u") && isSP(tree[1]);
  const offsets = all.flatMap((list) =>
    is(list, "i64.add") && isWideSP(list[1]) && is(list[2], "i64.const") ? Number(list[2][1]) : [],
  );
  const reads = all.filter((list) => is(list, "local.get", SP)).length;
  const accesses = all.filter((list) => accessOf(list) && !list.some((item) => is(item, "global.get", "$global$0")));
  // The check of the stack's guard reads the pointer too.
  const checks = all.filter((list) => is(list, "i32.le_u") && isSP(list[1])).length;
  if (reads !== accesses.length + all.filter(movesSP).length + checks + offsets.length) return first;
  return Math.min(...offsets.filter((offset) => offset >= first));
}

/** Replaces the slots at offsets from `first` up to `frameEnd` by variables, unless a pointer could reach them. */
export function promoteSlots(body: List, first: number, frameEnd: number, newVariable: (type: string) => string): List {
  const accesses = [...lists(body)].flatMap((list) => accessOf(list) ?? []);
  const end = Math.min(frameEnd, lowestAddressTaken(body, 0));

  // Go reads a float's bits by storing it and loading an integer.
  const storageKind = ({ kind }: Access): string => (kind === "f64" ? "i64" : kind);
  const agrees = (a: Access, b: Access): boolean =>
    !overlap(a, b) || (a.offset === b.offset && storageKind(a) === storageKind(b));
  const slots = new Map(
    accesses
      .filter((a) => a.offset >= first && a.offset < end && SIZES.has(a.kind) && accesses.every((b) => agrees(a, b)))
      .map((a) => [
        a.offset,
        accesses.some((b) => b.offset === a.offset && b.kind !== a.kind) ? storageKind(a) : a.kind,
      ]),
  );
  const variables = new Map([...slots].map(([offset, kind]) => [offset, newVariable(kind)]));
  return rewrite(body, (list) => {
    const access = accessOf(list);
    const variable = access && variables.get(access.offset);
    if (!variable) return list;
    if (access.kind !== slots.get(access.offset)) {
      return access.stored
        ? ["local.set", variable, ["i64.reinterpret_f64", access.stored]]
        : ["f64.reinterpret_i64", ["local.get", variable]];
    }
    return access.stored ? ["local.set", variable, access.stored] : ["local.get", variable];
  });
}

/**
 * Go keeps the stack pointer in a global between functions, so every call loads and stores it. This keeps
 * it in `variable` instead, and passes it in the argument that used to say where to resume. If `top` is
 * given, the function starts from that address instead of from its argument.
 */
export function passStackPointer(body: List, global: string, variable: string, top: number | undefined): List {
  const current = ["local.get", variable];
  const passed = rewrite(body, (list) => {
    if (is(list, "global.get", global)) return current;
    if (is(list, "global.set", global)) return ["local.set", variable, ...list.slice(2)];
    // A function of Go's own convention is called with 0, pops its return address, and returns 0.
    if (!is(list, "call") || list.length !== 3 || !is(list[2], "i32.const", "0")) return list;
    const pop = ["local.set", variable, ["i32.add", current, ["i32.const", "8"]]];
    return ["block", ["result", "i32"], ["drop", ["call", list[1] ?? "", current]], pop, ["i32.const", "0"]];
  });
  if (top !== undefined) return ["block", ["local.set", variable, ["i32.const", `${top}`]], passed, ["unreachable"]];
  // The function may still read its argument as the place to resume, which must be 0.
  const received = [
    ["local.set", variable, ["local.get", "$0"]],
    ["local.set", "$0", ["i32.const", "0"]],
  ];
  return ["block", ...received, passed, ["unreachable"]];
}
