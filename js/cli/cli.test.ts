// The command as its users have it: installed from the tarball, and run by a shell.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Lattice } from "coxeter-lattice";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readNpy } from "../text/npy.js";

const folder = mkdtempSync(join(tmpdir(), "coxeter-command-"));
const at = (name) => join(folder, name);
const NPY = resolve("js/text/testdata/fortran-order.npy");
const TOWNS = "town,lon,lat\nSt Ives,-5.48,50.21\nLa Paz,-68.12,-16.49\n";

function shell(command) {
  const env = { ...process.env, PATH: `${at("node_modules/.bin")}:${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", command], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

beforeAll(() => {
  const printed = execFileSync("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], {
    encoding: "utf8",
    stdio: "pipe",
  });
  writeFileSync(at("package.json"), "{}");
  execFileSync("npm", ["install", "--no-audit", "--no-fund", `./${printed.trim().split("\n").at(-1)}`], {
    cwd: folder,
    stdio: "pipe",
  });
  writeFileSync(at("towns.csv"), TOWNS);
  writeFileSync(
    at("million.csv"),
    `name,x,y,z\n${Array.from({ length: 1e6 }, (_, i) => `p${i},${i}.4,0.3,${-i}.7`).join("\n")}`,
  );
});
afterAll(() => rmSync(folder, { recursive: true }));

test("the package brings no other with it", () => {
  expect(readdirSync(at("node_modules")).filter((name) => !name.startsWith("."))).toEqual(["coxeter-lattice"]);
});

test("the examples of the manual print what they show", () => {
  const blocks = [...readFileSync("docs/tables.md", "utf8").matchAll(/^```console\n(.*?)^```/gms)];
  const examples = blocks.flatMap(([, block]) => block.replaceAll("\\\n", "").split(/^\$ /m).slice(1));
  expect(examples.length).toBeGreaterThan(2);
  for (const [command, ...output] of examples.map((example) => example.trim().split("\n"))) {
    const { stdout, stderr } = shell(command);
    expect((stdout + stderr).trim()).toBe(output.join("\n"));
  }
});

test("the examples of its help run, and it knows its version", () => {
  const examples = shell("coxeter-lattice --help").stdout.split("Examples:\n")[1].trim().split("\n");
  expect(examples).toHaveLength(3);
  writeFileSync(
    at("vectors.npy"),
    Buffer.concat([
      Buffer.from(readFileSync(NPY, "latin1").slice(0, 128).replace("(2, 3)", "(1, 8)"), "latin1"),
      Buffer.alloc(64),
    ]),
  );
  for (const example of examples) expect(shell(example)).toMatchObject({ status: 0, stderr: "" });
  expect(shell("coxeter-lattice --version").stdout.trim()).toBe(
    JSON.parse(readFileSync("package.json", "utf8")).version,
  );
});

test("a notice goes to standard error", () => {
  expect(
    shell("printf 'x,y,z\\n1,0,-1\\nThe end\\n' | coxeter-lattice - --n 2 --m 3 --append bin --append distance"),
  ).toEqual({
    status: 0,
    stdout: "x,y,z,bin,squared_distance\n1,0,-1,0,0\n",
    stderr: expect.stringMatching(/^coxeter-lattice: notice: line 3: skipped as a footer.*\n$/),
  });
});

test("a .npy file is answered by one, through a pipe or in a file", () => {
  expect(
    shell(
      `coxeter-lattice --lattice A2 < ${NPY} > a.npy && coxeter-lattice ${NPY} --lattice A2 -o b.npy && cmp a.npy b.npy`,
    ).status,
  ).toBe(0);
  expect([...readNpy(readFileSync(at("a.npy")), Lattice.named("A2"), 6).values]).toEqual([1, 0, -1, 2, 1, -3]);
});

test.each([
  ["towns.csv --lattice E8", 1, "a row has 2 numbers"],
  ["missing.csv --lattice A2", 1, "missing.csv: no such file"],
  [". --lattice A2", 1, ".: illegal operation on a directory"],
  [`${NPY} --lattice A2 --skip 1`, 1, "--skip is for text"],
  ["--lattice A2 < /dev/null", 1, "no numbers"],
  ["towns.csv", 2, "a lattice's name"],
  ["towns.csv --latice A2", 2, "Unknown option '--latice'; see --help"],
  ["towns.csv --lattice A2 --scale 0,5", 2, 'not "0,5"'],
  ["towns.csv --lattice A2 --append all", 2, "use any of"],
  ["towns.csv out.csv --lattice A2", 2, "one file"],
])("%s is refused with status %i, and leaves the output as it was", (flags, status, words) => {
  writeFileSync(at("kept.csv"), "old");
  for (const output of ["", "--output kept.csv"])
    expect(shell(`coxeter-lattice ${flags} ${output}`)).toEqual({
      status,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  expect(readFileSync(at("kept.csv"), "utf8")).toBe("old");
});

test("the output may be the input, a link or a device, and keeps its permissions", () => {
  writeFileSync(at("own.csv"), "1,0,-1\n", { mode: 0o600 });
  expect(
    shell("ln -s own.csv link.csv && coxeter-lattice own.csv --lattice A2 --append bin -o link.csv && test -L link.csv")
      .status,
  ).toBe(0);
  expect([readFileSync(at("own.csv"), "utf8").split("\n")[1], statSync(at("own.csv")).mode & 0o777]).toEqual([
    "1,0,-1,0",
    0o600,
  ]);
  expect(shell("coxeter-lattice towns.csv --lattice A1 -o /dev/null && test -c /dev/null").status).toBe(0);
  expect(shell("coxeter-lattice towns.csv --lattice A1 -o nowhere/a.csv")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nowhere/a.csv: no such"),
  });
});

test("a write that fails midway leaves the old file, and no other", () => {
  writeFileSync(at("kept.csv"), "old");
  const { status, stderr } = shell("trap '' XFSZ; ulimit -f 100; coxeter-lattice million.csv --lattice A2 -o kept.csv");
  expect([status, stderr, readFileSync(at("kept.csv"), "utf8")]).toEqual([
    1,
    expect.stringContaining("too large"),
    "old",
  ]);
  expect(readdirSync(folder).filter((name) => name.includes("partial"))).toEqual([]);
});

test("a million rows come back, and a closed pipe ends them quietly", () => {
  const { stdout } = shell(
    "coxeter-lattice million.csv --lattice A2 --append point,bin -o all.csv && wc -l < all.csv && tail -1 all.csv",
  );
  expect(stdout.trim().split("\n")).toEqual(["1000001", "p999999,999999.4,0.3,-999999.7,1000000,0,-1000000,999999"]);
  expect(shell("coxeter-lattice million.csv --lattice A2 | head -1")).toEqual({
    status: 0,
    stdout: "name,x,y,z,nearest_x,nearest_y,nearest_z\n",
    stderr: "",
  });
});

test("more than 256 MiB is refused", () => {
  writeFileSync(at("huge.csv"), "");
  truncateSync(at("huge.csv"), 2 ** 28);
  expect(shell("coxeter-lattice huge.csv --lattice A2").stderr).toContain("not text");
  truncateSync(at("huge.csv"), 2 ** 28 + 1);
  expect(shell("coxeter-lattice huge.csv --lattice A2").stderr).toContain("256 MiB");
});

// The flags of `script` are those of util-linux.
test.skipIf(process.platform !== "linux")("a terminal gets progress, which is then erased, and no binary", () => {
  const onTerminal = (command) => shell(`script -qec "${command}" /dev/null`).stdout;
  const shown = onTerminal("(cat million.csv; sleep 1) | coxeter-lattice --lattice A2 -o all.csv");
  expect(shown).toMatch(/read [\d,]+ rows.*written \d+ MB/s);
  expect(shown.endsWith("\r\x1b[K")).toBe(true);
  expect(onTerminal(`coxeter-lattice ${NPY} --lattice A2`)).toContain("name one with --output");
});
