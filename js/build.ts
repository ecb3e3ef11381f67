// Builds the npm package in dist/ from js/src and the pruned module.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { generateDtsBundle } from "dts-bundle-generator";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { split } from "../wasm/prune/split.js";
import { embeddedModules, importedModules } from "./embed.js";
import { MODULE_EXPORTS } from "./src/wasm/exports.js";

const MODULE = "build/coxeter.wasm";
const ENTRY = "js/src/index.ts";

/** The libraries inside the command. */
const BUNDLED = ["papaparse", "@exodus/bytes"];

const noticeOf = (name: string): string => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`;

function goLicence(): string {
  const root = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();
  // Homebrew keeps the file one folder up.
  const path = [root, dirname(root)].map((folder) => join(folder, "LICENSE")).find(existsSync);
  if (!path) throw new Error(`Go's LICENSE is not in ${root}`);
  return readFileSync(path, "utf8");
}

/** Supplies the source of js/src/wasm/modules.js. */
const modules = (contents: string): Plugin => ({
  name: "modules",
  setup(bundler): void {
    bundler.onResolve({ filter: /\/modules\.js$/ }, () => ({ path: "modules", namespace: "generated" }));
    bundler.onLoad({ filter: /./, namespace: "generated" }, () => ({ contents, resolveDir: "js/src/wasm" }));
    bundler.onResolve({ filter: /\.wasm/ }, ({ path }) => ({ path, external: true }));
  },
});

const importCompiled = (specifier: string): Plugin => modules(importedModules(Object.keys(MODULE_EXPORTS), specifier));

const licence = goLicence();
const common: BuildOptions = {
  entryPoints: [ENTRY],
  bundle: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  // A /*! comment survives minifiers, so the notice stays with the embedded module.
  banner: {
    js: `/*! coxeter-lattice, MIT licence. Its WebAssembly module has parts of Go, under this licence:\n\n${licence}*/`,
  },
  plugins: [modules(embeddedModules(split(readFileSync(MODULE), MODULE_EXPORTS)))],
};

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await Promise.all([
  build({ ...common, outfile: "dist/index.js" }),
  build({ ...common, outfile: "dist/index.cjs", format: "cjs", platform: "node" }),
  // The command imports the package by its name, so the module is shipped once.
  build({
    entryPoints: ["js/cli/main.ts"],
    outfile: "dist/cli.js",
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["coxeter-lattice"],
    banner: {
      js: `#!/usr/bin/env node\n/*! This has parts of these libraries:\n\n${BUNDLED.map(noticeOf).join("\n")}*/`,
    },
  }),
  build({ ...common, outfile: "dist/workerd.js", plugins: [importCompiled("./coxeter.wasm")] }),
  build({ ...common, outfile: "dist/edge-light.js", plugins: [importCompiled("./coxeter.wasm?module")] }),
]);
copyFileSync(MODULE, "dist/coxeter.wasm");
writeFileSync("dist/LICENSE.go.txt", licence);

const [types = ""] = generateDtsBundle(
  [{ filePath: ENTRY, output: { noBanner: true, exportReferencedTypes: false } }],
  {
    preferredConfigPath: "js/tsconfig.json",
  },
);
writeFileSync("dist/index.d.ts", types);
writeFileSync("dist/index.d.cts", types);
