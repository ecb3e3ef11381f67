// Runs the examples in the README and the docs.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { VectorIndex } from "coxeter-lattice";
import { expect, onTestFinished, test } from "vitest";
import { gaussians } from "../../bench/vectors.js";
import { bundle, bundleApi, COMPATIBILITY_DATE, freePort, inline, startWorkerd } from "../worker/test/workerd.js";
import { launchChromium, serve } from "./browser.js";
import { inFreshNode } from "./support.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const blocksOf = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(
    (match) => match[1],
  );

test.each(PAGES.filter((page) => page !== "docs/worker.md" && blocksOf(page, "js").length > 0))(
  "in %s, each `expression; // → value` holds",
  (page) => {
    const blocks = blocksOf(page, "js");
    expect(blocks).not.toEqual([]);
    for (const block of blocks) {
      const checked = block.replace(/^\s*(?:console\.log)?(.+); \/\/ → (.+)$/gm, "promises.push([plain($1), $2]);");
      const plain = "const plain = (value) => (ArrayBuffer.isView(value) ? [...value] : value);";
      const promises = inFreshNode(
        `const promises = []; ${plain}\n${checked}\nconsole.log(JSON.stringify(promises));`,
        ["--random-seed=1"],
      );
      expect(promises, block).toHaveLength(block.split("// →").length - 1 || -1);
      for (const [actual, promised] of promises) expect(actual, block).toEqual(promised);
    }
  },
);

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const targets = [...readFileSync(page, "utf8").matchAll(/\]\((?!https:)([^)#]+)/g)].map((match) =>
    join(dirname(page), match[1]),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test.each([...PAGES, "site/index.html"])("%s never lets npx fetch a package", (page) => {
  expect(readFileSync(page, "utf8").match(/\bnpx (?!--no-install |would\b).*/g)).toBeNull();
});

test("the example of a service binding", async () => {
  const [source] = blocksOf("docs/worker.md", "js");
  const [{ binding, service, entrypoint }] = JSON.parse(blocksOf("docs/worker.md", "json")[0]).services;
  expect(readFileSync("js/worker/wrangler.jsonc", "utf8")).toContain(`"name": "${service}"`);
  const workerd = await startWorkerd({
    api: bundleApi(),
    caller: { ...inline(source), serviceBindings: { [binding]: { name: "api", entrypoint } } },
  });
  onTestFinished(workerd.stop);
  expect(await (await fetch(await workerd.urlOf("caller"))).json()).toEqual(JSON.parse(/\/\/ → (.+)/.exec(source)[1]));
});

test("the examples of an index in a page and in a Worker, at the size that the manual names", {
  tags: "slow",
}, async () => {
  const folder = "build/search-examples";
  const index = new VectorIndex(768);
  const query = [...gaussians(1, 768, 2)];
  index.add(gaussians(150_000, 768, 1));
  const expected = [...index.search(query, 10).ids];
  mkdirSync(folder, { recursive: true });
  const files = {
    "vectors.index": index.toBytes(),
    "vectors.bin": index.toBytes(),
    "worker.js": blocksOf("docs/search.md", "js worker")[0].replace("coxeter-lattice", "../../dist/workerd.js"),
    "page.js": blocksOf("docs/search.md", "js page")[0],
    "package.js": readFileSync("dist/index.js"),
    "index.html": '<script type="importmap">{ "imports": { "coxeter-lattice": "./package.js" } }</script>',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  const worker = bundle(["worker.js", "--name", "search", "--compatibility-date", COMPATIBILITY_DATE], folder);
  expect(files["vectors.bin"].length).toBeLessThan(30e6);
  const [workerd, host, browser] = await Promise.all([startWorkerd({ worker }), serve(folder), launchChromium()]);
  onTestFinished(() => Promise.all([workerd.stop(), host.close(), browser.close()]));
  const response = await fetch(await workerd.urlOf("worker"), { method: "POST", body: JSON.stringify(query) });
  expect((await response.json()).ids).toEqual(expected);
  const page = await browser.newPage();
  await page.goto(host.url);
  expect(await page.evaluate(`import("./page.js").then(({ nearest }) => nearest([${query}]))`)).toEqual(expected);
});

/** Follows "Get it" as a visitor would: in a new folder outside the checkout, and in a page of another origin. */
async function checkGetIt(siteUrl) {
  const folder = mkdtempSync(join(tmpdir(), "coxeter-visitor-"));
  const [other, browser] = await Promise.all([serve(folder), launchChromium()]);
  onTestFinished(() => Promise.all([other.close(), browser.close(), rmSync(folder, { recursive: true })]));
  const page = await browser.newPage();
  await page.goto(siteUrl);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const copied = async (snippet) => {
    await page.click(`${snippet} button`);
    await page.waitForSelector(`${snippet} button:text("Copied")`);
    return page.evaluate(() => navigator.clipboard.readText());
  };
  const [printed, lastLine, shown] = await page.locator("#get samp").allTextContents();
  const env = { ...process.env, no_proxy: "127.0.0.1", NO_COLOR: "1", npm_config_audit: "false" };
  const shell = (command) => execSync(command, { cwd: folder, env, encoding: "utf8", stdio: "pipe" }).trim();

  writeFileSync(join(folder, "main.mjs"), await copied("#get-example"));
  writeFileSync(join(folder, "index.html"), await copied("#get-import"));
  shell(await copied("#get-install"));
  expect(shell("npm ci --silent && node main.mjs")).toBe(printed);
  expect(
    shell(await copied("#get-command"))
      .split("\n")
      .at(-1),
  ).toBe(lastLine);
  expect(shell("cat node_modules/coxeter-lattice/package.json")).not.toContain("prepare");

  await page.goto(`${siteUrl}docs/go.html`);
  shell(`mkdir mine && cd mine && ${await copied(".snippet")}`);
  expect(shell("cd coxeter && go doc ./lattice NearestPoint")).toContain("func NearestPoint");
  expect(shell("find coxeter -name dist -o -name node_modules -o -name .git")).toBe("");

  const headersOf = async (path) => Object.fromEntries((await fetch(siteUrl + path, { method: "HEAD" })).headers);
  const open = { "access-control-allow-origin": "*" };
  expect(await headersOf("package/coxeter-lattice.js")).toMatchObject({
    ...open,
    "x-typescript-types": "./coxeter-lattice.d.ts",
  });
  for (const path of ["package/coxeter-lattice.d.ts", "words.index", "words.txt"])
    expect(await headersOf(path)).toMatchObject(open);
  expect(await headersOf("icon.svg")).not.toMatchObject(open);
  await page.goto(other.url);
  expect(await page.textContent("body")).toBe(shown);

  const missing = await page.goto(`${siteUrl}docs/no/such/page`);
  expect([missing.status(), await page.textContent("h1")]).toEqual([404, "There is no page here"]);
  await page.click("main a[href='/docs/']");
  expect(await page.textContent("h1")).toBe("First steps");
  expect(await (await page.goto(`${siteUrl}v1/nothing`)).json()).toMatchObject({ code: "NOT_FOUND" });
}

test("`make run` serves the site, the package, the line that it prints, and the examples of the Worker's page", async () => {
  const port = await freePort();
  const make = spawn("make", ["run"], { env: { ...process.env, PORT: `${port}` }, detached: true });
  onTestFinished(async () => {
    process.kill(-make.pid);
    await once(make, "close");
  });
  let printed = "";
  for (const stream of [make.stdout, make.stderr])
    stream.on("data", (data) => {
      printed += data;
    });
  await expect.poll(() => printed, { timeout: 100_000 }).toContain("Ready on");

  const shell = (command) =>
    execSync(command.replace("curl", "curl --silent --noproxy 127.0.0.1").replace(":8787", `:${port}`), {
      encoding: "utf8",
    }).trim();
  expect(shell(`curl ${/Site: +(\S+)/.exec(printed)[1]}`)).toContain("Which lattice point is nearest?");
  await checkGetIt(`http://127.0.0.1:${port}/`);
  expect(JSON.parse(shell(/curl .*/.exec(printed)[0])).x).toEqual([1, 0, -1]);
  const post = 'curl --header "Content-Type: text/csv" --data-binary @- http://127.0.0.1:8787/v1/nearest?lattice=A1';
  for (const framing of ["", '--header "Transfer-Encoding: chunked"']) {
    expect(JSON.parse(shell(`head -c 9000000 /dev/zero | ${post} ${framing}`)).status).toBe(413);
    expect(shell(`echo 1,-1 | ${post} ${framing}`), "the request after a refused body").toMatch(/\n1,-1,1,-1$/);
  }
  const examples = blocksOf("docs/worker.md", "console").flatMap((block) =>
    block.replaceAll("\\\n", "").split(/^\$ /m).slice(1),
  );
  expect(examples.length).toBeGreaterThan(4);
  for (const [command, ...output] of examples.map((example) => example.trim().split("\n")))
    expect(shell(command)).toBe(output.join("\n"));
});
