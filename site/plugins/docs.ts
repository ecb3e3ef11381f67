// Builds the pages of docs/ into the site.
import { readdirSync, readFileSync } from "node:fs";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import type { Plugin } from "vite";

/** Each page's file and its name in the menu, in order. */
const PAGES: Record<string, string> = {
  javascript: "API",
  recipes: "Recipes",
  binning: "Binning",
  filtering: "Filtering",
  codes: "Codes",
  search: "Search",
  tables: "Tables",
  go: "Go",
  worker: "Worker",
  text: "Files",
  performance: "Performance",
  auto: "Fast path",
  format: "Formats",
  design: "Design",
  glossary: "Glossary",
};

const markdown = new Marked(gfmHeadingId(), {
  walkTokens(token): void {
    if (token.type === "link") token.href = token.href.replace(/^([\w-]+)\.md(?=#|$)/, "$1.html");
  },
});

function pageOf(name: string, stylesheet: string): string {
  const body = markdown
    .parse(readFileSync(`docs/${name}.md`, "utf8"), { async: false })
    .replaceAll("<table>", '<div class="scroll" tabindex="0"><table>')
    .replaceAll("</table>", "</table></div>");
  const title = /<h1.*?>(.*)<\/h1>/.exec(body)?.[1]?.replace(/<.*?>/g, "");
  const menu = Object.entries(PAGES).map(
    ([other, label]) => `<a href="${other}.html"${other === name ? ' aria-current="page"' : ""}>${label}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: coxeter-lattice</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="../${stylesheet}">
<header>
<a class="brand" href="../index.html"><img src="../icon.svg" alt="" width="22" height="22">coxeter-lattice</a>
<nav aria-label="Docs">${menu.join("\n")}</nav>
</header>
<main class="docs">${body}</main>
<footer><p><a href="../licences.txt">Licences</a></p></footer>
</html>
`;
}

export const docs = (): Plugin => ({
  name: "docs",
  enforce: "post",
  generateBundle(_, bundle): void {
    const unlisted = readdirSync("docs").find((file) => file.endsWith(".md") && !(file.slice(0, -3) in PAGES));
    if (unlisted) this.error(`add docs/${unlisted} to PAGES`);
    const stylesheet =
      Object.keys(bundle).find((file) => file.endsWith(".css")) ?? this.error("there is no stylesheet");
    for (const name of Object.keys(PAGES))
      this.emitFile({ type: "asset", fileName: `docs/${name}.html`, source: pageOf(name, stylesheet) });
  },
});
