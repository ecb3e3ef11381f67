// End to end: the packed tarball, installed outside the checkout.
import { execFile } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import * as library from "coxeter-lattice";
import { build as esbuild } from "esbuild";
import type { Browser } from "playwright-core";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import webpack from "webpack";
import { bundle, COMPATIBILITY_DATE, freePort, startWorkerd } from "../worker/test/workerd.js";
import { launchChromium, serve } from "./browser.js";
import { runJobs } from "./consumer-jobs.js";
import { CONSUMERS, page } from "./consumers.js";
import { CONFORMANCE } from "./support.js";
import { hasWebKit, textInWebKit } from "./webkit.js";

const OK = "ok 608";
const root = realpathSync(mkdtempSync(join(tmpdir(), "coxeter-users-")));
const project = join(root, "tarball");
const installed = (path) => join(project, "node_modules/coxeter-lattice", path);
const bin = (name) => resolve("node_modules/.bin", name);
let tarball: string;

async function run(command, args, cwd = project, env = {}) {
  const quiet = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const { stdout } = await promisify(execFile)(command, args, { cwd, env: { ...process.env, ...quiet, ...env } });
  return stdout.trim();
}

async function makeProject(folder, source) {
  mkdirSync(folder);
  for (const [name, content] of Object.entries(CONSUMERS)) writeFileSync(join(folder, name), content);
  copyFileSync("js/test/consumer-check.js", join(folder, "check.js"));
  copyFileSync("js/test/consumer-jobs.js", join(folder, "jobs.js"));
  const jobs = `export const jobs = ${JSON.stringify(runJobs(library))};`;
  writeFileSync(join(folder, "cases.js"), `export default ${JSON.stringify(CONFORMANCE)}; ${jobs}`);
  await run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", source], folder);
}

beforeAll(async () => {
  const printed = await run("npm", ["pack", "--ignore-scripts", "--pack-destination", root], ".");
  tarball = join(root, printed.split("\n").at(-1));
  await makeProject(project, tarball);
});
afterAll(() => rmSync(root, { recursive: true }));

describe("the tarball", () => {
  test("is clean under publint and arethetypeswrong", async () => {
    expect(await run(bin("publint"), ["run", "--strict", tarball])).toContain("All good");
    expect(await run(bin("attw"), [tarball, "--entrypoints", "."])).toContain("No problems found");
  });

  test("has types that compile strictly from ESM and CommonJS", async () => {
    expect(
      await run(bin("tsc"), [
        "--strict",
        "--noEmit",
        "--module",
        "nodenext",
        "--lib",
        "es2022",
        "types.mts",
        "types.cts",
      ]),
    ).toBe("");
  });

  test("has types for hexbin that fit code written for d3-hexbin's", async () => {
    const source = `import { hexbin } from "coxeter-lattice";
      import type * as d3 from "${resolve("node_modules/@types/d3-hexbin/index.js")}";
      const generator: d3.Hexbin<{ a: number }> = hexbin<{ a: number }>().x((d) => d.a).y((d, i) => d.a + i).size([1, 2]);
      const bins: d3.HexbinBin<[number, number]>[] = hexbin().radius(generator.radius())([[1, 2]]);
      export const sum: number = bins[0].x + hexbin().x()([1, 2]) + hexbin().extent()[1][0] + hexbin().centers()[0][1];`;
    writeFileSync(join(project, "chart.mts"), source);
    expect(
      await run(bin("tsc"), ["--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022", "chart.mts"]),
    ).toBe("");
  });

  test("has types that take a Float16Array where there is one", async () => {
    const source =
      'import { nearestPoint } from "coxeter-lattice"; export const x: Float64Array = nearestPoint(new Float16Array(2), 1, 1);';
    writeFileSync(join(project, "half.mts"), source);
    expect(await run(bin("tsc"), ["--strict", "--noEmit", "--module", "nodenext", "--lib", "esnext", "half.mts"])).toBe(
      "",
    );
  });

  test("depends on nothing, exports the raw module, and keeps Go's notice with it", () => {
    expect(Object.keys(JSON.parse(readFileSync(join(project, "package-lock.json"), "utf8")).packages)).toEqual([
      "",
      "node_modules/coxeter-lattice",
    ]);
    expect(
      WebAssembly.validate(
        readFileSync(createRequire(join(project, "print.js")).resolve("coxeter-lattice/coxeter.wasm")),
      ),
    ).toBe(true);
    for (const name of ["LICENSE.go.txt", "index.js", "index.cjs", "workerd.js", "edge-light.js"]) {
      expect(readFileSync(installed(`dist/${name}`), "utf8")).toContain("The Go Authors");
    }
  });

  test("has one LatticeError for a program that both imports and requires it", async () => {
    const source = `import * as esm from "coxeter-lattice"; import { createRequire } from "node:module";
      const cjs = createRequire(import.meta.url)("coxeter-lattice");
      class Own extends esm.LatticeError {}
      const refusal = ({ nearestPoint }) => { try { nearestPoint([], 2, 3); } catch (error) { return error; } };
      console.log([refusal(cjs) instanceof esm.LatticeError, refusal(esm) instanceof cjs.LatticeError, new Own() instanceof Own,
        refusal(esm) instanceof Own, new Error() instanceof esm.LatticeError, null instanceof esm.LatticeError].join());`;
    writeFileSync(join(project, "both.js"), source);
    expect(await run(process.execPath, ["both.js"])).toBe("true,true,true,false,false,false");
  });

  test("resolves under conditions that it does not know", () => {
    const { exports } = JSON.parse(readFileSync(installed("package.json"), "utf8"));
    expect(Object.entries(exports["."]).at(-1)).toEqual(["default", exports["."].import]);
  });

  test("is tree-shakable, with no top-level await", async () => {
    const keeping = async (name) => {
      const stdin = {
        contents: `import { ${name} } from "coxeter-lattice"; console.log(${name});`,
        resolveDir: project,
      };
      return (await esbuild({ stdin, bundle: true, format: "iife", minify: true, legalComments: "none", write: false }))
        .outputFiles[0].text;
    };
    expect((await keeping("LatticeError")).length).toBeLessThan(1000);
    expect(await keeping("nearestPoint")).not.toMatch(/minPeriod|quantise|kissingNumber/);
  });
});

describe("runtimes", () => {
  // Bun's own installer is a script, and the project installs without scripts.
  const bun = [`${process.platform}-${process.arch.replace("arm64", "aarch64")}`]
    .flatMap((platform) => [`${platform}-baseline`, platform])
    .map((platform) => resolve(`node_modules/@oven/bun-${platform}/bin/bun`))
    .find(existsSync);

  test.each([
    ["Node, by import", process.execPath, ["print.js"]],
    ["Node, by require", process.execPath, ["print.cjs"]],
    ["Deno, with no permissions", bin("deno"), ["run", "--no-remote", "print.js"]],
    ["Bun", bun, ["--no-install", "print.js"]],
    ["jsdom", bin("vitest"), ["run", "--globals", "--environment", "jsdom", "--disable-console-intercept"]],
  ])("%s", async (_, command, args) => {
    expect(await run(command, args)).toContain(OK);
  });

  test.each(["workerd", "edge-light"])("workerd, by the %s condition, compiles no bytes", async (condition) => {
    vi.stubEnv("WRANGLER_BUILD_CONDITIONS", condition);
    const edge = bundle(["edge.js", "--name", "edge", "--compatibility-date", COMPATIBILITY_DATE], project);
    vi.unstubAllEnvs();
    expect(`${edge.modules[0].contents}`).toContain(`dist/${condition}.js`);
    expect(`${edge.modules[0].contents}`).not.toMatch(/WebAssembly\.(Module|compile|instantiate)/);
    const workerd = await startWorkerd({ edge });
    onTestFinished(workerd.stop);
    expect(await (await fetch(await workerd.urlOf("edge"))).text()).toBe(OK);
  });
});

describe("Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function reportAt(url) {
    const tab = await browser.newPage();
    await tab.goto(url);
    return tab.textContent("output:not(:empty)");
  }

  async function reportOf(path, headers = {}, folder = project) {
    const host = await serve(folder, headers);
    onTestFinished(host.close);
    return reportAt(host.url + path);
  }

  test("from a plain module script", async () => expect(await reportOf("plain.html")).toBe(OK));
  test("in a Web Worker", async () => expect(await reportOf("threaded.html")).toBe(OK));

  test("a Content Security Policy that blocks it is named, and the cure works", async () => {
    const under = (sources) => reportOf("plain.html", { "content-security-policy": `script-src ${sources}` });
    expect(await under("'self'")).toMatch(/^WASM_UNAVAILABLE: .*'wasm-unsafe-eval'.*Content Security Policy/);
    expect(await under("'self' 'wasm-unsafe-eval'")).toBe(OK);
  });

  test("through Vite's dev server", { tags: "slow" }, async () => {
    const port = await freePort();
    const server = await vite.createServer({ root: project, logLevel: "error", server: { host: "127.0.0.1", port } });
    onTestFinished(() => server.close());
    await server.listen();
    expect(await reportAt(`http://127.0.0.1:${port}/`)).toBe(OK);
    expect(existsSync(join(project, "node_modules/.vite/deps/coxeter-lattice.js")), "pre-bundled").toBe(true);
  });

  test("through Vite's build", async () => {
    await vite.build({ root: project, logLevel: "error" });
    expect(await reportOf("", {}, join(project, "dist"))).toBe(OK);
  });

  test("through webpack", { tags: "slow" }, async () => {
    const stats = await promisify(webpack)({
      mode: "production",
      context: project,
      entry: "./app.js",
      output: { path: join(project, "webpack") },
    });
    expect(stats.compilation.errors).toEqual([]);
    writeFileSync(join(project, "webpack/index.html"), page("main.js"));
    expect(await reportOf("webpack/")).toBe(OK);
  });
});

test.skipIf(!hasWebKit()).each(["plain.html", "threaded.html"])("WebKit runs %s", { tags: "slow" }, async (path) => {
  const host = await serve(project);
  onTestFinished(host.close);
  expect(await textInWebKit(host.url + path, "output:not(:empty)")).toBe(OK);
});

test("npm builds and installs the last commit from a git URL", { tags: "slow" }, async () => {
  await makeProject(join(root, "git"), `git+${pathToFileURL(process.cwd())}`);
  expect(await run(process.execPath, ["print.js"], join(root, "git"))).toBe(OK);
});

test("another Go module runs the docs' example, with their go.mod", { tags: "slow" }, async () => {
  const folder = join(root, "go");
  const blockOf = (page, language) => readFileSync(page, "utf8").split(`\`\`\`${language}\n`)[1].split("```")[0];
  mkdirSync(folder);
  const directives = blockOf("docs/go.md", "text").replace("../coxeter", JSON.stringify(process.cwd()));
  writeFileSync(join(folder, "go.mod"), `module user\ngo 1.26\n${directives}`);
  writeFileSync(join(folder, "main.go"), blockOf("docs/go.md", "go"));
  expect(await run("go", ["run", "-mod=mod", "."], folder, { GOTOOLCHAIN: "auto" })).toBe("[1 0 -1] <nil>");
  // Go 1.26 has the experiment too, but its package lacks what the SIMD code needs.
  const older = { GOTOOLCHAIN: "auto", GOEXPERIMENT: "simd" };
  expect(await run("go", ["run", "."], folder, older)).toBe("[1 0 -1] <nil>");
});
