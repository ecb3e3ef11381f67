// The speed of VectorIndex: beside a plain loop and sqlite-vector, in Chromium, and as it grows.
import { createRequire } from "node:module";
import { VectorIndex } from "coxeter-lattice";
import { build } from "esbuild";
import { findChromium, launchChromium } from "../js/test/browser.js";
import { fetched } from "./fetched.js";
import { seeded } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";
import { SENTENCE_WIDTH, sentenceEmbeddings } from "./sentences.js";
import { timeInterleaved } from "./timing.js";
import {
  ALL_BITS,
  COUNT,
  gaussians,
  K,
  plainSearch,
  QUERIES,
  recallOf,
  splitQueries,
  timeGaussian,
  timeSearches,
  WIDTH,
} from "./vectors.js";

interface Database {
  loadExtension(path: string): void;
  exec(sql: string): void;
  prepare(sql: string): { run(values: Buffer[]): void; all(values: Buffer[]): { rowid: number }[] };
}

type Search = (query: Float32Array) => Iterable<number>;

const SQLITE_MODES = {
  "1 bit": "qtype=1BIT",
  "2 bits": "qtype=TURBO,qbits=2",
  "3 bits": "qtype=TURBO,qbits=3",
  "4 bits": "qtype=TURBO,qbits=4",
  "8 bits": "qtype=INT8",
};

/** sqlite-vector is native code, which libsql loads. */
function sqliteSearch(vectors: Float32Array, width: number, options: string): Search {
  const require = createRequire(import.meta.url);
  const Sqlite: new (path: string) => Database = require(fetched("libsql", "0.5.29"));
  const { getExtensionPath } = require(fetched("@sqliteai/sqlite-vector", "1.1.0"));
  const blob = (values: Float32Array): Buffer[] => [Buffer.from(values.slice().buffer)];
  const db = new Sqlite(":memory:");
  db.loadExtension(getExtensionPath());
  db.exec("CREATE TABLE items (v BLOB)");
  const insert = db.prepare("INSERT INTO items VALUES (?)");
  for (let at = 0; at < vectors.length; at += width) insert.run(blob(vectors.subarray(at, at + width)));
  for (const call of [
    `init('items', 'v', 'type=FLOAT32,dimension=${width},distance=DOT')`,
    `quantize('items', 'v', '${options}')`,
    "quantize_preload('items', 'v')",
  ])
    db.prepare(`SELECT vector_${call}`).all([]);
  const scan = db.prepare(`SELECT rowid FROM vector_quantize_scan('items', 'v', ?, ${K})`);
  return (query) => scan.all(blob(query)).map(({ rowid }) => rowid - 1);
}

async function besideSqlite(): Promise<void> {
  heading(`Searching ${COUNT.toLocaleString("en")} sentence embeddings of ${SENTENCE_WIDTH}`);
  header("search", "recall", "ms", "times the plain loop's speed");
  const { vectors, queries } = splitQueries(await sentenceEmbeddings(COUNT + QUERIES), SENTENCE_WIDTH);
  const truths = queries.map((query) => plainSearch(vectors, query, K));
  const searches = new Map<string, Search>([["plain loop", (query) => plainSearch(vectors, query, K)]]);
  for (const bits of ALL_BITS) {
    const index = new VectorIndex(SENTENCE_WIDTH, { bits });
    index.add(vectors);
    searches.set(`VectorIndex, ${bits} ${bits === 1 ? "bit" : "bits"}`, (query) => index.search(query, K).ids);
  }
  for (const [name, options] of Object.entries(SQLITE_MODES))
    searches.set(`sqlite-vector, ${name}`, sqliteSearch(vectors, SENTENCE_WIDTH, options));
  const times = timeSearches([...searches.values()], queries, 5000);
  for (const [i, [name, search]] of [...searches].entries()) {
    const time = times[i] ?? 0;
    row(name, recallOf(queries.map(search), truths).toFixed(3), figure(time), ((times[0] ?? 0) / time).toFixed(1));
  }
}

async function inChromium(): Promise<number[]> {
  const { outputFiles } = await build({
    entryPoints: ["bench/vectors.ts"],
    bundle: true,
    globalName: "bench",
    write: false,
  });
  const browser = await launchChromium();
  try {
    return await (await browser.newPage()).evaluate(
      `(() => { ${outputFiles[0]?.text}; return bench.timeGaussian(3000); })()`,
    );
  } finally {
    await browser.close();
  }
}

function growth(): void {
  heading(`Growth, at 2 bits and ${WIDTH} dimensions`);
  header("vectors", "file, MB", "search, ms", "adding one at a time, µs each", "replacing, µs each", "opening, ms");
  const index = new VectorIndex(WIDTH);
  const pool = gaussians(COUNT, WIDTH, 1);
  for (const size of [COUNT, 10 * COUNT]) {
    const before = index.size;
    const start = performance.now();
    for (let id = before; id < size; id++) index.add(pool.subarray((id % COUNT) * WIDTH, ((id % COUNT) + 1) * WIDTH));
    const each = ((performance.now() - start) * 1000) / (size - before);
    const bytes = index.toBytes();
    const vector = pool.subarray(0, WIDTH);
    let edits = 0;
    const [time = 0, opening = 0] = timeInterleaved(
      [() => index.search(vector, K), () => VectorIndex.fromBytes(bytes)],
      1000,
    );
    const [replacing = 0] = timeInterleaved(
      [() => index.set(++edits % size, pool.subarray((edits % COUNT) * WIDTH, ((edits % COUNT) + 1) * WIDTH))],
      100,
    );
    row(size.toLocaleString("en"), ...[bytes.length / 1e6, time, each, 1000 * replacing, opening].map(figure));
  }
}

function subsets(): void {
  const size = 6 * COUNT;
  heading(`Searching some of ${size.toLocaleString("en")} vectors, at 2 bits`);
  header("share", "all, ms", "`ids`, ms", "`ids` as a `Set`, ms", "`filter`, ms");
  const index = new VectorIndex(WIDTH);
  for (let seed = 1; index.size < size; seed++) index.add(gaussians(COUNT, WIDTH, seed));
  const queries = Array.from({ length: 10 }, (_, i) => gaussians(1, WIDTH, 100 + i));
  for (const share of [0.01, 0.05, 0.1, 0.5]) {
    const random = seeded(1);
    const ids = Uint32Array.from(index.keys()).filter(() => random() < share);
    const set = new Set(ids);
    const ways = [{}, { ids }, { ids: set }, { filter: (id: number) => set.has(id) }];
    const searches = ways.map((options) => (query: Float32Array) => index.search(query, K, options));
    row(share, ...timeSearches(searches, queries, 2000).map(figure));
  }
}

export async function searching(): Promise<void> {
  await besideSqlite();
  heading(`Searching ${COUNT.toLocaleString("en")} Gaussian vectors of ${WIDTH}`);
  const runtimes = [timeGaussian(3000), findChromium() ? await inChromium() : []];
  header("search", "Node, ms", "times as fast", "Chromium, ms", "times as fast");
  for (const [i, name] of ["plain loop", "VectorIndex, 1 bit", "VectorIndex, 2 bits"].entries())
    row(
      name,
      ...runtimes.flatMap(({ 0: plain = 0, [i]: time }) =>
        time ? [figure(time), (plain / time).toFixed(1)] : ["", ""],
      ),
    );
  growth();
  subsets();
}
