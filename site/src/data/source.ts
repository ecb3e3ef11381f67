// The visitor's text: typed, pasted, dropped or opened.
import { isNpy } from "../../../js/table/npy.js";
import { find, html, onShown, showMessage } from "../dom.js";
import { keep, recall } from "../storage.js";
import { previewOf } from "./preview.js";
import type { Refusal } from "./tasks.js";

/** A text area freezes the page on much more than this, so larger input is only previewed. */
const MAX_EDITABLE = 100_000;
const PREVIEW = 4000;
const MAX_BYTES = 2 ** 28;
const PASTED = "The pasted text";

/** A copy of a file's bytes, so that saving the file again changes nothing here. */
interface Held {
  name: string;
  content: Blob;
  start: Uint8Array;
  isPreview: boolean;
}

/** The visitor's text, a file with a character for each byte, or the name of input that was too large to keep. */
type Kept = { text: string } | { name: string; bytes: string } | { lost: string };

function heldOf(bytes: Uint8Array<ArrayBuffer>, name: string): Held {
  return {
    name,
    content: new Blob([bytes]),
    start: bytes.slice(0, MAX_EDITABLE),
    isPreview: bytes.length > MAX_EDITABLE || isNpy(bytes),
  };
}

/** A file is kept as its bytes, so that another charset can still be tried. */
function keptOf(text: string, held: Held | undefined): Kept {
  if (!held) return { text };
  if (held.content.size > MAX_EDITABLE) return { lost: held.name };
  return { name: held.name, bytes: Array.from(held.start, (byte) => String.fromCharCode(byte)).join("") };
}

export class Source {
  readonly #area = find("#data-text", HTMLTextAreaElement);
  /** An opened file or a long paste, until the text is edited. */
  #held: Held | undefined;
  #text = "";
  #isExample = true;
  /** Whether the input was not kept. The options are still its own. */
  #isLost = false;
  #charset: string | undefined;
  /** Counts the changes, so that a slow file does not replace later input. */
  #version = 0;

  /** @param replaced Is called before the visitor's input gives way to other input, to which its options do not apply. */
  constructor(
    charset: string | undefined,
    readonly changed: () => void,
    readonly replaced: () => void,
  ) {
    this.#charset = charset;
    const area = this.#area;
    const picker = find("#data-file", HTMLInputElement);
    area.addEventListener("beforeinput", ({ inputType, data }) => {
      if (this.#isExample && (inputType.startsWith("insertFrom") || (data?.length ?? 0) > 1)) area.value = "";
      else if (this.#isAllSelected && !area.readOnly) this.#replace();
    });
    area.addEventListener("input", () => {
      if (area.value === "") this.#replace();
      this.#set(area.value);
    });
    area.addEventListener("paste", (event) => this.#paste(event));
    picker.addEventListener("change", () => {
      this.#open(picker.files?.[0]);
      picker.value = "";
    });
    find("#data-open", HTMLElement).addEventListener("click", () => picker.click());
    find("#data-clear", HTMLElement).addEventListener("click", () => {
      this.#forgetOptions();
      this.#set("");
    });
    const section = find("#data", HTMLElement);
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      section.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        area.classList.toggle("dropping", type === "dragover");
        if (type === "drop") this.#open(event.dataTransfer.files[0]);
      });
    }

    this.#restore(recall<Kept>("input"));
    onShown(() => this.#show());
  }

  /** The input, unless it is blank. */
  get content(): Blob | undefined {
    return this.#held?.content ?? (this.#text.trim() ? new Blob([this.#text]) : undefined);
  }

  get kind(): "example" | "typed" | "file" | "npy" {
    if (this.#held && this.#held.name !== PASTED) return isNpy(this.#held.start) ? "npy" : "file";
    return this.#isExample ? "example" : "typed";
  }

  /** Shows an opened file again in another encoding. */
  setCharset(charset: string | undefined): void {
    if (charset === this.#charset) return;
    this.#charset = charset;
    if (this.#held) this.#set(this.#previewOf(this.#held), this.#held);
  }

  /** Shows a new example, unless the visitor has entered text of their own. */
  offerExample(text: string): void {
    if (!this.#isExample) return;
    this.#text = text;
    this.#show();
  }

  /** Shows a refusal under the input, or none. @param menu Offers the setting that would help. */
  showRefusal({ refusal, line, excerpt }: Partial<Refusal> = {}, menu?: HTMLElement): void {
    this.#area.ariaInvalid = `${refusal !== undefined}`;
    const parts: (Node | string)[] = refusal === undefined ? [] : [refusal];
    if (menu) parts.push(menu);
    if (excerpt) parts.push(html("code", {}, excerpt));
    const lines = this.#area.value.split("\n");
    if (line !== undefined && line < lines.length + Number(!this.#held?.isPreview)) {
      const button = html("button", { type: "button" }, `Go to line ${line}`);
      button.onclick = (): void => this.#select(lines, line);
      parts.push(button);
    }
    showMessage(find("#data-error", HTMLElement), ...parts);
  }

  #select(lines: string[], line: number): void {
    const area = this.#area;
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    area.scrollTo(0, (line - 0.5) * Number.parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2);
  }

  #show(): void {
    const area = this.#area;
    if (area.value !== this.#text) area.value = this.#text;
    area.readOnly = this.#held?.isPreview ?? false;
    area.classList.toggle("example", this.#isExample);
    find("#data-example", HTMLElement).hidden = !this.#isExample;
  }

  #note(...message: string[]): void {
    showMessage(find("#data-held", HTMLElement), ...message);
  }

  get #isAllSelected(): boolean {
    const { value, selectionStart, selectionEnd } = this.#area;
    return (value.slice(0, selectionStart) + value.slice(selectionEnd)).trim() === "";
  }

  #forgetOptions(): void {
    this.#charset = undefined;
    this.replaced();
  }

  /** Options that were set before there was any input are meant for what comes now. */
  #replace(): void {
    if (this.#isLost || (!this.#isExample && this.content)) this.#forgetOptions();
  }

  #restore(kept: Kept | undefined): void {
    if (!kept) return;
    if ("text" in kept) this.#take(kept.text);
    else if ("bytes" in kept) {
      const bytes = Uint8Array.from(kept.bytes, (byte) => byte.charCodeAt(0));
      const held = heldOf(bytes, kept.name);
      this.#take(this.#previewOf(held), held);
    } else {
      this.#take("");
      this.#isLost = true;
      this.#note(`${kept.lost} was not kept when you left the page. Open or paste it again.`);
    }
  }

  #take(text: string, held?: Held): void {
    this.#version++;
    this.#text = text;
    this.#held = held;
    this.#isLost = false;
    this.#isExample = false;
    this.#show();
    if (!held?.isPreview) this.#note(...(held ? [`This is ${held.name}, as it was when you opened it.`] : []));
    else if (isNpy(held.start)) this.#note(`${held.name} is a NumPy array. This is its header.`);
    else {
      const size = `${(held.content.size / 1e6).toFixed(1)} MB`;
      this.#note(`${held.name} (${size}) is too large to edit here. This is its start; all of it is decoded.`);
    }
  }

  #set(text: string, held?: Held): void {
    this.#take(text, held);
    if (!keep("input", keptOf(text, held))) keep("input", { lost: held?.name ?? "Your text" });
    this.changed();
  }

  #previewOf({ start, name, isPreview }: Held): string {
    // After its first bytes, a .npy file has a line of text that describes it.
    if (isNpy(start)) return /\{.*\}/.exec(String.fromCharCode(...start.subarray(0, 300)))?.[0] ?? "";
    return previewOf(start, name === PASTED ? undefined : this.#charset, isPreview ? PREVIEW : start.length);
  }

  /** A short paste into the visitor's own text is left to the browser, so that it can be undone. */
  #paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text") ?? "";
    const { value, selectionStart, selectionEnd, readOnly } = this.#area;
    if (text === "" || (text.length <= MAX_EDITABLE && !this.#isExample && !readOnly)) return;
    event.preventDefault();
    if (readOnly && !this.#isAllSelected) {
      this.#note(`${this.#held?.name} cannot be edited here, so nothing was pasted. To replace it, press Clear first.`);
      return;
    }
    const replacesAll = this.#isExample || this.#isAllSelected;
    if (replacesAll) this.#replace();
    const whole = replacesAll ? text : value.slice(0, selectionStart) + text + value.slice(selectionEnd);
    if (whole.length <= MAX_EDITABLE) this.#set(whole);
    else this.#load(new Blob([whole]), PASTED);
  }

  #open(file: File | undefined): void {
    if (file) this.#load(file, file.name);
  }

  async #load(original: Blob, name: string): Promise<void> {
    if (original.size > MAX_BYTES) return this.showRefusal({ refusal: `${name} was not opened: the limit is 256 MiB` });
    const version = ++this.#version;
    const bytes = await original.arrayBuffer().catch(() => undefined);
    if (version !== this.#version) return;
    if (!bytes) return this.showRefusal({ refusal: `${name} could not be read` });
    if (name !== PASTED) this.#replace();
    const held = heldOf(new Uint8Array(bytes), name);
    this.#set(this.#previewOf(held), held);
  }
}
