import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the site live at any path.
  base: "./",
  build: { target: "es2022", modulePreload: false, assetsInlineLimit: 0 },
});
