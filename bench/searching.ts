// The speed of VectorIndex: beside a plain loop and sqlite-vector, in Chromium, and as it grows.
import { createRequire } from "node:module";
import { VectorIndex } from "coxeter-lattice";
import { build } from "esbuild";
import { findChromium, launchChromium } from "../js/test/browser.js";
import { fetched } from "./fetched.js";
import { figure, header, heading, row } from "./report.js";
import { timeInterleaved } from "./timing.js";
import { COUNT, gaussians, type SearchTimes, timeSearches, WIDTH } from "./vectors.js";

interface Database {
  loadExtension(path: string): void;
  exec(sql: string): void;
  prepare(sql: string): { run(values: Buffer[]): void; all(values: Buffer[]): unknown[] };
}

const SQLITE_MODES = { "1 bit": "qtype=1BIT", "2 bits": "qtype=TURBO,qbits=2" };

/** sqlite-vector is native code, which libsql loads. */
function sqliteSearches(vectors: Float32Array, query: Float32Array): (() => void)[] {
  const require = createRequire(import.meta.url);
  const Sqlite: new (path: string) => Database = require(fetched("libsql", "0.5.29"));
  const { getExtensionPath } = require(fetched("@sqliteai/sqlite-vector", "1.1.0"));
  const blob = (values: Float32Array): Buffer[] => [Buffer.from(values.slice().buffer)];
  return Object.values(SQLITE_MODES).map((options) => {
    const db = new Sqlite(":memory:");
    db.loadExtension(getExtensionPath());
    db.exec("CREATE TABLE items (v BLOB)");
    const insert = db.prepare("INSERT INTO items VALUES (?)");
    for (let at = 0; at < vectors.length; at += WIDTH) insert.run(blob(vectors.subarray(at, at + WIDTH)));
    for (const call of [
      `init('items', 'v', 'type=FLOAT32,dimension=${WIDTH},distance=DOT')`,
      `quantize('items', 'v', '${options}')`,
      "quantize_preload('items', 'v')",
    ])
      db.prepare(`SELECT vector_${call}`).all([]);
    const scan = db.prepare("SELECT rowid FROM vector_quantize_scan('items', 'v', ?, 10)");
    const given = blob(query);
    if (scan.all(given).length !== 10) throw new Error("sqlite-vector found nothing");
    return () => scan.all(given);
  });
}

async function inChromium(): Promise<SearchTimes> {
  const { outputFiles } = await build({
    entryPoints: ["bench/vectors.ts"],
    bundle: true,
    globalName: "bench",
    write: false,
  });
  const browser = await launchChromium();
  try {
    return await (await browser.newPage()).evaluate(
      `(() => { ${outputFiles[0]?.text}; return bench.timeSearches(3000); })()`,
    );
  } finally {
    await browser.close();
  }
}

function growth(): void {
  heading(`Growth, at 2 bits and ${WIDTH} dimensions`);
  header("vectors", "file, MB", "search, ms", "adding one at a time, µs each");
  const index = new VectorIndex(WIDTH);
  const pool = gaussians(COUNT, WIDTH, 1);
  for (const size of [COUNT, 10 * COUNT]) {
    const before = index.size;
    const start = performance.now();
    for (let id = before; id < size; id++) index.add(pool.subarray((id % COUNT) * WIDTH, ((id % COUNT) + 1) * WIDTH));
    const each = ((performance.now() - start) * 1000) / (size - before);
    const [time = 0] = timeInterleaved([() => index.search(pool.subarray(0, WIDTH), 10)], 500);
    row(size.toLocaleString("en"), ...[index.toBytes().length / 1e6, time, each].map(figure));
  }
}

export async function searching(): Promise<void> {
  heading(`Searching ${COUNT.toLocaleString("en")} vectors of ${WIDTH}`);
  const node = timeSearches(4000, sqliteSearches);
  const chromium = findChromium() ? await inChromium() : undefined;
  header("search", "Node, ms", "times as fast", "Chromium, ms", "times as fast", "adding in Node, µs a vector");
  const names = [
    "plain loop",
    ...["VectorIndex", "sqlite-vector"].flatMap((name) => Object.keys(SQLITE_MODES).map((bits) => `${name}, ${bits}`)),
  ];
  for (const [i, name] of names.entries()) {
    const cells = [node, chromium].flatMap((times) => {
      const plain = times?.searches[0] ?? 0;
      const time = times?.searches[i];
      return time ? [figure(time), (plain / time).toFixed(1)] : ["", ""];
    });
    const add = node.adds[i - 1];
    row(name, ...cells, add ? figure(add) : "");
  }
  growth();
}
