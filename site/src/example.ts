// The script of every example's page. It runs the example, says so if that fails, and keeps its settings in the address.
import { followAddress, putInAddress } from "./address.js";
import { type Control, setText, textOf } from "./controls.js";
import { find, html, showMessage } from "./dom.js";
import { startSnippets } from "./snippets.js";

/** This is done here, so that an example's own source stays short. */
function keepSettings(): void {
  const example = find("#example", HTMLElement);
  const controls = example.querySelectorAll<Control>("input:not([type=file]), select, textarea");
  const defaults = new Map(Array.from(controls, (control) => [control, textOf(control)]));
  let isRestoring = false;
  followAddress((query) => {
    isRestoring = true;
    for (const [control, usual] of defaults) {
      const text = query.get(control.name) ?? usual;
      if (text === textOf(control)) continue;
      setText(control, text);
      control.dispatchEvent(new Event("input", { bubbles: true }));
    }
    isRestoring = false;
  });

  function save(): void {
    if (isRestoring) return;
    const settings: Record<string, string | undefined> = {};
    for (const [control, usual] of defaults) {
      const text = textOf(control);
      settings[control.name] = text === usual ? undefined : text;
    }
    putInAddress(settings);
  }
  // An example may also set a control itself, at a click.
  for (const type of ["input", "click"]) example.addEventListener(type, save);
}

function showFailure({ message }: Error): void {
  // A browser remembers a module that failed until the page is loaded again.
  const retry = html("button", { type: "button" }, "Try again");
  retry.addEventListener("click", () => location.reload());
  showMessage(find("#failure", HTMLElement), html("p", {}, `This example cannot run: ${message}`), retry);
}

startSnippets();
import(/* @vite-ignore */ new URL("main.js", location.href).href).then(keepSettings, showFailure);
