import { defineConfig } from "vite";
import { docs } from "./plugins/docs.js";
import { examples } from "./plugins/examples.js";
import { licences, noteBundled } from "./plugins/licences.js";
import { npmPackage } from "./plugins/package.js";

export default defineConfig({
  // Relative addresses let the site live at any path.
  base: "./",
  plugins: [docs(), examples(), noteBundled(), licences(), npmPackage()],
  worker: { plugins: () => [noteBundled()] },
  build: {
    target: "es2022",
    modulePreload: false,
    assetsInlineLimit: 0,
    rolldownOptions: { input: { index: "site/index.html", example: "site/src/example.ts", docs: "site/src/docs.ts" } },
  },
});
