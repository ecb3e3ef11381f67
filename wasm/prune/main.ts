// The pruner builds a Go package for WebAssembly, and removes the Go runtime from the result.
//
//   Usage: main.ts GO_PACKAGE OUTPUT. Set KEEP_NAMES=1 for a module that profilers can read.
//
// A stock module has megabytes of runtime, needs imports, and starts asynchronously. Code that never
// allocates needs none of that. Each step below works on the text format, as the lists of tree.ts:
//
//   compile.ts     runs go build, and reads from the compiler's listing what each function refers to
//   reach.ts       keeps the functions that the exports reach, and refuses any that need the runtime
//   structure.ts   turns Go's dispatch loop back into ordinary loops and blocks
//   simplify.ts    drops the code that only served goroutines and panics
//   guards.ts      keeps the check for a stack overflow only where recursion can lead
//   arguments.ts   passes arguments as parameters, rather than on Go's stack
//   stack.ts       moves stack slots and the stack pointer into variables
//   addresses.ts   folds constant offsets into loads and stores; constants.ts pools SIMD constants
//   bulk.ts        replaces short memory.copy and memory.fill by loads and stores
//   shuffle.ts     fuses moves of single lanes into shuffles
//   prune.ts       runs those steps, lays out memory, and has Binaryen optimise the result
//
// js/build.ts later uses split.ts to cut the pruned module into one for each feature.
import { writeFileSync } from "node:fs";
import { compile } from "./compile.js";
import { prune } from "./prune.js";

const [goPackage, output] = process.argv.slice(2);
if (!goPackage || !output) throw new Error("usage: main.ts GO_PACKAGE OUTPUT");
writeFileSync(output, prune(compile(goPackage), { keepNames: process.env.KEEP_NAMES === "1" }));
