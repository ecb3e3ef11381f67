// Runs the examples in the README and the docs.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bundleApi, freePort, inline, startWorkerd } from "../worker/test/workerd.js";
import { inFreshNode } from "./support.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const blocksOf = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(
    (match) => match[1],
  );

test.each(["README.md", "docs/javascript.md", "docs/recipes.md"])(
  "in %s, each `expression; // → value` holds",
  (page) => {
    const blocks = blocksOf(page, "js");
    expect(blocks).not.toEqual([]);
    for (const block of blocks) {
      const checked = block.replace(/^\s*(.+); \/\/ → (.+)$/gm, "pairs.push([plain($1), $2]);");
      const plain = "const plain = (value) => (ArrayBuffer.isView(value) ? [...value] : value);";
      const pairs = inFreshNode(`const pairs = []; ${plain}\n${checked}\nconsole.log(JSON.stringify(pairs));`);
      expect(pairs, block).toHaveLength(block.split("// →").length - 1 || -1);
      for (const [actual, promised] of pairs) expect(actual, block).toEqual(promised);
    }
  },
);

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const targets = [...readFileSync(page, "utf8").matchAll(/\]\((?!https:)([^)#]+)/g)].map((match) =>
    join(dirname(page), match[1]),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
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

test("`make run` serves the site, the line that it prints, and the examples of the Worker's page", async () => {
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
  expect(JSON.parse(shell(/curl .*/.exec(printed)[0])).x).toEqual([1, 0, -1]);
  const post = 'curl --header "Content-Type: text/csv" --data-binary @- http://127.0.0.1:8787/v1/nearest?lattice=A1';
  for (const framing of ["", '--header "Transfer-Encoding: chunked"']) {
    expect(JSON.parse(shell(`head -c 9000000 /dev/zero | ${post} ${framing}`)).status).toBe(413);
    expect(shell(`echo 1,-1 | ${post} ${framing}`), "the request after a refused body").toBe("1,-1");
  }
  const examples = blocksOf("docs/worker.md", "console").flatMap((block) =>
    block.replaceAll("\\\n", "").split(/^\$ /m).slice(1),
  );
  expect(examples.length).toBeGreaterThan(4);
  for (const [command, ...output] of examples.map((example) => example.trim().split("\n")))
    expect(shell(command)).toBe(output.join("\n"));
});
