import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    include: ["{js,wasm,site,bench}/**/*.test.ts"],
    tags: [{ name: "slow", description: "Slow by nature, so run by `make test-slow`.", timeout: 900_000 }],
    // Files start browsers and runtimes of their own, so more would only wait for each other.
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 600_000,
    // On a busy machine, a page can take longer than the default second.
    expect: { poll: { timeout: 30_000 } },
    // The package under test is the built one, loaded by Node as a user's would be.
    server: { deps: { external: [/\/dist\/index\.js$/] } },
  },
});
