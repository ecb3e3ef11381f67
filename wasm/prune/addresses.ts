// Go computes the address of each SIMD vector in a variable of its own, which costs an engine an
// instruction and a register in every loop. This step moves the sum to where the address is used,
// and simplify.ts then folds its constant into the load or the store:
//
//   a = p + 16; load(a)   →   a = (base = p) + 16; load(base + 16)   →   load offset=16 (base)

import { is, type List, type Tree } from "./tree.js";

/** No object lies below this address, so a sum with a smaller constant starts from a real pointer. */
export const LOWEST_ADDRESS = 1024;

/** Whether control can come into list, or out of it, by more than one way. */
const isBranchPoint = ([head, label]: List): boolean =>
  ["loop", "if", "then", "else"].includes(String(head)) || (head === "block" && typeof label === "string");

/** `newVariable` makes the variable that keeps a base. */
export function forwardOffsets(body: List, newVariable: () => string): List {
  const sums = new Map<Tree | undefined, List>();
  const visit = (list: List): List => {
    // Only straight-line code is followed. Children are visited in the order in which they run.
    const isBoundary = isBranchPoint(list);
    if (isBoundary) sums.clear();
    const done = list.map((child) => (typeof child === "string" ? child : visit(child)));
    if (isBoundary) sums.clear();
    const [operation = "", variable = "", value] = done;
    if (operation === "local.set" || operation === "local.tee") {
      sums.delete(variable);
      const [, base = "", constant = ""] = is(value, "i64.add") ? value : [];
      const offset = is(constant, "i64.const") ? Number(constant[1]) : -1;
      if (offset < 0 || offset >= LOWEST_ADDRESS) return done;
      const baseVariable = newVariable();
      sums.set(variable, ["i64.add", ["local.get", baseVariable], constant]);
      return [operation, variable, ["i64.add", ["local.tee", baseVariable, base], constant]];
    }
    const sum = operation === "i32.wrap_i64" && Array.isArray(variable) ? sums.get(variable[1]) : undefined;
    if (sum && is(variable, "local.get")) return [operation, sum];
    if (!sum || !is(variable, "local.tee")) return done;
    return [operation, ["i64.add", ["block", ["result", "i64"], ["drop", variable], sum[1] ?? ""], sum[2] ?? ""]];
  };
  return visit(body);
}
