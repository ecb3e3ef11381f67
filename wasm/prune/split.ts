// Cuts the pruned module into one for each job. They keep the same numbering of functions, with a
// trap in place of each that a job cannot reach, so jobs share the bytes of the code that they share.
import binaryen from "binaryen";
import { FEATURES } from "./prune.js";

const CODE_SECTION = 10;
/** A function's size, no locals, `unreachable`, `end`. */
const TRAP = Uint8Array.of(3, 0, 0, 11);

function readNumber(bytes: Uint8Array, at: number): { value: number; end: number } {
  let value = 0;
  for (let end = at, weight = 1; ; weight *= 128) {
    const byte = bytes[end++] ?? 0;
    value += (byte & 127) * weight;
    if (byte < 128) return { value, end };
  }
}

const writeNumber = (value: number): number[] => (value < 128 ? [value] : [value | 128, ...writeNumber(value >> 7)]);

/** Returns each function's code, and what comes before and after the section that holds them. */
function cutCode(bytes: Uint8Array): { head: Uint8Array; bodies: Uint8Array[]; tail: Uint8Array } {
  const skip = (at: number): number => {
    const { value, end } = readNumber(bytes, at);
    return end + value;
  };
  let section = 8;
  while (section < bytes.length && bytes[section] !== CODE_SECTION) section = skip(section + 1);
  const count = readNumber(bytes, readNumber(bytes, section + 1).end);
  let at = count.end;
  const bodies = Array.from({ length: count.value }, () => {
    const start = at;
    at = skip(at);
    return bytes.subarray(start, at);
  });
  return { head: bytes.subarray(0, section), bodies, tail: bytes.subarray(at) };
}

/** Returns, for each function in order, the jobs that can reach it. */
function usersOf(bytes: Uint8Array, jobs: Record<string, string[]>): string[][] {
  const module = binaryen.readBinary(bytes);
  const functions = Array.from({ length: module.getNumFunctions() }, (_, i) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(i)),
  );
  const callees = new Map(
    functions.map(({ name, body }) => [name, binaryen.emitText(body).match(/(?<=\(call \$)[^\s)]+/g) ?? []]),
  );
  const reached = Object.entries(jobs).map(([job, exports]) => {
    const names = new Set(
      exports.map((name) => {
        const found = module.getExport(name);
        if (!found) throw new Error(`${job} needs ${name}, which the module does not export`);
        return binaryen.getExportInfo(found).value;
      }),
    );
    for (const name of names) for (const callee of callees.get(name) ?? []) names.add(callee);
    return { job, names };
  });
  module.dispose();
  return functions.map(({ name }) => reached.filter(({ names }) => names.has(name)).map(({ job }) => job));
}

/** Returns the module with the functions of the same jobs side by side, which makes for few pieces. */
function grouped(bytes: Uint8Array, jobs: Record<string, string[]>): Uint8Array {
  const users = usersOf(bytes, jobs);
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
 * Returns each job's module, given its exports, as pieces to be joined. Where jobs share code, they
 * have the same object for a piece.
 */
export function split(whole: Uint8Array, jobs: Record<string, string[]>): Map<string, Uint8Array[]> {
  const bytes = grouped(whole, jobs);
  const { head, bodies, tail } = cutCode(bytes);
  const runs: { users: string[]; bodies: Uint8Array[] }[] = [];
  for (const [i, users] of usersOf(bytes, jobs).entries()) {
    if (users.length === 0) throw new Error("the module has an export that belongs to no job");
    if (`${runs.at(-1)?.users}` !== `${users}`) runs.push({ users, bodies: [] });
    runs.at(-1)?.bodies.push(bodies[i] ?? TRAP);
  }
  const pieces = runs.map((run) => ({
    users: run.users,
    code: Buffer.concat(run.bodies),
    traps: Buffer.concat(run.bodies.map(() => TRAP)),
  }));
  return new Map(
    Object.keys(jobs).map((job) => {
      const code = pieces.map(({ users, code, traps }) => (users.includes(job) ? code : traps));
      const count = writeNumber(bodies.length);
      const size = code.reduce((sum, piece) => sum + piece.length, count.length);
      return [job, [head, Uint8Array.of(CODE_SECTION, ...writeNumber(size), ...count), ...code, tail]];
    }),
  );
}
