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

const FUNCTION_SECTION = 3;
const EXPORT_SECTION = 7;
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

/** Returns the end of a part that starts with its length. */
function skip(bytes: Uint8Array, at: number): number {
  const { value, end } = readLeb128(bytes, at);
  return end + value;
}

/** Cuts a module around one section, and that section into its entries, each of which ends where `endOf` says. */
function cut(
  bytes: Uint8Array,
  id: number,
  endOf: (at: number) => number,
): { before: Uint8Array; entries: Uint8Array[]; after: Uint8Array } {
  let section = 8;
  while (section < bytes.length && bytes[section] !== id) section = skip(bytes, section + 1);
  const count = readLeb128(bytes, readLeb128(bytes, section + 1).end);
  let at = count.end;
  const entries = Array.from({ length: count.value }, () => {
    const start = at;
    at = endOf(at);
    return bytes.subarray(start, at);
  });
  return { before: bytes.subarray(0, section), entries, after: bytes.subarray(at) };
}

/** Returns the start of a section that has `count` entries, in these pieces. */
function sectionStart(id: number, count: number, pieces: Uint8Array[]): Uint8Array {
  const size = pieces.reduce((sum, piece) => sum + piece.length, writeLeb128(count).length);
  return Uint8Array.of(id, ...writeLeb128(size), ...writeLeb128(count));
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
  // A build for a profiler keeps its functions' names. Otherwise Binaryen has only numbered them.
  binaryen.setDebugInfo(/^ \(func \$\D/m.test(text));
  const result = module.emitBinary();
  module.dispose();
  return result;
}

/** Some bytes of a module. Other modules have the same object for bytes that are shared. */
interface Part {
  bytes: Uint8Array;
  isShared: boolean;
}

const shared = (bytes: Uint8Array): Part => ({ bytes, isShared: true });
const own = (pieces: Uint8Array[]): Part => ({ bytes: Buffer.concat(pieces), isShared: false });

/** Makes one piece of each stretch of parts that only this module has. */
function piecesOf(parts: Part[]): Uint8Array[] {
  const joined: Part[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (last && !last.isShared && !part.isShared) joined[joined.length - 1] = own([last.bytes, part.bytes]);
    else joined.push(part);
  }
  return joined.map(({ bytes }) => bytes);
}

/** Neighbouring functions that the same features reach. */
interface Group {
  users: string[];
  bodies: Uint8Array[];
  types: Uint8Array[];
}

function groupsOf(users: string[][], bodies: Uint8Array[], types: Uint8Array[]): Group[] {
  const groups: Group[] = [];
  for (const [i, reaching] of users.entries()) {
    if (reaching.length === 0) throw new Error("the module has an export that belongs to no feature");
    let group = groups.at(-1);
    if (!group || group.users.join() !== reaching.join()) {
      group = { users: reaching, bodies: [], types: [] };
      groups.push(group);
    }
    group.bodies.push(bodies[i] as Uint8Array);
    group.types.push(types[i] as Uint8Array);
  }
  return groups;
}

/**
 * Returns each feature's module, given its exports, as pieces to be joined. Where features share code, they
 * have the same object for a piece.
 */
export function split(whole: Uint8Array, features: Record<string, string[]>): Map<string, Uint8Array[]> {
  const bytes = grouped(whole, features);
  const { before, entries: bodies, after: tail } = cut(bytes, CODE_SECTION, (at) => skip(bytes, at));
  // An export is a name, a kind and a number.
  const exports = cut(before, EXPORT_SECTION, (at) => readLeb128(before, skip(before, at) + 1).end);
  // The function section has the number of each function's type. Any type will do for a trap, and zeros compress best.
  const types = cut(exports.before, FUNCTION_SECTION, (at) => readLeb128(before, at).end);
  const nameOf = (entry: Uint8Array): string => Buffer.from(entry.subarray(1, skip(entry, 0))).toString();
  const groups = groupsOf(usersOf(bytes, features), bodies, types.entries);
  const sharedCode = groups.map((group) => shared(Buffer.concat(group.bodies)));

  function moduleFor(feature: string): Uint8Array[] {
    const ownTypes: Uint8Array[] = [];
    const code: Part[] = [];
    for (const [i, group] of groups.entries()) {
      if (group.users.includes(feature)) {
        ownTypes.push(...group.types);
        code.push(sharedCode[i] as Part);
      } else {
        ownTypes.push(new Uint8Array(group.types.length));
        code.push(own(group.bodies.map(() => TRAP)));
      }
    }
    const foreign = Object.entries(features).flatMap(([other, names]) => (other === feature ? [] : names));
    const ownExports = exports.entries.filter((entry) => !foreign.includes(nameOf(entry)));
    const codeBytes = code.map((part) => part.bytes);
    const middle = own([
      sectionStart(FUNCTION_SECTION, bodies.length, ownTypes),
      ...ownTypes,
      types.after,
      sectionStart(EXPORT_SECTION, ownExports.length, ownExports),
      ...ownExports,
      exports.after,
      sectionStart(CODE_SECTION, bodies.length, codeBytes),
    ]);
    return piecesOf([shared(types.before), middle, ...code, shared(tail)]);
  }
  return new Map(Object.keys(features).map((feature) => [feature, moduleFor(feature)]));
}
