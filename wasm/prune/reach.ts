// Finds the functions that the exports can reach, and refuses any that would need the Go runtime.
// CONTRIBUTING.md explains each refusal.
import type { GoFunction } from "./compile.js";
import { is, type List, lists, rewrite } from "./tree.js";

/** Functions from outside the project that use no runtime and no static data. */
const ALLOW_LIST =
  /^(runtime\.(memmove|memclrNoHeapPointers|wasmDiv|wasmTrunc[SU])|internal_runtime_math\.MulUintptr)$/;

/** Calls that become traps: panics, stack growth, and what only a scheduler or a collector would run. */
const TRAPS =
  /^(runtime\.(goPanic\w+|panic\w+|sigpanic|gopanic|morestack\w*|notInitialized|gcWriteBarrier\d|wbZero|wbMove)|wasm_pc_f_loop_export)$/;

const ALLOCATOR = /^runtime\.(malloc|newobject|makeslice|growslice|makemap|makechan|concatstring|convT)/;

/** Static data that is meant to read as zero: no collector ever turns the write barrier on. */
const ZERO_DATA = new Set(["runtime.writeBarrier"]);

export const callee = (call: List): string => String(call[1]).slice(1);

/**
 * Drops Go's test for a nil pointer. Go tests every pointer that is made from an address, and an engine
 * cannot hoist code out of a loop past such a test. Bounds checks stay. The Go tests also run on the
 * stock build, which keeps both.
 */
function dropNilCheck(list: List): List {
  const [, test = "", then] = list;
  const panics = (): boolean => [...lists(then ?? "")].some((inner) => is(inner, "call", "$runtime.sigpanic"));
  if (!is(list, "if") || list.length !== 3 || !is(test, "i64.eqz") || !panics()) return list;
  return [...lists(test)].some((inner) => is(inner, "local.tee") || is(inner, "local.set")) ? ["drop", test] : ["nop"];
}

/**
 * Returns the body of every function that the exports can reach, with traps in place.
 * Throws, naming the call chain, at anything that needs the Go runtime or static data.
 */
export function reach(
  exports: string[],
  bodyOf: (name: string) => List,
  project: Map<string, GoFunction>,
): Map<string, List> {
  const bodies = new Map<string, List>();
  const chains = new Map(exports.map((name) => [name, [name]]));
  for (const [name, chain] of chains) {
    const refuse = (cause: string): never => {
      throw new Error(`${chain.map((link) => project.get(link)?.symbol ?? link).join(" -> ")}: ${cause}`);
    };
    const own = project.get(name);
    if (ALLOCATOR.test(name)) refuse("allocates");
    if (!own && !ALLOW_LIST.test(name)) refuse("is not on the allow-list");

    const body = rewrite(rewrite(bodyOf(name), dropNilCheck), (list) =>
      is(list, "call") && TRAPS.test(callee(list)) ? ["unreachable"] : list,
    );
    for (const list of lists(body)) {
      if (is(list, "call_indirect")) refuse("makes an indirect call");
      if (is(list, "call") && !chains.has(callee(list))) chains.set(callee(list), [...chain, callee(list)]);
    }
    // An allocation also reads its type, which is static data. The allocation is the more useful one to report.
    const allocates = [...lists(body)].some((list) => is(list, "call") && ALLOCATOR.test(callee(list)));
    for (const symbol of own?.data ?? []) {
      if (!allocates && !ZERO_DATA.has(symbol)) refuse(`reads ${symbol}, static data that is dropped`);
    }
    bodies.set(name, body);
  }
  return bodies;
}
