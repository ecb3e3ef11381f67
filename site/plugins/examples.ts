// Builds the gallery. An example is not bundled: its source is served as it is shown, with the package's address in place of its name.
import { readdirSync, readFileSync } from "node:fs";
import type { Plugin } from "vite";
import { EXAMPLES, type Example } from "../examples/list.js";
import { escaped, pageOf, scriptOf } from "./page.js";

const itemsOf = (item: (name: string, example: Example) => string): string =>
  Object.entries(EXAMPLES)
    .map(([name, example]) => `<li>${item(name, example)}</li>`)
    .join("\n");

const CARDS = itemsOf(
  (name, { title, summary }) =>
    `<a href="${name}/index.html"><img src="${name}/picture.jpg" alt="" width="400" height="250"><b>${title}</b></a>${summary}`,
);
/** The pictures would double the front page's first load. */
const LINKS = itemsOf((name, { title }) => `<a href="examples/${name}/index.html">${title}</a>`);

/** Returns the name and the source of each of an example's files. */
const sourcesOf = (name: string): [file: string, source: string][] =>
  readdirSync(`site/examples/${name}`)
    .filter((file) => file.endsWith(".js"))
    .sort()
    .map((file) => [file, readFileSync(`site/examples/${name}/${file}`, "utf8")]);

function snippetOf([file, source]: [string, string]): string {
  // A copy runs elsewhere, so the page spells out any address on this site.
  const shown = escaped(source).replace('SITE = "../../"', 'SITE = "<a href="../../">../../</a>"');
  return `<h3>${file}</h3><div class="snippet"><pre class="source" tabindex="0"><code>${shown}</code></pre></div>`;
}

function bodyOf({ title, introduction, manual }: Example, sources: [string, string][]): string {
  return `<h1>${title}</h1>
<p>${introduction}</p>
<noscript><p class="error">This example needs JavaScript and WebAssembly.</p></noscript>
<div id="failure" class="error" role="alert" hidden></div>
<div id="example"></div>
<p><a href="index.html">Reset the example</a></p>
<h2>Its source</h2>
<p>This is all of it. To run it yourself, <a href="../../index.html#get">install the package</a>, save each file under its name, put
<code>&lt;script type="module" src="main.js">&lt;/script></code> in <code>index.html</code>, and run <code>npx vite</code>.
<a href="../../docs/${manual}.html">The manual</a> explains the calls.</p>
${sources.map(snippetOf).join("\n")}`;
}

export const examples = (): Plugin => ({
  name: "examples",
  enforce: "post",
  transformIndexHtml: (page: string): string => page.replace("{{examples}}", LINKS),
  generateBundle(_, bundle): void {
    const emit = (path: string, source: string | Buffer): string =>
      this.emitFile({ type: "asset", fileName: `examples/${path}`, source });
    const script = scriptOf("example", bundle);
    const index = `<h1>Examples</h1><p>Each page shows its whole source, which you can copy.</p><ul class="cards">${CARDS}</ul>`;
    emit("index.html", pageOf({ title: "Examples", root: "../", kind: "gallery", body: index }, bundle));
    for (const [name, example] of Object.entries(EXAMPLES)) {
      const sources = sourcesOf(name);
      const body = bodyOf(example, sources);
      emit(
        `${name}/index.html`,
        pageOf({ title: example.title, root: "../../", kind: "example", body, script }, bundle),
      );
      for (const [file, source] of sources)
        emit(`${name}/${file}`, source.replace('"coxeter-lattice"', '"../../package/coxeter-lattice.js"'));
      emit(`${name}/picture.jpg`, readFileSync(`site/examples/${name}/picture.jpg`));
    }
  },
});
