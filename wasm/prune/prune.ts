// Runs the pruner's steps, which main.ts lists, and lays out the module's memory:
//
//   | Go's static data, left as zeros | g | SIMD constants | margin |   ← stack | heap, for JavaScript …
//                                     ^ one page starts here        ^ stack guard
//
// g is Go's record of the running goroutine. Of its fields, only the stack guard is ever read.
import binaryen from "binaryen";
import { forwardOffsets } from "./addresses.js";
import { chooseParameters, type Parameter, passArguments } from "./arguments.js";
import { expandShortMoves } from "./bulk.js";
import type { StockBuild } from "./compile.js";
import { poolConstants } from "./constants.js";
import { dropGuard, unguarded } from "./guards.js";
import { callee, reach } from "./reach.js";
import { fuseLaneMoves } from "./shuffle.js";
import { narrowAddresses, simplify, trimLoad } from "./simplify.js";
import { passStackPointer, promoteSlots } from "./stack.js";
import { structure } from "./structure.js";
import { is, type List, lists, parse, print, rewrite } from "./tree.js";

const RUNTIME_EXPORTS = new Set(["run", "resume", "getsp"]);
const PAGE = 65536;
/**
 * The heap starts large enough for N = 100,000, which costs nothing until it is touched. Growing memory
 * detaches its buffer. After the first detachment, V8 checks for one in all of a program's typed-array
 * code, which slows that code.
 */
const HEAP_PAGES = 80;
/** Where the pool of constants starts, counted from g. */
const POOL_OFFSET = 32;
const POOL_SIZE = 1024;
/** Go lets small functions use up to 800 bytes below the guard without checking. */
const GUARD_MARGIN = POOL_OFFSET + POOL_SIZE + 1024;
/** Where Go's g structure keeps the stack guard. */
const GUARD_OFFSET = 16;

/** The numbers of the globals in which Go keeps its stack pointer and g. */
const STACK_POINTER_GLOBAL = 0;
const G_GLOBAL = 2;

const { Features } = binaryen;
export const FEATURES =
  Features.SIMD128 | Features.SignExt | Features.NontrappingFPToInt | Features.BulkMemory | Features.BulkMemoryOpt;

const TYPE_NAMES = new Map([
  [binaryen.i32, "i32"],
  [binaryen.i64, "i64"],
  [binaryen.f32, "f32"],
  [binaryen.f64, "f64"],
  [binaryen.v128, "v128"],
]);

const addressOfG = (stock: binaryen.Module): number => stock.getMemoryInfo().initial * PAGE;

/** No runtime function on the allow-list has more bytes of arguments than this. */
const MAX_RUNTIME_ARGUMENT_BYTES = 32;

function functionText(
  stock: binaryen.Module,
  build: StockBuild,
  name: string,
  body: List,
  parameters: Map<string, Parameter[]>,
  pool: string[],
): string {
  const { params, results, vars } = binaryen.getFunctionInfo(stock.getFunction(name));
  const names = (types: readonly number[]): string => types.map((type) => TYPE_NAMES.get(type)).join(" ");
  const added: string[] = [];
  const newVariable = (type: string): string =>
    `$${binaryen.expandType(params).length + vars.length + added.push(type) - 1}`;

  const callees = [...lists(body)].filter((list) => is(list, "call")).map(callee);
  const calleeArgumentBytes = Math.max(
    0,
    ...callees.map((other) => build.functions.get(other)?.argumentBytes ?? MAX_RUNTIME_ARGUMENT_BYTES),
  );
  const frameBytes = build.functions.get(name)?.frameBytes ?? 0;
  const stackPointer = `$${binaryen.getGlobalInfo(stock.getGlobalByIndex(STACK_POINTER_GLOBAL)).name}`;
  let tree = passArguments(body, name, frameBytes, parameters, stackPointer, newVariable);
  if (!stock.getExport(name)) tree = promoteSlots(tree, calleeArgumentBytes, frameBytes, newVariable);
  tree = simplify(forwardOffsets(tree, () => newVariable("i64")));
  tree = poolConstants(narrowAddresses(expandShortMoves(tree, newVariable)), pool, addressOfG(stock) + POOL_OFFSET);
  // An export starts at the top of the stack. So do the runtime's helpers with plain arguments, which
  // never use it. Every other function receives the stack pointer from its caller.
  const stackTop = stock.getExport(name) || params !== binaryen.i32 ? addressOfG(stock) + PAGE : undefined;
  tree = passStackPointer(tree, stackPointer, newVariable("i32"), stackTop);
  // A body printed on its own names each local after its index. New parameters come after the first local.
  const gained = (parameters.get(name) ?? []).map((parameter) => `(param ${parameter.name} ${parameter.type})`);
  const code = print(tree).replace(
    /\(local\.(get|set|tee) \$(\d+)/g,
    (_, operation, index) => `(local.${operation} ${index === "0" ? 0 : Number(index) + gained.length}`,
  );
  const result = results === binaryen.none ? "" : `(result ${names([results])})`;
  const locals = `(local ${names(vars)} ${added.join(" ")})`;
  return `(func $${name} (param ${names(binaryen.expandType(params))}) ${gained.join(" ")} ${result} ${locals} ${code})`;
}

/** Returns the module's globals, memory and data, in the layout at the top of this file. */
function memoryText(stock: binaryen.Module, pool: string[]): string {
  if (8 * pool.length > POOL_SIZE) throw new Error("the pool of constants is full");
  const g = addressOfG(stock);
  const heap = g + PAGE;
  const guard = Buffer.alloc(POOL_OFFSET - GUARD_OFFSET);
  guard.writeUInt32LE(g + GUARD_MARGIN);
  const globals = Array.from({ length: stock.getNumGlobals() }, (_, i) => {
    const { name, type } = binaryen.getGlobalInfo(stock.getGlobalByIndex(i));
    const kind = TYPE_NAMES.get(type);
    const value = i === G_GLOBAL ? g : 0;
    return `(global $${name} (mut ${kind}) (${kind}.const ${value}))`;
  });
  return `${globals.join("\n")}
    (global (export "heap") i32 (i32.const ${heap}))
    (memory (export "memory") ${heap / PAGE + HEAP_PAGES})
    (data (i32.const ${g + GUARD_OFFSET}) "${(guard.toString("hex") + pool.join("")).replace(/../g, "\\$&")}")`;
}

function validated(text: string): binaryen.Module {
  const module = binaryen.parseText(text);
  module.setFeatures(FEATURES);
  if (!module.validate()) throw new Error("the pruned module is not valid");
  return module;
}

/** Returns a module with the build's own exports and nothing of the Go runtime. */
export function prune(build: StockBuild, options: { keepNames: boolean }): Uint8Array {
  const stock = binaryen.readBinary(build.bytes);
  const exports = Array.from({ length: stock.getNumExports() }, (_, i) =>
    binaryen.getExportInfo(stock.getExportByIndex(i)),
  )
    .filter(({ kind, name }) => kind === binaryen.ExternalFunction && !RUNTIME_EXPORTS.has(name))
    .map(({ value }) => value);
  const bodyOf = (name: string): List => {
    const text = binaryen.emitText(binaryen.getFunctionInfo(stock.getFunction(name)).body);
    // There is one memory, so instructions need not name it.
    return ["block", ...parse(text.replace(/(\.(?:load|store)\w*|memory\.\w+)( \$0)+/g, "$1")), ["unreachable"]];
  };

  const pool: string[] = [];
  const reached = [...reach(exports, bodyOf, build.functions)];
  const bodies = new Map(reached.map(([name, body]) => [name, simplify(structure(simplify(body)))]));
  const g = `$${binaryen.getGlobalInfo(stock.getGlobalByIndex(G_GLOBAL)).name}`;
  for (const name of unguarded(bodies, build.functions, PAGE / 2))
    bodies.set(name, dropGuard(bodies.get(name) ?? [], g));
  const parameters = chooseParameters(bodies, build.functions);
  const functions = [...bodies].map(([name, body]) => functionText(stock, build, name, body, parameters, pool));
  const plain = validated(`(module ${memoryText(stock, pool)}
    ${exports.map((name) => `(export "${name}" (func $${name}))`).join("\n")}
    ${functions.join("\n")})`);
  stock.dispose();

  // These settings are global, so they come before every pass. A second build then gives the same bytes.
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(0);
  // shuffle.ts needs moves of lanes to be nested, which they are only once Go's temporaries are gone.
  plain.runPasses(["ssa-nomerge", "simplify-locals", "vacuum", "optimize-instructions", "simplify-locals", "vacuum"]);
  const text = plain.emitText();
  plain.dispose();
  const code = text.indexOf("\n (func ");
  const fused = rewrite(parse(text.slice(code, text.lastIndexOf(")"))), (list) => trimLoad(fuseLaneMoves(list)));
  const module = validated(`${text.slice(0, code)} ${fused.map(print).join("\n")})`);
  // Inlining whole stages would make the first call compile every algorithm.
  binaryen.setOneCallerInlineMaxSize(40);
  binaryen.setDebugInfo(options.keepNames);
  module.optimize();
  module.runPasses(["precompute-propagate", "optimize-instructions", "rse", "vacuum"]);
  // Those passes leave locals that are used once or not at all.
  module.runPasses(["simplify-locals", "coalesce-locals", "reorder-locals", "vacuum"]);
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}
