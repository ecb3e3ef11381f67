// Go checks for a stack overflow at the start of every function. Without recursion the depth of the stack is
// known when the module is built, so this step keeps the check only where recursion can lead.

import type { GoFunction } from "./compile.js";
import { callee } from "./reach.js";
import { is, type List, lists, rewrite } from "./tree.js";

/** Returns the functions that need no check. Throws if those alone could use more than `maxBytes` of stack. */
export function unguarded(
  bodies: Map<string, List>,
  functions: Map<string, GoFunction>,
  maxBytes: number,
): Set<string> {
  const callees = new Map(
    [...bodies].map(([name, body]) => [name, [...lists(body)].filter((list) => is(list, "call")).map(callee)]),
  );
  const reachedFrom = (name: string): Set<string> => {
    const reached = new Set(callees.get(name));
    for (const other of reached) for (const next of callees.get(other) ?? []) reached.add(next);
    return reached;
  };
  const guarded = new Set(
    [...bodies.keys()].flatMap((name) => (reachedFrom(name).has(name) ? [...reachedFrom(name)] : [])),
  );
  const depthOf = (name: string): number =>
    guarded.has(name)
      ? 0
      : 8 + (functions.get(name)?.frameBytes ?? 0) + Math.max(0, ...[...new Set(callees.get(name))].map(depthOf));
  const names = [...bodies.keys()].filter((name) => !guarded.has(name));
  for (const name of names)
    if (depthOf(name) > maxBytes) throw new Error(`${name} needs more stack than the module has`);
  return new Set(names);
}

/** The check compares the stack pointer with a field of g, which is in the global `g`. */
export const dropGuard = (body: List, g: string): List =>
  rewrite(body, (list) => {
    const readsG = (): boolean => [...lists(list)].some((inner) => is(inner, "global.get", g));
    return is(list, "i32.le_u") && readsG() ? ["i32.const", "0"] : list;
  });
