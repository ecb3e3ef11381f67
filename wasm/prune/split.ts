// Cuts the pruned module into one module for each feature, so that a bundler can drop the unused ones.
//
// Every module keeps the same numbering of functions, with a trap in place of each function that it
// cannot reach. Code that two modules share therefore has the same bytes in both, and is shipped once:
//
//              decoder only   shared   quantize only
//   decoder    code           code     traps
//   quantize   traps          code     code
import binaryen from "binaryen";
import { FEATURES } from "./prune.js";

const CODE_SECTION = 10;
/** The code of a function that traps: its size, no locals, `unreachable` and `end`. */
const TRAP = Uint8Array.of(3, 0, 0, 11);

function readLeb128(bytes: Uint8Array, at: number): { value: number; end: number } {
  let value = 0;
  let end = at;
  for (let weight = 1; ; weight *= 128) {
    const byte = bytes[end++] ?? 0;
    value += (byte & 127) * weight;
    if (byte < 128) return { value, end };
  }
}

const writeLeb128 = (value: number): number[] => (value < 128 ? [value] : [value | 128, ...writeLeb128(value >> 7)]);

/** Returns each function's code, and what comes before and after the section that holds them. */
function cutCode(bytes: Uint8Array): { head: Uint8Array; bodies: Uint8Array[]; tail: Uint8Array } {
  const skip = (at: number): number => {
    const { value, end } = readLeb128(bytes, at);
    return end + value;
  };
  let section = 8;
  while (section < bytes.length && bytes[section] !== CODE_SECTION) section = skip(section + 1);
  const count = readLeb128(bytes, readLeb128(bytes, section + 1).end);
  let at = count.end;
  const bodies = Array.from({ length: count.value }, () => {
    const start = at;
    at = skip(at);
    return bytes.subarray(start, at);
  });
  return { head: bytes.subarray(0, section), bodies, tail: bytes.subarray(at) };
}

/** Returns, for each function in order, the features that can reach it. */
function usersOf(bytes: Uint8Array, features: Record<string, string[]>): string[][] {
  const module = binaryen.readBinary(bytes);
  const functions = Array.from({ length: module.getNumFunctions() }, (_, i) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(i)),
  );
  const callees = new Map(
    functions.map(({ name, body }) => [name, binaryen.emitText(body).match(/(?<=\(call \$)[^\s)]+/g) ?? []]),
  );
  const reached = Object.entries(features).map(([feature, exports]) => {
    const names = new Set(
      exports.map((name) => {
        const found = module.getExport(name);
        if (!found) throw new Error(`${feature} needs ${name}, which the module does not export`);
        return binaryen.getExportInfo(found).value;
      }),
    );
    for (const name of names) for (const callee of callees.get(name) ?? []) names.add(callee);
    return { feature, names };
  });
  module.dispose();
  return functions.map(({ name }) => reached.filter(({ names }) => names.has(name)).map(({ feature }) => feature));
}

/** Returns the module with the functions of the same features side by side, which makes for few pieces. */
function grouped(bytes: Uint8Array, features: Record<string, string[]>): Uint8Array {
  const users = usersOf(bytes, features);
  const source = binaryen.readBinary(bytes);
  const text = source.emitText();
  source.dispose();
  const [head, ...functions] = text.slice(0, text.lastIndexOf(")")).split(/^(?= \(func )/m);
  const order = [...functions.keys()].sort((a, b) => `${users[a]}`.localeCompare(`${users[b]}`, "en"));
  const module = binaryen.parseText(`${head}${order.map((i) => functions[i]).join("")})`);
  module.setFeatures(FEATURES);
  const result = module.emitBinary();
  module.dispose();
  return result;
}

/**
 * Returns each feature's module, given its exports, as pieces to be joined. Where features share code, they
 * have the same object for a piece.
 */
export function split(whole: Uint8Array, features: Record<string, string[]>): Map<string, Uint8Array[]> {
  const bytes = grouped(whole, features);
  const { head, bodies, tail } = cutCode(bytes);
  const groups: { users: string[]; bodies: Uint8Array[] }[] = [];
  for (const [i, users] of usersOf(bytes, features).entries()) {
    if (users.length === 0) throw new Error("the module has an export that belongs to no feature");
    if (`${groups.at(-1)?.users}` !== `${users}`) groups.push({ users, bodies: [] });
    groups.at(-1)?.bodies.push(bodies[i] ?? TRAP);
  }
  const pieces = groups.map((group) => ({
    users: group.users,
    code: Buffer.concat(group.bodies),
    traps: Buffer.concat(group.bodies.map(() => TRAP)),
  }));
  return new Map(
    Object.keys(features).map((feature) => {
      const code = pieces.map(({ users, code, traps }) => (users.includes(feature) ? code : traps));
      const count = writeLeb128(bodies.length);
      const size = code.reduce((sum, piece) => sum + piece.length, count.length);
      return [feature, [head, Uint8Array.of(CODE_SECTION, ...writeLeb128(size), ...count), ...code, tail]];
    }),
  );
}
