// Usage: main.ts GO_PACKAGE OUTPUT. Set KEEP_NAMES=1 for a module that profilers can read.
import { writeFileSync } from "node:fs";
import { compile } from "./compile.js";
import { prune } from "./prune.js";

const [goPackage, output] = process.argv.slice(2);
if (!goPackage || !output) throw new Error("usage: main.ts GO_PACKAGE OUTPUT");
writeFileSync(output, prune(compile(goPackage), { keepNames: process.env.KEEP_NAMES === "1" }));
