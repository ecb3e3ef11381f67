// Go passes every argument on its stack, which is in memory. This step passes them as WebAssembly's own
// parameters instead, which is both smaller and quicker.
//
//   caller   (i64.store offset=8 SP x) … push … (call $f)   →   (local.set $t x) … (call $f SP−8 (local.get $t))
//   callee   (i64.load offset=FRAME+16 SP)                  →   (local.get $argument8)
//
// An argument stays in memory unless every caller stores it in that plain way, and the callee only loads it.

import type { GoFunction } from "./compile.js";
import { callee } from "./reach.js";
import { type Access, accessOf, lowestAddressTaken, overlap } from "./stack.js";
import { is, type List, lists, rewrite, type Tree } from "./tree.js";

/** The return address, which is no longer written, lies between a frame and its arguments. */
const RETURN_ADDRESS_BYTES = 8;

/** An argument that becomes a parameter. Its offset is from the caller's stack pointer. */
export interface Parameter {
  name: string;
  type: "i64" | "f64";
  offset: number;
  size: number;
}

interface CallSite {
  call: List;
  /** The statement that makes room for the return address. */
  push: List;
  /** The statements that store its arguments. */
  stores: Map<List, Access>;
}

const isGoCall = (list: List): boolean => is(list, "call") && list.length === 3 && is(list[2], "i32.const", "0");

function isPush(tree: Tree | undefined): tree is List {
  const value = is(tree, "global.set") ? tree[2] : undefined;
  const difference = is(value, "local.tee") ? value[2] : value;
  return is(difference, "i32.sub") && is(difference[2], "i32.const", `${RETURN_ADDRESS_BYTES}`);
}

/** Returns the stores among the statements before a call, back to the last that could disturb them. */
function storesBefore(statements: List): Map<List, Access> {
  const stores = new Map<List, Access>();
  const disturbs = (list: List): boolean =>
    isGoCall(list) || /^(memory\.|v128\.store)/.test(String(list[0])) || accessOf(list)?.stored !== undefined;
  for (const statement of statements.toReversed()) {
    if (typeof statement === "string") break;
    const access = accessOf(statement);
    if (access?.stored) stores.set(statement, access);
    else if ([...lists(statement)].some(disturbs)) break;
  }
  return stores;
}

function* callSites(body: List): Generator<CallSite> {
  for (const list of lists(body)) {
    for (const [i, push] of list.entries()) {
      const [call, another] = isPush(push) ? [...lists(list[i + 1] ?? "")].filter(isGoCall) : [];
      if (call && !another) yield { call, push: push as List, stores: storesBefore(list.slice(0, i)) };
    }
  }
}

function parametersOf(body: List, { frameBytes, argumentBytes }: GoFunction, sites: CallSite[]): Parameter[] {
  const base = frameBytes + RETURN_ADDRESS_BYTES;
  const inCallee = [...lists(body)]
    .flatMap((list) => accessOf(list) ?? [])
    .map((a) => ({ ...a, offset: a.offset - base }));
  const addressTaken = lowestAddressTaken(body, base) - base;
  const isPlain = (store: Access): boolean => {
    const isSame = ({ offset, size }: Access): boolean => offset === store.offset && size === store.size;
    const isStoredOnce = ({ stores }: CallSite): boolean => {
      const touching = [...stores.values()].filter((other) => overlap(other, store));
      return touching.length === 1 && touching.every(isSame);
    };
    const isOnlyLoaded = inCallee.every(
      (a) => !overlap(a, store) || (isSame(a) && !a.stored && /^[if]64/.test(a.kind)),
    );
    const isArgument = store.offset + store.size <= Math.min(argumentBytes, addressTaken);
    return isArgument && /^(i32|i64|f64)/.test(store.kind) && isOnlyLoaded && sites.every(isStoredOnce);
  };
  return [...(sites[0]?.stores.values() ?? [])]
    .filter(isPlain)
    .sort((a, b) => a.offset - b.offset)
    .map(({ kind, offset, size }) => ({
      name: `$argument${offset}`,
      type: kind === "f64" ? "f64" : "i64",
      offset,
      size,
    }));
}

/** Returns the parameters that each function gains. */
export function chooseParameters(
  bodies: Map<string, List>,
  functions: Map<string, GoFunction>,
): Map<string, Parameter[]> {
  const sites = [...bodies.values()].flatMap((body) => [...callSites(body)]);
  const calls = [...bodies.values()].flatMap((body) => [...lists(body)].filter(isGoCall));
  const parameters = new Map<string, Parameter[]>();
  for (const [name, body] of bodies) {
    const own = sites.filter(({ call }) => callee(call) === name);
    const about = functions.get(name);
    if (about?.isUnique && own.length === calls.filter((call) => callee(call) === name).length)
      parameters.set(name, parametersOf(body, about, own));
  }
  return parameters;
}

/** Returns a value of one type as the same bits in another. */
function convert(value: Tree, from: string, to: string): Tree {
  if (from === "i32") return convert(["i64.extend_i32_u", value], "i64", to);
  return from === to ? value : [`${to}.reinterpret_${from}`, value];
}

function loadOf({ name, type, size }: Parameter, instruction: string): Tree {
  const value = convert(["local.get", name], type, instruction.slice(0, 3));
  if (size === 8) return value;
  return instruction.endsWith("_s")
    ? [`i64.extend${8 * size}_s`, value]
    : ["i64.and", value, ["i64.const", `${2 ** (8 * size) - 1}`]];
}

/** Rewrites a function's calls, and its reads of its own arguments. `stackPointer` is the global that holds that. */
export function passArguments(
  body: List,
  name: string,
  frameBytes: number,
  parameters: Map<string, Parameter[]>,
  stackPointer: string,
  newVariable: (type: string) => string,
): List {
  const copy = structuredClone(body);
  const replace = (list: List, by: List): void => void list.splice(0, list.length, ...by);
  for (const { call, push, stores } of [...callSites(copy)]) {
    const values = (parameters.get(callee(call)) ?? []).map(({ type, offset }) => {
      const [store, { kind, stored = "" }] = [...stores].find(([, a]) => a.offset === offset) as [List, Access];
      const variable = newVariable(type);
      replace(store, ["local.set", variable, convert(stored, kind.slice(0, 3), type)]);
      return ["local.get", variable];
    });
    replace(push, ["nop"]);
    replace(call, [
      "call",
      call[1] ?? "",
      ["i32.sub", ["global.get", stackPointer], ["i32.const", `${RETURN_ADDRESS_BYTES}`]],
      ...values,
    ]);
  }
  const own = parameters.get(name) ?? [];
  return rewrite(copy, (list) => {
    const offset = (accessOf(list)?.offset ?? 0) - frameBytes - RETURN_ADDRESS_BYTES;
    const parameter = own.find((other) => other.offset === offset);
    return parameter ? (loadOf(parameter, String(list[0])) as List) : list;
  });
}
