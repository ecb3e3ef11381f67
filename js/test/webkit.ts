// Drives WebKitGTK, from Debian's webkit2gtk-driver, by the few WebDriver commands that the tests need.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "vitest";
import { freePort } from "../worker/test/workerd.js";
import { find } from "./browser.js";

export const hasWebKit = (): boolean =>
  ["WebKitWebDriver", "xvfb-run", "xauth"].every((name) => find(undefined, [name], []));

/** Returns the text of the element that a page comes to have. */
export async function textInWebKit(url: string, selector: string): Promise<string> {
  const port = await freePort();
  const env = { ...process.env, no_proxy: "127.0.0.1" };
  const command = ["--auto-servernum", "WebKitWebDriver", `--port=${port}`, "--host=127.0.0.1"];
  const driver = spawn("xvfb-run", command, { env, detached: true, stdio: "ignore" });
  const call = async (path: string, body?: object) => {
    const init = body ? { method: "POST", body: JSON.stringify(body) } : {};
    const { value } = await (await fetch(`http://127.0.0.1:${port}${path}`, init)).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  try {
    await expect.poll(() => call("/status"), { timeout: 30_000 }).toMatchObject({ ready: true });
    const { sessionId } = await call("/session", { capabilities: { alwaysMatch: { timeouts: { implicit: 60_000 } } } });
    await call(`/session/${sessionId}/url`, { url });
    const element = await call(`/session/${sessionId}/element`, { using: "css selector", value: selector });
    return await call(`/session/${sessionId}/element/${Object.values(element)[0]}/text`);
  } finally {
    process.kill(-(driver.pid as number));
    await once(driver, "close");
  }
}
