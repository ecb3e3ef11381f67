// Runs the Worker in workerd, bundled as it is deployed. The tests and the load benchmark share this.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fetch, Miniflare, type WorkerOptions } from "miniflare";

type ModuleType = "ESModule" | "CompiledWasm" | "Data";

export interface Bundle {
  modules: { type: ModuleType; path: string; contents: Buffer<ArrayBuffer> }[];
  /** Its variables and secrets. */
  bindings?: Record<string, string>;
}

const WRANGLER = join(process.cwd(), "node_modules/.bin/wrangler");
export const COMPATIBILITY_DATE = "2026-04-26";

/** Returns what `wrangler deploy` would upload, given its arguments. */
export function bundle(args: string[], cwd: string = process.cwd()): Bundle {
  const folder = mkdtempSync(join(tmpdir(), "coxeter-worker-"));
  try {
    execFileSync(WRANGLER, ["deploy", "--dry-run", "--outdir", folder, ...args], { cwd, stdio: "pipe" });
    const withSuffix = (suffix: string, type: ModuleType): Bundle["modules"] =>
      readdirSync(folder)
        .filter((path) => path.endsWith(suffix))
        .map((path) => ({ type, path, contents: readFileSync(join(folder, path)) }));
    return {
      modules: [
        ...withSuffix(".js", "ESModule"),
        ...withSuffix(".wasm", "CompiledWasm"),
        ...withSuffix(".bin", "Data"),
      ],
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The API, open to anyone, as `make run` serves it. */
export const bundleApi = (): Bundle => ({
  ...bundle(["--config", "js/worker/wrangler.jsonc"]),
  bindings: { ALLOW_ANYONE: "true" },
});

export const inline = (source: string): Bundle => ({
  modules: [{ type: "ESModule", path: "index.js", contents: Buffer.from(source) }],
});

export async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export interface Workerd {
  /** The local server's usual address. It passes /NAME to that Worker, and other paths to the first. */
  frontDoor: URL;
  /** A socket straight to the named Worker, with no proxy in between. */
  urlOf(name: string): Promise<URL>;
  /** The bytes that the named Worker's heap and array buffers hold, after a collection. */
  memoryOf(name: string): Promise<number>;
  stop(): Promise<void>;
}

async function memoryOf(port: number, name: string): Promise<number> {
  const { webSocket } = await fetch(`http://127.0.0.1:${port}/${name}`, { headers: { upgrade: "websocket" } });
  if (!webSocket) throw new Error("the inspector did not answer");
  webSocket.accept();
  const ask = (id: number, method: string): Promise<Record<string, number>> =>
    new Promise((resolve) => {
      webSocket.addEventListener("message", ({ data }) => {
        const reply = JSON.parse(String(data));
        if (reply.id === id) resolve(reply.result);
      });
      webSocket.send(JSON.stringify({ id, method }));
    });
  await ask(1, "HeapProfiler.takeHeapSnapshot");
  const { usedSize = Number.NaN, backingStorageSize = Number.NaN } = await ask(2, "Runtime.getHeapUsage");
  webSocket.close();
  return usedSize + backingStorageSize;
}

export async function startWorkerd(
  bundles: Record<string, Bundle & { serviceBindings?: Record<string, { name: string; entrypoint: string }> }>,
): Promise<Workerd> {
  const workers: WorkerOptions[] = Object.entries(bundles).map(([name, worker]) => ({
    name,
    compatibilityDate: COMPATIBILITY_DATE,
    ...worker,
    routes: [`127.0.0.1/${name}`],
    unsafeDirectSockets: [{ host: "127.0.0.1" }],
    unsafeInspectorProxy: true,
  }));
  const inspectorPort = await freePort();
  const miniflare = new Miniflare({ workers, host: "127.0.0.1", cf: false, inspectorPort });
  return {
    frontDoor: await miniflare.ready,
    urlOf: (name) => miniflare.unsafeGetDirectURL(name),
    memoryOf: (name) => memoryOf(inspectorPort, name),
    stop: () => miniflare.dispose(),
  };
}
