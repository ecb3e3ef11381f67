// A bounded load test of the Worker in workerd, on loopback.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { Agent, type IncomingMessage, request } from "node:http";
import { VectorIndex } from "coxeter-lattice";
import { writeNpy } from "../js/table/npy.js";
import {
  type Bundle,
  bundle,
  bundleApi,
  COMPATIBILITY_DATE,
  inline,
  startWorkerd,
  type Workerd,
} from "../js/worker/test/workerd.js";
import { uniform } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";
import { median } from "./timing.js";
import { COUNT, gaussians, WIDTH } from "./vectors.js";

const ECHO = "export default { async fetch(request) { return Response.json(await request.json()); } }";
const BINARY = "application/octet-stream";
const JSON_TYPE = "application/json";
/** The Workers that are compared take turns, each of this many requests. */
const TURN = 100;
/** More than the sockets buffer, so that the Worker is still writing. */
const UNREAD_BYTES = 8e6;
const agent = new Agent({ keepAlive: true });

/** Returns the milliseconds until the whole answer has come. */
function timePost(url: URL, type: string, body: string | Uint8Array): Promise<number> {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    const sending = request(url, { method: "POST", agent, headers: { "content-type": type } }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${url} gave ${response.statusCode}`));
      response.resume().on("end", () => resolve(performance.now() - start));
    });
    sending.on("error", reject).end(body);
  });
}

const dtypeFor = (type: string): string => (type === BINARY ? "&dtype=float64" : "");

function bodiesOf(ys: Float64Array, width: number): [type: string, body: string | Uint8Array][] {
  const rows = Array.from({ length: ys.length / width }, (_, v) => [...ys.subarray(v * width, (v + 1) * width)]);
  return [
    [BINARY, new Uint8Array(ys.buffer)],
    [JSON_TYPE, JSON.stringify({ y: rows })],
    ["text/csv", rows.join("\n")],
  ];
}

/** Sends each URL `count` E8 vectors, one at a time, and returns its median milliseconds. */
async function medians(urls: URL[], count: number): Promise<number[]> {
  const runs = urls.map((url): { url: URL; times: number[] } => ({ url, times: [] }));
  for (let first = 0; first < count; first += TURN) {
    const bodies = Array.from({ length: TURN }, (_, i) =>
      JSON.stringify({ lattice: "E8", y: [...uniform(9, 100, first + i)] }),
    );
    for (const { url, times } of runs) {
      for (const body of bodies) times.push(await timePost(url, JSON_TYPE, body));
    }
  }
  return runs.map(({ times }) => median(times));
}

async function oneVector(workerd: Workerd): Promise<void> {
  const api = new URL("/v1/nearest", await workerd.urlOf("api"));
  const routes = {
    "through the local server": ["/v1/nearest", "/echo"].map((path) => new URL(path, workerd.frontDoor)),
    "on a bare socket": [api, await workerd.urlOf("echo")],
  };
  for (const [route, urls] of Object.entries(routes)) {
    await medians(urls, 3000);
    const [ours = 0, echo = 0] = await medians(urls, 5000);
    row(
      `one E8 vector ${route}, against a JSON echo`,
      `${figure(ours)} ms / ${figure(echo)} ms = ${(ours / echo).toFixed(2)}`,
    );
  }
  // The inspector slows a Worker from then on, so memory comes last.
  const before = await workerd.memoryOf("api");
  await medians([api], 10_000);
  const after = await workerd.memoryOf("api");
  row("heap and buffers, before and after 10,000 requests", `${figure(before / 1e6)} MB, ${figure(after / 1e6)} MB`);
}

async function batches(workerd: Workerd): Promise<void> {
  const base = await workerd.urlOf("api");
  for (const count of [1000, 20_000]) {
    for (const [type, body] of bodiesOf(uniform(9 * count), 9)) {
      const url = new URL(`/v1/nearest?n=8&m=3${dtypeFor(type)}`, base);
      const times: number[] = [];
      for (let i = 0; i < 15; i++) times.push(await timePost(url, type, body));
      row(`${count.toLocaleString("en")} E8 vectors as ${type}`, `${figure(median(times))} ms`);
    }
  }
}

/** The peak resident memory of the newest workerd process, in megabytes. Linux only. */
function peakMegabytes(): number {
  const pid = execFileSync("pgrep", ["-n", "-P", `${process.pid}`, "workerd"], { encoding: "utf8" }).trim();
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1000;
}

interface Largest {
  name: string;
  query: string;
  type: string;
  body: string | Uint8Array;
}

/** The most numbers that each form allows, with as many digits as fit in the body. */
function* largestRequests(): Generator<Largest> {
  const ys = uniform(2 ** 20);
  const shorter = uniform(2 ** 19, 9).map((y) => Number(y.toFixed(12)));
  for (const n of [3, 2 ** 17 - 1]) {
    for (const [type, body] of [...bodiesOf(ys, n + 1).slice(0, 1), ...bodiesOf(shorter, n + 1).slice(1)])
      yield { name: `${type}, n = ${n}`, query: `n=${n}&m=1${dtypeFor(type)}`, type, body };
  }
  const append = "append=point,coefficients,distance,bin";
  // At this scale every row has a bin of its own, and long coefficients.
  const csvOf = (n: number): Largest => {
    const query = `n=${n}&m=1&coordinates=intrinsic&scale=0.0000000003`;
    return { name: "", query, type: "text/csv", body: bodiesOf(shorter, n)[2]?.[1] ?? "" };
  };
  for (const n of [1, 2, 2 ** 16]) {
    const csv = csvOf(n);
    yield { ...csv, name: `CSV with all of \`append\`, n = ${n}`, query: `${csv.query}&${append}` };
  }
  const line = csvOf(1);
  yield { ...line, name: "CSV with `summary`, n = 1", query: `${line.query}&summary=count` };
  const form = `--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n${line.body}\r\n--b--\r\n`;
  yield {
    name: "form with all of `append`, n = 1",
    query: `${line.query}&${append}`,
    type: "multipart/form-data; boundary=b",
    body: form,
  };
  const npy = writeNpy({ shape: [2 ** 20], values: ys });
  const header = new TextEncoder().encode(
    new TextDecoder("latin1").decode(npy.subarray(10, 128)).replace("<f8", "<f4"),
  );
  const narrow = Buffer.concat([npy.subarray(0, 10), header, new Uint8Array(Float32Array.from(ys).buffer)]);
  for (const [what, ask] of [
    ["all of `append`", append],
    ["`summary`", "summary=count"],
  ])
    yield {
      name: `.npy with ${what}, n = 1`,
      query: `${line.query}&${ask}`,
      type: BINARY,
      body: narrow,
    };
  for (const [name, body] of Object.entries({
    "rows without coordinates": `0\n${"a\n".repeat(4e6)}`,
    "one cell of line breaks": `a,0\n"${"\n".repeat(4e6)}",0`,
    "one line of commas": `0${",".repeat(8e6)}`,
    "one line of stray quotes": `0,${'"a'.repeat(4e6)}`,
  }))
    yield { ...line, name: `CSV of ${name}`, body };
}

/** Returns the most bytes that the Worker holds while a slow client reads its answer: at the start, and near the end. */
async function liveBytes(workerd: Workerd, url: URL, { type, body }: Largest, length: number): Promise<number> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, { method: "POST", agent: false, headers: { "content-type": type } }, resolve)
      .on("error", reject)
      .end(body);
  });
  let most = await workerd.memoryOf("api");
  let received = 0;
  for await (const chunk of response) {
    const isNearEnd = received < length - UNREAD_BYTES && received + chunk.length >= length - UNREAD_BYTES;
    received += chunk.length;
    if (isNearEnd) most = Math.max(most, await workerd.memoryOf("api"));
  }
  return most;
}

async function largest(api: Bundle): Promise<void> {
  console.log();
  header("the largest request", "ms", "live memory, MB", "rise in resident memory, MB");
  for (const one of largestRequests()) {
    const workerd = await startWorkerd({ api });
    try {
      const url = new URL(`/v1/nearest?${one.query}`, await workerd.urlOf("api"));
      const before = peakMegabytes();
      const start = performance.now();
      const response = await fetch(url, {
        method: "POST",
        headers: { "content-type": one.type },
        body: Buffer.from(one.body),
      });
      const answer = await response.arrayBuffer();
      if (response.status >= 500) throw new Error(`${one.name}: ${Buffer.from(answer)}`);
      const ms = performance.now() - start;
      const rise = peakMegabytes() - before;
      row(
        response.ok ? one.name : `${one.name}, refused`,
        figure(ms),
        figure((await liveBytes(workerd, url, one, answer.byteLength)) / 1e6),
        figure(rise),
      );
    } finally {
      await workerd.stop();
    }
  }
}

const INDEX_WORKER = `import { VectorIndex } from "../dist/workerd.js";
import bytes from "./vectors.bin";
const index = VectorIndex.fromBytes(bytes);
export default { fetch: () => Response.json(index.search(index.get(0), 10).ids.length) };`;

/** Returns the peak memory of a workerd whose Worker has opened and searched this index. */
async function peakWith(file: Uint8Array): Promise<number> {
  writeFileSync("build/index-worker.js", INDEX_WORKER);
  writeFileSync("build/vectors.bin", file);
  const search = bundle(["build/index-worker.js", "--name", "search", "--compatibility-date", COMPATIBILITY_DATE]);
  const workerd = await startWorkerd({ search });
  try {
    const response = await fetch(await workerd.urlOf("search"));
    if (!response.ok) throw new Error(await response.text());
    return peakMegabytes();
  } finally {
    await workerd.stop();
  }
}

async function openedIndex(): Promise<void> {
  console.log();
  header(`an index of ${WIDTH} at 2 bits, vectors`, "file, MB", "rise in resident memory, MB");
  const index = new VectorIndex(WIDTH);
  const vectors = gaussians(COUNT, WIDTH, 1);
  index.add(vectors.subarray(0, WIDTH));
  const least = await peakWith(index.toBytes());
  for (const size of [100_000, 160_000, 200_000]) {
    while (index.size < size) index.add(vectors.subarray(0, WIDTH * (size - index.size)));
    const file = index.toBytes();
    row(size.toLocaleString("en"), figure(file.length / 1e6), figure((await peakWith(file)) - least));
  }
}

export async function worker(): Promise<void> {
  heading("The Worker in workerd: medians, timed by its client");
  header("what", "figure");
  const api = bundleApi();
  const workerd = await startWorkerd({ api, echo: inline(ECHO) });
  try {
    await oneVector(workerd);
    await batches(workerd);
    if (process.platform === "linux") {
      await largest(api);
      await openedIndex();
    }
  } finally {
    agent.destroy();
    await workerd.stop();
  }
}
