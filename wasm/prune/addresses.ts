// Go computes the address of each vector in a variable of its own, and has no vector constants. Both
// cost an engine instructions and registers in every loop.

import { is, type List, rewrite, type Tree } from "./tree.js";

/** No object lies below this address, so a sum with a smaller constant starts from a real pointer. */
export const LOWEST_ADDRESS = 1024;

/** Whether control can come into list, or out of it, by more than one way. */
const branches = ([head, label]: List): boolean =>
  ["loop", "if", "then", "else"].includes(String(head)) || (head === "block" && typeof label === "string");

/**
 * Where a variable is set to a base plus a small constant, and then used as an address, uses the base and
 * the constant instead. `fresh` makes a variable that keeps the base.
 */
export function forwardOffsets(body: List, fresh: () => string): List {
  const sums = new Map<Tree | undefined, List>();
  const visit = (list: List): List => {
    // Only straight-line code is followed. Children are visited in the order in which they run.
    const joins = branches(list);
    if (joins) sums.clear();
    const done = list.map((child) => (typeof child === "string" ? child : visit(child)));
    if (joins) sums.clear();
    const [operation = "", variable = "", value] = done;
    if (operation === "local.set" || operation === "local.tee") {
      sums.delete(variable);
      const [, base = "", constant = ""] = is(value, "i64.add") ? value : [];
      const offset = is(constant, "i64.const") ? Number(constant[1]) : -1;
      if (offset < 0 || offset >= LOWEST_ADDRESS) return done;
      const kept = fresh();
      sums.set(variable, ["i64.add", ["local.get", kept], constant]);
      return [operation, variable, ["i64.add", ["local.tee", kept, base], constant]];
    }
    const sum = operation === "i32.wrap_i64" && Array.isArray(variable) ? sums.get(variable[1]) : undefined;
    if (sum && is(variable, "local.get")) return [operation, sum];
    if (!sum || !is(variable, "local.tee")) return done;
    return [operation, ["i64.add", ["block", ["result", "i64"], ["drop", variable], sum[1] ?? ""], sum[2] ?? ""]];
  };
  return visit(body);
}

/** Returns the eight bytes that a vector of this constant repeats, if it is one. */
function bytesOf([operation, operand]: List): Buffer | undefined {
  const constant = is(operand, "i32.wrap_i64") ? operand[1] : operand;
  if (!Array.isArray(constant) || !String(constant[0]).endsWith(".const")) return undefined;
  const bytes = Buffer.alloc(8);
  const text = String(constant[1]);
  if (operation === "f64x2.splat" && Number.isFinite(Number(text))) bytes.writeDoubleLE(Number(text));
  else if (operation === "i64x2.splat") bytes.writeBigInt64LE(BigInt(text));
  else if (operation === "i32x4.splat") bytes.writeBigUInt64LE(BigInt.asUintN(32, BigInt(text)) * (2n ** 32n + 1n));
  else return undefined;
  return bytes;
}

/** Reads vector constants from the pool at `address`, adding them to it in hex. V8 would build each in three steps. */
export function poolConstants(body: List, pool: string[], address: number): List {
  return rewrite(body, (list) => {
    const hex = bytesOf(list)?.toString("hex");
    // All zeros and all ones take one step.
    if (!hex || /^(0+|f+)$/.test(hex)) return list;
    if (!pool.includes(hex)) pool.push(hex);
    return ["v128.load64_splat", ["i32.const", `${address + 8 * pool.indexOf(hex)}`]];
  });
}
