// The form that says how to read a table, and which columns to add to it.
import type { Addition } from "../../../js/answer/job.js";
import { TABLE_OPTIONS, tableOptionsOf } from "../../../js/answer/settings.js";
import type { TableOptions } from "../../../js/text/options.js";
import { find, onShown } from "../dom.js";
import { keep, recall } from "./memory.js";
import type { Source } from "./source.js";

export class OptionsForm {
  readonly #form = find("#data-table", HTMLFormElement);
  readonly #boxes = [...this.#form.querySelectorAll<HTMLInputElement>("[name=append]")];

  constructor(changed: () => void) {
    onShown(() => {
      const [values, additions] = recall<[Record<string, string>, string[]]>("options") ?? [];
      for (const [name, value] of Object.entries(values ?? {})) this.#field(name).value = value;
      for (const box of additions ? this.#boxes : []) box.checked = additions?.includes(box.value) ?? false;
    });
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", () => {
      this.#keep();
      changed();
    });
  }

  get charset(): string | undefined {
    return this.#field("charset").value.trim() || undefined;
  }

  get additions(): Addition[] {
    return this.#boxes.filter(({ checked }) => checked).map(({ value }) => value as Addition);
  }

  /** Returns the options that apply, or throws a `LatticeError` for one that is wrong. */
  read(): TableOptions {
    const given = TABLE_OPTIONS.map((name) => this.#field(name)).filter(
      ({ value, disabled }) => value.trim() && !disabled,
    );
    return tableOptionsOf(Object.fromEntries(given.map(({ name, value }) => [name, value.trim()])));
  }

  /** Turns off what this kind of input ignores. */
  suit(kind: Source["kind"]): void {
    for (const field of [...TABLE_OPTIONS.map((name) => this.#field(name)), ...this.#boxes])
      field.disabled = kind === "npy";
    this.#field("charset").disabled = kind === "npy" || kind === "typed";
  }

  reset(): void {
    for (const name of TABLE_OPTIONS) this.#field(name).value = name === "comments" ? "true" : "";
    this.#keep();
  }

  #field(name: string): HTMLInputElement | HTMLSelectElement {
    return this.#form.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
  }

  #keep(): void {
    keep("options", [Object.fromEntries(TABLE_OPTIONS.map((name) => [name, this.#field(name).value])), this.additions]);
  }
}
