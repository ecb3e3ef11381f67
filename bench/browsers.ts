// The tables of ratios again, in each browser that is installed, with a new page for each shape.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { launch } from "puppeteer-core";
import { findChromium, findFirefox, launchChromium, type Served, serve } from "../js/test/browser.js";
import { label, SHAPES, type Times } from "./ratio.js";
import { header, heading, row } from "./report.js";
import { SPECIALIZED_CASES } from "./specialized.js";

const FOLDER = "build/bench/page";
/** Browsers give an isolated page a finer clock. */
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

const ROWS = [
  ...SPECIALIZED_CASES.map((one) => ({
    title: `${one.name}, ${one.form}`,
    call: `measureSpecialized(${JSON.stringify(one)}, 800)`,
  })),
  ...SHAPES.map((shape) => ({ title: label(shape), call: `measure(${JSON.stringify(shape)}, 800)` })),
];

/** What Playwright's and Puppeteer's browsers have in common. */
interface Driven {
  version(): string | Promise<string>;
  newPage(): Promise<{
    goto(url: string): Promise<unknown>;
    evaluate(code: string): Promise<unknown>;
    close(): Promise<void>;
  }>;
  close(): Promise<void>;
}

async function column(name: string, browser: Driven, url: string): Promise<string[]> {
  try {
    const cells = [`${name} ${/\d+/.exec(await browser.version())}`];
    for (const { call } of ROWS) {
      const page = await browser.newPage();
      await page.goto(url);
      const { baseline, ours } = (await page.evaluate(`bench.${call}`)) as Times;
      cells.push((baseline / ours).toFixed(2));
      await page.close();
    }
    return cells;
  } finally {
    await browser.close();
  }
}

/** Serves a page that has the exports of some modules of this folder as `bench`. */
export async function servePage(...modules: string[]): Promise<Served> {
  const stdin = { contents: modules.map((name) => `export * from "./${name}.ts";`).join(""), resolveDir: "bench" };
  await build({ stdin, bundle: true, globalName: "bench", outfile: `${FOLDER}/bench.js` });
  writeFileSync(`${FOLDER}/index.html`, '<!doctype html><meta charset="utf-8"><script src="bench.js"></script>');
  return serve(FOLDER, ISOLATION);
}

export async function browsers(): Promise<void> {
  heading("Against code for one lattice and against the baseline, in browsers");
  const { url, close } = await servePage("ratio", "specialized");
  const columns: string[][] = [];
  const firefox: string | undefined = findFirefox();
  try {
    if (findChromium()) columns.push(await column("Chromium", await launchChromium(), url));
    if (firefox)
      columns.push(await column("Firefox", await launch({ browser: "firefox", executablePath: firefox }), url));
  } finally {
    close();
  }
  const across = (line: number): string[] => columns.map((cells) => cells[line] ?? "");
  header("case", ...across(0));
  for (const [i, { title }] of ROWS.entries()) row(title, ...across(i + 1));
}
