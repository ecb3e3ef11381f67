// Puts the npm package in the site, so that a JavaScript user needs neither Go nor make.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Plugin } from "vite";

const { name, version } = JSON.parse(readFileSync("package.json", "utf8")) as { name: string; version: string };
const TARBALL = `${name}-${version}.tgz`;

/** Cloudflare's `_headers` file. Other origins may import the module, and Deno finds its types by the last header. */
const HEADERS = `/package/*
  Access-Control-Allow-Origin: *
/package/${name}.js
  X-TypeScript-Types: ./${name}.d.ts
`;

function pack(): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "coxeter-pack-"));
  try {
    execFileSync("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { stdio: "pipe" });
    return readFileSync(join(folder, TARBALL));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const npmPackage = (): Plugin => ({
  name: "npm-package",
  transformIndexHtml: (page: string): string => page.replaceAll("{{tarball}}", TARBALL),
  generateBundle(): void {
    const files = {
      [`package/${TARBALL}`]: pack(),
      [`package/${name}.js`]: readFileSync("dist/index.js"),
      [`package/${name}.d.ts`]: readFileSync("dist/index.d.ts"),
      _headers: HEADERS,
    };
    for (const [fileName, source] of Object.entries(files)) this.emitFile({ type: "asset", fileName, source });
  },
});
