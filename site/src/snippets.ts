// Code that visitors copy.
import { find, html } from "./dom.js";

const FEEDBACK_MS = 2000;

/** Returns what to tell the visitor. A page that is not secure has no clipboard. */
async function copy(code: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    return "Copied";
  } catch {
    getSelection()?.selectAllChildren(code);
    return "Selected";
  }
}

export function startSnippets(): void {
  for (const snippet of document.querySelectorAll(".snippet")) {
    // The site's host and path are known only when the page is open.
    for (const link of snippet.querySelectorAll("a")) link.textContent = link.href;
    const button = html("button", { type: "button", "aria-live": "polite" }, "Copy");
    button.addEventListener("click", async () => {
      button.textContent = await copy(find("code", HTMLElement, snippet));
      setTimeout(() => button.replaceChildren("Copy"), FEEDBACK_MS);
    });
    snippet.prepend(button);
  }
}
