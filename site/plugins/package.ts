// Puts the npm package and the source in the site, so that a JavaScript user needs neither Go nor make, and a Go user no git.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Plugin } from "vite";
import { sourceArchive } from "./source-archive.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8")) as Record<string, unknown>;
const { name, version } = manifest;
export const TARBALL = `${name}-${version}.tgz`;

/** Cloudflare's `_headers` file. Other origins may import the module and fetch the words. Deno finds the types by the last header. */
const HEADERS = `/package/*
  Access-Control-Allow-Origin: *
/words.*
  Access-Control-Allow-Origin: *
/package/${name}.js
  X-TypeScript-Types: ./${name}.d.ts
`;

function inNewFolder<Made>(make: (folder: string) => Made): Made {
  const folder = mkdtempSync(join(tmpdir(), "coxeter-pack-"));
  try {
    return make(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The scripts only build a checkout. In a tarball, npm would warn that it has blocked them. */
function pack(folder: string): Buffer {
  for (const path of ["dist", "README.md", "LICENSE"]) cpSync(path, join(folder, path), { recursive: true });
  const { scripts: _scripts, devDependencies: _tools, ...published } = manifest;
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(published, null, 2)}\n`);
  execFileSync("npm", ["pack", "--pack-destination", folder], { cwd: folder, stdio: "pipe" });
  return readFileSync(join(folder, TARBALL));
}

export const npmPackage = (): Plugin => ({
  name: "npm-package",
  transformIndexHtml: (page: string): string => page.replaceAll("{{tarball}}", TARBALL),
  generateBundle(): void {
    const files = {
      [`package/${TARBALL}`]: inNewFolder(pack),
      [`package/${name}.js`]: readFileSync("dist/index.js"),
      [`package/${name}.d.ts`]: readFileSync("dist/index.d.ts"),
      _headers: HEADERS,
    };
    for (const [fileName, source] of Object.entries(files)) this.emitFile({ type: "asset", fileName, source });
    const source = inNewFolder((folder) => sourceArchive(".", folder));
    if (source) this.emitFile({ type: "asset", fileName: `package/${name}-source.tar.gz`, source });
    else this.warn("git tracks nothing here, so the site has no source archive");
  },
});
