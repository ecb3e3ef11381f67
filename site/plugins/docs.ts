// Builds the pages of docs/ into the site, and the page for a wrong address.
import { readdirSync, readFileSync } from "node:fs";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import type { Plugin } from "vite";
import { pageOf } from "./page.js";

/** The menu: each group's pages, with their names. */
const MENU: Record<string, Record<string, string>> = {
  Start: { index: "First steps", recipes: "All recipes" },
  Jobs: {
    nearest: "Nearest points",
    binning: "Binning",
    filtering: "Filtering",
    codes: "Codes",
    search: "Compressing and searching",
    periods: "Periods",
    tables: "Tables",
  },
  Reference: {
    javascript: "JavaScript",
    go: "Go",
    worker: "Worker",
    text: "Files",
    format: "Formats",
    performance: "Performance",
  },
  Internals: { design: "Design", auto: "Fast path", glossary: "Glossary" },
};
const NAMES = Object.values(MENU).flatMap((group) => Object.keys(group));

/** A page with this many sections gets a list of them. */
const MIN_SECTIONS = 4;

const NOT_FOUND = `<h1>There is no page here</h1>
<p>Try <a href="/">the front page</a>, <a href="/examples/">the examples</a> or <a href="/docs/">the docs</a>.</p>`;

const markdown = new Marked(gfmHeadingId(), {
  walkTokens(token): void {
    if (token.type === "link") token.href = token.href.replace(/^([\w-]+)\.md(?=#|$)/, "$1.html");
  },
});

function menuOf(current: string): string {
  const link = ([name, label]: [string, string]): string =>
    `<a href="${name}.html"${name === current ? ' aria-current="page"' : ""}>${label}</a>`;
  const groups = Object.entries(MENU).map(
    ([group, pages]) => `<p><b>${group}</b>${Object.entries(pages).map(link).join("")}</p>`,
  );
  return `<nav class="menu" aria-label="Docs">${groups.join("\n")}</nav>`;
}

function withContents(article: string): string {
  const links = Array.from(
    article.matchAll(/<h2 id="(.*?)">(.*?)<\/h2>/g),
    ([, id, title]) => `<li><a href="#${id}">${title}</a></li>`,
  );
  if (links.length < MIN_SECTIONS) return article;
  return article.replace(
    "</h1>",
    () => `</h1><nav class="contents" aria-label="Contents"><ul>${links.join("")}</ul></nav>`,
  );
}

export const docs = (): Plugin => ({
  name: "docs",
  enforce: "post",
  generateBundle(_, bundle): void {
    const unlisted = readdirSync("docs").find((file) => file.endsWith(".md") && !NAMES.includes(file.slice(0, -3)));
    if (unlisted) this.error(`add docs/${unlisted} to MENU`);
    for (const name of NAMES) {
      const article = markdown
        .parse(readFileSync(`docs/${name}.md`, "utf8"), { async: false })
        .replaceAll("<table>", '<div class="scroll" tabindex="0"><table>')
        .replaceAll("</table>", "</table></div>");
      const title = /<h1.*?>(.*)<\/h1>/.exec(article)?.[1]?.replace(/<.*?>/g, "") ?? name;
      const body = `<article>${withContents(article)}</article>${menuOf(name)}`;
      const source = pageOf({ title, root: "../", kind: "docs", body }, bundle);
      this.emitFile({ type: "asset", fileName: `docs/${name}.html`, source });
    }
    // It is served at any depth, so its links start from the host.
    const source = pageOf({ title: "Not found", root: "/", kind: "missing", body: NOT_FOUND }, bundle);
    this.emitFile({ type: "asset", fileName: "404.html", source });
  },
});
