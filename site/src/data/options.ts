// The form that says how to read a table, and what to make of it.
import { ADDITIONS, type Fields, TABLE_OPTIONS } from "../../../js/table/settings.js";
import { type Control, setText, textOf } from "../controls.js";
import { find, html, onShown } from "../dom.js";
import { keep, recall } from "../storage.js";
import type { Source } from "./source.js";

/** These speak of one table's lines and columns, and so go when it goes. */
const FOR_ONE_TABLE = [...TABLE_OPTIONS, "summary"];

export class OptionsForm {
  readonly #form = find("#data-table", HTMLFormElement);
  readonly #controls = [...this.#form.querySelectorAll<Control>("[name]")];
  readonly #defaults = this.#texts();

  constructor(readonly changed: () => void) {
    onShown(() => {
      const texts = recall<Record<string, string>>("options") ?? {};
      for (const control of this.#controls) setText(control, texts[control.name] ?? textOf(control));
    });
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", ({ target }) => {
      // The grid's boxes have no names. It reports their changes itself.
      if ((target as Control).name) this.#report();
    });
  }

  get charset(): string | undefined {
    return this.#field("charset").value.trim() || undefined;
  }

  get isSummary(): boolean {
    const { value, disabled } = this.#field("answer");
    return value === "summary" && !disabled;
  }

  /** Returns the options that apply, by the names that the command and the Worker have for them. */
  read(): Fields {
    const given = [...TABLE_OPTIONS, "guard"]
      .map((name) => this.#field(name))
      .filter((control) => textOf(control).trim() !== "" && !control.disabled);
    const fields = Object.fromEntries(given.map((control) => [control.name, textOf(control).trim()]));
    if (this.isSummary) return { ...fields, summary: this.#field("summary").value.trim() || "count" };
    const ticked = ADDITIONS.filter((name) => textOf(this.#field(name)) === "true" && !this.#field(name).disabled);
    return { ...fields, append: ticked.join() || undefined };
  }

  /** Turns off what does not apply to this kind of input, or to these cells. */
  suit(kind: Source["kind"], hasDistances: boolean): void {
    for (const control of this.#controls) control.disabled = kind === "npy";
    this.#field("charset").disabled ||= kind === "typed";
    this.#field("distance").disabled ||= !hasDistances;
    find("#data-additions", HTMLElement).hidden = this.isSummary;
    find("#data-statistics", HTMLElement).hidden = !this.isSummary;
  }

  /** Returns a twin of a setting's menu, to stand beside a refusal. */
  menuFor(name: "charset" | "decimal"): HTMLElement {
    const original = this.#field(name) as HTMLSelectElement;
    const choices = Array.from(original.options, ({ text, value }) => new Option(text, value));
    const twin = html("select", {}, ...choices) as HTMLSelectElement;
    twin.value = original.value;
    twin.addEventListener("input", () => {
      original.value = twin.value;
      this.#report();
    });
    return html("label", {}, original.labels[0]?.firstChild?.textContent ?? "", twin);
  }

  setColumns(list: string): void {
    this.#field("columns").value = list;
    this.#report();
  }

  reset(): void {
    for (const name of FOR_ONE_TABLE) setText(this.#field(name), this.#defaults[name] ?? "");
    keep("options", this.#texts());
  }

  #field(name: string): Control {
    return this.#form.elements.namedItem(name) as Control;
  }

  #texts(): Record<string, string> {
    return Object.fromEntries(this.#controls.map((control) => [control.name, textOf(control)]));
  }

  #report(): void {
    keep("options", this.#texts());
    this.changed();
  }
}
