// Finds the browsers that the tests and benchmarks drive, and serves pages to them on loopback.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

export function find(setting: string | undefined, names: string[], elsewhere: string[]): string | undefined {
  const onPath = names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
  return setting || [...onPath, ...elsewhere].find(existsSync);
}

export const findChromium = (): string | undefined =>
  find(
    process.env.CHROMIUM,
    ["chromium", "chromium-browser", "google-chrome"],
    ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", chromium.executablePath()],
  );

export const findFirefox = (): string | undefined =>
  find(process.env.FIREFOX, ["firefox-esr", "firefox"], ["/Applications/Firefox.app/Contents/MacOS/firefox"]);

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("no Chromium: run `make browser`, or set CHROMIUM to its path");
  // Users have the back/forward cache, which Playwright would turn off.
  return chromium.launch({
    executablePath,
    // Where there is no GPU, emulating one takes most of the time of a test.
    args: ["--disable-quic", "--disable-gpu", "--disable-software-rasterizer"],
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
  });
}

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".jpg": "image/jpeg",
};

export interface Served {
  url: string;
  close(): void;
}

/** A plain static host for the files in folder. */
export async function serve(folder: string, headers: Record<string, string> = {}): Promise<Served> {
  const server = createServer((request, response) => {
    const path = join(folder, new URL(request.url ?? "", "http://127.0.0.1").pathname.replace(/\/$/, "/index.html"));
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", ...headers })
        .end(readFileSync(path));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
