// Installs Chromium if there is none: Debian's package where that is allowed, or else Playwright's own build.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { findChromium } from "./browser.js";

if (!findChromium()) {
  const canUseApt = process.getuid?.() === 0 && existsSync("/etc/debian_version") && !existsSync("/etc/lsb-release");
  const command = canUseApt
    ? "apt-get update && apt-get install --yes chromium"
    : "node_modules/.bin/playwright-core install chromium";
  execSync(command, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}
