// The frame of every page that is made at build time.
import type { Rollup } from "vite";

export interface Page {
  title: string;
  /** The site's own address, as this page reaches it. */
  root: string;
  /** The class of its main element. */
  kind: string;
  body: string;
  script?: string | undefined;
}

const POLICY = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'";
const SCRIPT_POLICY = "; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'";

export const escaped = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Returns the file that an entry of vite.config.ts became. */
export function scriptOf(entry: string, bundle: Rollup.OutputBundle): string {
  const script = Object.values(bundle).find(({ name }) => name === entry);
  if (!script) throw new Error(`there is no script for ${entry}`);
  return script.fileName;
}

export function pageOf({ title, root, kind, body, script }: Page, bundle: Rollup.OutputBundle): string {
  const stylesheet = Object.keys(bundle).find((file) => file.endsWith(".css"));
  if (!stylesheet) throw new Error("there is no stylesheet");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}${script ? SCRIPT_POLICY : ""}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: coxeter-lattice</title>
<link rel="icon" href="${root}icon.svg">
<link rel="stylesheet" href="${root}${stylesheet}">
${script ? `<script type="module" src="${root}${script}"></script>` : ""}
<header id="top">
<a class="brand" href="${root}index.html"><img src="${root}icon.svg" alt="" width="22" height="22">coxeter-lattice</a>
<nav aria-label="Site">
<a href="${root}examples/index.html">Examples</a>
<a href="${root}index.html#data">Your data</a>
<a href="${root}index.html#get">Get it</a>
<a href="${root}docs/index.html">Docs</a>
</nav>
</header>
<main class="${kind}">${body}</main>
<footer><p><a href="${root}licences.txt">Licences</a></p></footer>
</html>
`;
}
