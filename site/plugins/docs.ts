// Builds the pages of docs/ into the site, and the page for a wrong address.
import { readdirSync, readFileSync } from "node:fs";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import type { Plugin } from "vite";
import { TARBALL } from "./package.js";
import { pageOf, scriptOf } from "./page.js";

/** A group of pages, by its heading in docs/index.md. Each page has its file's name, and its label. */
type Group = [heading: string, pages: [name: string, label: string][]];

/** The pages are listed once, on the docs' first page. */
function groupsOf(index: string): Group[] {
  const [, ...sections] = index.split(/^## /m);
  return sections.map((section) => [
    section.slice(0, section.indexOf("\n")),
    Array.from(section.matchAll(/^- \[(.+?)\]\((\w+)\.md\)/gm), ([, label = "", name = ""]) => [name, label]),
  ]);
}

/** A page with this many sections gets a list of them. */
const MIN_SECTIONS = 4;

const NOT_FOUND = `<h1>There is no page here</h1>
<p>Try <a href="/">the front page</a>, <a href="/examples/">the examples</a> or <a href="/docs/">the docs</a>.</p>`;

const markdown = new Marked(gfmHeadingId(), {
  walkTokens(token): void {
    if (token.type === "link") token.href = token.href.replace(/^([\w-]+)\.md(?=#|$)/, "$1.html");
  },
});

/** A narrow screen shows the menu folded, and a wide one shows it beside the page. */
function menuOf(groups: Group[], current: string): string {
  const link = ([name, label]: [string, string]): string =>
    `<a href="${name}.html"${name === current ? ' aria-current="page"' : ""}>${label}</a>`;
  const start: Group = [
    "Start",
    [
      ["../index", "Front page"],
      ["index", "First steps"],
    ],
  ];
  const links = [start, ...groups].map(([heading, pages]) => `<p><b>${heading}</b>${pages.map(link).join("")}</p>`);
  const menu = `<nav class="menu" aria-label="Docs">${links.join("\n")}</nav>`;
  return `<details><summary>All pages</summary>${menu}</details>${menu}`;
}

/**
 * Fills in the version, links each of the site's files, and drops the paragraph that explains their placeholders.
 * In a block, the page's script spells out the address.
 */
function withFiles(article: string): string {
  return article
    .replace(/<p><code>SITE<\/code>.*?stands? for.*?<\/p>/s, "")
    .replaceAll("coxeter-lattice-VERSION.tgz", TARBALL)
    .replace(/<pre>.*?<\/pre>/gs, (block) => (block.includes("SITE/") ? `<div class="snippet">${block}</div>` : block))
    .replace(/SITE\/(package\/[\w.-]+)/g, '<a href="../$1">$1</a>');
}

function articleOf(name: string): string {
  return withFiles(markdown.parse(readFileSync(`docs/${name}.md`, "utf8"), { async: false }))
    .replaceAll("<pre>", '<pre tabindex="0">')
    .replaceAll("<table>", '<div class="scroll" tabindex="0"><table>')
    .replaceAll("</table>", "</table></div>");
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

function endOf(groups: Group[], current: string): string {
  const pages = groups.flatMap(([, listed]) => listed);
  const [name, label] = pages[pages.findIndex(([other]) => other === current) + 1] ?? ["index", "First steps"];
  return `<nav class="onward" aria-label="Onward"><a href="#top">Back to the top</a><a href="${name}.html">Next: ${label}</a></nav>`;
}

export const docs = (): Plugin => ({
  name: "docs",
  enforce: "post",
  generateBundle(_, bundle): void {
    const groups = groupsOf(readFileSync("docs/index.md", "utf8"));
    const names = ["index", ...groups.flatMap(([, pages]) => pages.map(([name]) => name))];
    const unlisted = readdirSync("docs").find((file) => file.endsWith(".md") && !names.includes(file.slice(0, -3)));
    if (unlisted) this.error(`list docs/${unlisted} in docs/index.md`);
    for (const name of names) {
      const article = articleOf(name);
      const title = /<h1.*?>(.*)<\/h1>/.exec(article)?.[1]?.replace(/<.*?>/g, "") ?? name;
      const body = `${menuOf(groups, name)}<article>${withContents(article)}${endOf(groups, name)}</article>`;
      const script = article.includes('class="snippet"') ? scriptOf("docs", bundle) : undefined;
      const source = pageOf({ title, root: "../", kind: "docs", body, script }, bundle);
      this.emitFile({ type: "asset", fileName: `docs/${name}.html`, source });
    }
    // It is served at any depth, so its links start from the host.
    const source = pageOf({ title: "Not found", root: "/", kind: "missing", body: NOT_FOUND }, bundle);
    this.emitFile({ type: "asset", fileName: "404.html", source });
  },
});
