// Serves the built site to Chromium, and fails a test in which a page reports an error or leaves the host.
import { readFileSync } from "node:fs";
import type { Browser, BrowserContext, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launchChromium, type Served, serve } from "../../js/test/browser.js";

export let host: Served;
export let browser: Browser;
export let page: Page;
export const complaints = [];

// Serving the parent folder puts the site at a sub-path.
export const siteUrl = () => `${host.url}dist/`;

beforeAll(async () => {
  [host, browser] = await Promise.all([serve("site", { "access-control-allow-origin": "*" }), launchChromium()]);
});
afterAll(async () => {
  await browser?.close();
  host?.close();
});
afterEach(async () => {
  await page?.close();
  expect(complaints.splice(0)).toEqual([]);
});

// A context takes far longer to make than a page. The site keeps its state only for a tab, so tests can share one.
const contexts = new Map<string, BrowserContext>();

export async function newPage(options = {}): Promise<Page> {
  const key = JSON.stringify(options);
  if (!contexts.has(key)) {
    const context = await browser.newContext(options);
    // A blank page keeps its window open.
    await context.newPage();
    contexts.set(key, context);
  }
  return contexts.get(key).newPage();
}

export async function open(query = "", options = {}, prepare = async () => {}) {
  page = await newPage(options);
  complaints.length = 0;
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "request",
    (request) => request.url().replace("blob:", "").startsWith(host.url) || complaints.push(request.url()),
  );
  await prepare();
  await page.goto(siteUrl() + query);
}

export const text = (selector) => page.textContent(selector);
export const eventually = (selector) => expect.poll(() => text(selector), { timeout: 100_000 });
export const numbersIn = (content) => JSON.parse(/\[.*\]/.exec(content)[0]);
export const about = (values) => values.map((value) => expect.closeTo(value, 2));

export const openFile = (content, name = "rows.csv") =>
  page.setInputFiles("#data-file", { name, mimeType: "text/csv", buffer: Buffer.from(content) });

export async function downloaded(button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path(), "utf8")
    .trim()
    .split("\n");
}

/** Runs a test for each way of coming Back. It is a reload that loses things, so only that is in the quick run. */
export function testEachWayBack(title, check, options = {}) {
  test(`after Back by reloading, ${title}`, options, () => check("by reloading"));
  test(`after Back from the cache, ${title}`, { tags: "slow" }, () => check("from the cache"));
}

/** Goes to the docs, and back. Returns whether the page came from the cache. */
export async function leaveAndReturn(way) {
  // A page that listens for unload is not cached.
  if (way === "by reloading") await page.evaluate(() => addEventListener("unload", () => {}));
  await page.evaluate("window.isSamePage = true");
  await page.click("header a[href*='docs/']");
  await page.waitForURL(/docs\//);
  await page.evaluate("void setTimeout(() => history.back(), 50)");
  await expect
    .poll(() => page.evaluate("!location.href.includes('docs/') && document.readyState").catch(() => ""))
    .toBe("complete");
  // A browser may always drop a page from its cache, as when memory is short.
  const isSamePage = await page.evaluate("window.isSamePage ?? false");
  if (way === "by reloading") expect(isSamePage).toBe(false);
  return isSamePage;
}
