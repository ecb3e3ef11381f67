import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    include: ["{js,wasm,site,bench}/**/*.test.ts"],
    // Files start browsers and runtimes of their own, which is load enough.
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 600_000,
    // The package under test is the built one, loaded by Node as a user's would be.
    server: { deps: { external: [/\/dist\/index\.js$/] } },
  },
});
