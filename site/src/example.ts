// The script of every example's page. It runs the example, and says so if that fails.
import { find, html, showMessage } from "./dom.js";
import { startSnippets } from "./snippets.js";

startSnippets();
import(/* @vite-ignore */ new URL("main.js", location.href).href).catch(({ message }: Error) => {
  // A browser remembers a module that failed until the page is loaded again.
  const retry = html("button", { type: "button" }, "Try again");
  retry.addEventListener("click", () => location.reload());
  showMessage(find("#failure", HTMLElement), html("p", {}, `This example cannot run: ${message}`), retry);
});
