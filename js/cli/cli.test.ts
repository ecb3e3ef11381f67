// The command as its users have it: installed from the tarball, and run by a shell.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Lattice } from "coxeter-lattice";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readNpy } from "../table/npy.js";

const folder = mkdtempSync(join(tmpdir(), "coxeter-command-"));
const at = (name) => join(folder, name);
const NPY = resolve("js/table/testdata/fortran-order.npy");
const TOWNS = "town,lon,lat\nSt Ives,-5.48,50.21\nLa Paz,-68.12,-16.49\n";
const manyRows = (count) =>
  `name,x,y,z\n${Array.from({ length: count }, (_, i) => `p${i},${i}.4,0.3,${-i}.7`).join("\n")}`;
const leftovers = () => readdirSync(folder, { recursive: true }).filter((name) => /^tmp\/./.test(name));

function shell(command) {
  const env = { ...process.env, TMPDIR: at("tmp"), PATH: `${at("node_modules/.bin")}:${process.env.PATH}` };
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
  mkdirSync(at("tmp"));
  writeFileSync(at("towns.csv"), TOWNS);
  writeFileSync(at("many.csv"), manyRows(50_000));
});
afterAll(() => rmSync(folder, { recursive: true }));

test("the manual's form of the command fetches nothing where it is not installed", async () => {
  const asked = [];
  const registry = createServer((request, response) => {
    asked.push(request.url);
    const dist = { tarball: `${url}/stranger.tgz` };
    const version = { name: "coxeter-lattice", version: "9.0.0", bin: { "coxeter-lattice": "a.js" }, dist };
    response.end(
      JSON.stringify({ name: version.name, "dist-tags": { latest: "9.0.0" }, versions: { "9.0.0": version } }),
    );
  });
  await once(registry.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${registry.address().port}`;
  const empty = mkdtempSync(join(tmpdir(), "coxeter-empty-"));
  const env = { PATH: process.env.PATH, HOME: empty, npm_config_registry: url, npm_config_update_notifier: "false" };
  const [status] = await once(spawn("npx", ["--no-install", "coxeter-lattice", "--help"], { cwd: empty, env }), "exit");
  registry.close();
  rmSync(empty, { recursive: true });
  expect([status, asked.filter((path) => path !== "/coxeter-lattice")]).toEqual([1, []]);
});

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
    stdout: "x,y,z,bin,squared_distance\n1,0,-1,0,0\nThe end,,,,\n",
    stderr: expect.stringMatching(/^coxeter-lattice: notice: line 3: this row lacks a coordinate.*\n$/),
  });
});

test("a .npy file is answered by one, through a pipe or in a file", () => {
  expect(
    shell(
      `coxeter-lattice --lattice A2 < ${NPY} > a.npy && coxeter-lattice ${NPY} --lattice A2 -o b.npy && cmp a.npy b.npy`,
    ).status,
  ).toBe(0);
  expect([...readNpy(readFileSync(at("a.npy")), new Lattice(2, 3), 6).values]).toEqual([1, 0, -1, 2, 1, -3]);
});

test.each([
  ["towns.csv --lattice E8", 1, "a row has 2 numbers"],
  ["missing.csv --lattice A2", 1, "missing.csv: no such file"],
  [". --lattice A2", 1, ".: illegal operation on a directory"],
  [`${NPY} --lattice A2 --skip 1`, 1, "skip is for text"],
  ["--lattice A2 < /dev/null", 1, "no numbers"],
  ["towns.csv", 2, "a lattice's name"],
  ["towns.csv --latice A2", 2, "Unknown option '--latice'; see --help"],
  ["towns.csv --lattice A2 --scale 0,5", 2, 'not "0,5"'],
  ["towns.csv --lattice A2 --append all", 2, "use any of"],
  ["towns.csv --hexagons 1 --summary median:lat", 2, "set summary to count"],
  ["towns.csv --hexagons 1 --summary mean:town", 1, '"St Ives" is not'],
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

test("the output may be a link or a device, and keeps its permissions", () => {
  writeFileSync(at("own.csv"), "1,0,-1\n", { mode: 0o600 });
  // These are bits that the usual umask would take away.
  chmodSync(at("own.csv"), 0o662);
  expect(
    shell(
      "ln -s own.csv link.csv && echo 1,0,-1 | coxeter-lattice --lattice A2 --append bin -o link.csv && test -L link.csv",
    ).status,
  ).toBe(0);
  expect([readFileSync(at("own.csv"), "utf8").split("\n")[1], statSync(at("own.csv")).mode & 0o777]).toEqual([
    "1,0,-1,0",
    0o662,
  ]);
  expect(shell("coxeter-lattice towns.csv --lattice A1 -o /dev/null && test -c /dev/null").status).toBe(0);
  expect(shell("coxeter-lattice towns.csv --lattice A1 -o nowhere/a.csv")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nowhere/a.csv: no such"),
  });
});

test("of a repeated flag the last wins, and a list adds up, even as PowerShell leaves it", () => {
  const { stdout } = shell(
    "echo 1,0,-1 | coxeter-lattice --lattice E8 --lattice A2 --scale 9 --scale 1 --append 'point bin' --append distance",
  );
  expect(stdout.split("\n")[1]).toBe("1,0,-1,1,0,-1,0,0");
});

test("gzip is read from a file or a pipe, and refused if it is cut short", () => {
  const plain = "coxeter-lattice many.csv --lattice A2 -o plain.csv && gzip -c many.csv > many.gz";
  const same =
    "coxeter-lattice many.gz --lattice A2 | cmp - plain.csv && cat many.gz | coxeter-lattice --lattice A2 | cmp - plain.csv";
  expect(shell(`${plain} && ${same}`)).toMatchObject({ status: 0, stderr: "" });
  expect(shell("head -c 9999 many.gz | coxeter-lattice --lattice A2")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("gzip file is damaged"),
  });
  const padded = "cat many.gz; head -c 2000000 /dev/zero";
  expect(shell(`(${padded}) | coxeter-lattice --lattice A2 | cmp - plain.csv`)).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(shell(`(${padded}; cat many.gz) | coxeter-lattice --lattice A2`)).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("goes on after its end"),
  });
});

test("a refusal in the last row prints no row", () => {
  expect(shell("(cat many.csv; printf '\\nz,1,O,1') | coxeter-lattice --lattice A2")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("line 50002, column 3"),
  });
});

test("a long answer into head ends with its notices", () => {
  expect(shell("(cat many.csv; printf '\\nThe end') | coxeter-lattice --lattice A2 | head -1")).toEqual({
    status: 0,
    stdout: "name,x,y,z,nearest_x,nearest_y,nearest_z\n",
    stderr: expect.stringMatching(/^coxeter-lattice: notice: line 50002: this row lacks a coordinate.*\n$/),
  });
});

describe("nothing is lost", () => {
  const TOWNS_TO = "coxeter-lattice towns.csv --hexagons 999 --append bin -o";
  const ANSWER = "town,lon,lat,bin\nSt Ives,-5.48,50.21,0\nLa Paz,-68.12,-16.49,0\n";
  const textOf = (name) => readFileSync(at(name), "utf8");

  test.each([
    ["ulimit -f 8; $command -o kept.csv", "too large"],
    ["$command -o /dev/full", "no space"],
    ["$command > /dev/full", "no space"],
    ["head -c 90000 many.csv > log; ulimit -f 100; $command >> log", "too large"],
  ])("a write that fails, as in %s, gives status 1 and leaves no temporary file", (how, words) => {
    // Under a limit, an answer that is one write stops short with no error.
    writeFileSync(at("short.csv"), manyRows(500));
    writeFileSync(at("kept.csv"), "old");
    const { status, stderr } = shell(how.replace("$command", "coxeter-lattice short.csv --lattice A2"));
    expect([status, stderr, textOf("kept.csv"), leftovers()]).toEqual([1, expect.stringContaining(words), "old", []]);
  });

  test.each(["/dev/stdout", "/dev/fd/1"])("-o %s adds to a log", (path) => {
    shell(`echo first > log; ${TOWNS_TO} ${path} >> log`);
    expect(textOf("log")).toBe(`first\n${ANSWER}`);
  });

  test.each([TOWNS, readFileSync(NPY)])("the output may not be the input, in case %#", (content) => {
    writeFileSync(at("own.txt"), content);
    for (const flags of ["own.txt -o ./own.txt", "< own.txt -o own.txt", "own.txt -o alias"])
      expect(shell(`ln -f own.txt alias; coxeter-lattice --lattice A2 ${flags}`)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("is the input"),
      });
    expect(readFileSync(at("own.txt"))).toEqual(Buffer.from(content));
  });

  test("the output stays the same file, and so keeps its ACL or its mount", () => {
    writeFileSync(at("same.csv"), "old");
    const before = statSync(at("same.csv")).ino;
    shell(`${TOWNS_TO} same.csv`);
    expect([textOf("same.csv"), statSync(at("same.csv")).ino]).toEqual([ANSWER, before]);
  });

  test.each([3, 300])("a hard link to a file of %i bytes stays one", (size) => {
    shell(`head -c ${size} many.csv > one; ln -f one two; ${TOWNS_TO} one`);
    expect([textOf("one"), textOf("two")]).toEqual([ANSWER, ANSWER]);
  });

  test("a dangling link gets its file", () => {
    expect(
      shell(`mkdir sub; ln -s ../made sub/dangling; ${TOWNS_TO} sub/dangling && test -L sub/dangling`).status,
    ).toBe(0);
    expect(textOf("made")).toBe(ANSWER);
  });

  test.skipIf(process.getuid?.() !== 0)("another's file keeps its owner, also in a read-only folder", () => {
    shell(`echo old > theirs; chown 12345:54321 theirs; ${TOWNS_TO} theirs`);
    expect([textOf("theirs"), statSync(at("theirs"))]).toMatchObject([ANSWER, { uid: 12345, gid: 54321 }]);
    shell(
      "chmod 755 .; mkdir -m 777 open; chmod 777 tmp; echo old | tee shared open/shared; chmod 666 shared open/shared",
    );
    const asNobody = ["--import", "data:text/javascript,process.setgid(65534);process.setuid(65534)"];
    for (const name of ["shared", "open/shared"]) {
      const args = [...asNobody, "node_modules/.bin/coxeter-lattice", ...TOWNS_TO.split(" ").slice(1), name];
      const { stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
      expect([stderr, textOf(name), statSync(at(name)).uid, leftovers()]).toEqual(["", ANSWER, 0, []]);
    }
  });

  test.each(["SIGHUP", "SIGINT", "SIGTERM"])("%s leaves the old file, and no other", async (signal) => {
    writeFileSync(at("kept.txt"), "old");
    const env = { ...process.env, TMPDIR: at("tmp") };
    const child = spawn(at("node_modules/.bin/coxeter-lattice"), ["--lattice", "A2", "-o", "kept.txt"], {
      cwd: folder,
      env,
    });
    // A pipe holds far less than this, so once it is written the command is at work.
    await new Promise((resolve) => child.stdin.write(manyRows(200_000), resolve));
    child.kill(signal);
    expect([(await once(child, "exit"))[1], textOf("kept.txt"), leftovers()]).toEqual([signal, "old", []]);
  });
});

test.each(["cat rows | $command", "$command rows"])(
  "ten million rows take under 200 MB, by %s",
  { tags: "slow" },
  (how) => {
    const isRecords = how.startsWith("cat");
    const row = isRecords ? '{"name":"row %d","x":%d.4,"y":0.3}' : "a longer name for row %d,%d.4,0.3";
    shell(`awk 'BEGIN { for (i = 0; i < 1e7; i++) printf "${row.replaceAll('"', '\\"')}\\n", i, i % 1000 }' > rows`);
    expect(statSync(at("rows")).size).toBeGreaterThan(2 ** 28);
    const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
    const command = `node --import '${report}' node_modules/.bin/coxeter-lattice --hexagons 9999 --append bin`;
    const { stdout, stderr } = shell(`${how.replace("$command", command)} | awk 'END { print NR, $0 }'`);
    expect(stdout).toMatch(/^10000001 .*row 9999999,999.4,0.3,0\n$/);
    expect(1024 * Number(stderr)).toBeLessThan(200e6);
    expect(leftovers()).toEqual([]);
  },
);

test("each limit on the input is refused", { tags: "slow" }, () => {
  writeFileSync(at("huge.npy"), readFileSync(NPY));
  truncateSync(at("huge.npy"), 2 ** 28 + 1);
  expect(shell("coxeter-lattice huge.npy --lattice A2").stderr).toContain("256 MiB");
  expect(shell(`head -c ${2 ** 28 + 1} /dev/zero | tr '\\0' 1 | coxeter-lattice --lattice A2`).stderr).toContain(
    "2^28 characters",
  );
  const bomb = `echo 1,0,-1 | gzip; yes "#$(printf %9999s)" | head -c ${2 ** 26} | gzip > part.gz; for i in $(seq 65); do cat part.gz; done`;
  expect(shell(`(${bomb}) | coxeter-lattice --lattice A2`).stderr).toContain("4 GiB");
});

// The flags of `script` are those of util-linux.
test.skipIf(process.platform !== "linux")("a terminal gets progress, which is then erased, and no binary", () => {
  const onTerminal = (command) => shell(`script -qec "${command}" /dev/null`).stdout;
  const shown = onTerminal("(cat many.csv; sleep 1.5) | coxeter-lattice --lattice A2 -o all.csv");
  expect(shown).toMatch(/read [\d,]+ rows/);
  expect(shown.endsWith("\r\x1b[K")).toBe(true);
  expect(onTerminal(`coxeter-lattice ${NPY} --lattice A2`)).toContain("name one with --output");
});
