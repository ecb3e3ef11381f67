// The visitor's text: typed, pasted, dropped or opened.
import { decodeText } from "../../../js/text/encoding.js";
import { Notices } from "../../../js/text/notices.js";
import { isNpy } from "../../../js/text/npy.js";
import { find, html, showMessage } from "../dom.js";

/** A text area freezes the page on much more than this, so larger input is kept as a Blob and only previewed. */
const MAX_EDITABLE = 100_000;
const PREVIEW = 4000;

export class Source {
  readonly #area = find("#data-text", HTMLTextAreaElement);
  /** Input that is too large to edit, or is binary. */
  #file: Blob | undefined;
  /** An opened file and its first bytes. They are kept until the text is edited, so that another charset can be tried. */
  #opened: { file: File; start: Uint8Array } | undefined;
  #charset: string | undefined;
  #isExample = true;

  constructor(readonly changed: () => void) {
    const area = this.#area;
    const picker = find("#data-file", HTMLInputElement);
    area.addEventListener("input", () => {
      this.#isExample = false;
      this.#opened = undefined;
      changed();
    });
    area.addEventListener("paste", (event) => this.#paste(event));
    picker.addEventListener("change", () => {
      this.#open(picker.files?.[0]);
      picker.value = "";
    });
    find("#data-open", HTMLElement).addEventListener("click", () => picker.click());
    find("#data-clear", HTMLElement).addEventListener("click", () => this.#load(new Blob(), ""));

    const section = find("#data", HTMLElement);
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      section.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        area.classList.toggle("dropping", type === "dragover");
        if (type === "drop") this.#open(event.dataTransfer.files[0]);
      });
    }
  }

  /** The input, unless it is blank. */
  get content(): Blob | undefined {
    return this.#file ?? this.#opened?.file ?? (this.#area.value.trim() ? new Blob([this.#area.value]) : undefined);
  }

  /** Whether the input is a text file's own bytes, to which a charset applies. */
  get isFile(): boolean {
    return this.#opened !== undefined;
  }

  /** Shows an opened file again in another encoding. */
  setCharset(charset: string | undefined): void {
    if (charset === this.#charset) return;
    this.#charset = charset;
    if (this.#opened) this.#area.value = this.#textOf(this.#opened.start);
  }

  #textOf(bytes: Uint8Array): string {
    try {
      return decodeText(bytes, this.isFile ? this.#charset : undefined, new Notices());
    } catch {
      // The charset is unknown. Decoding the whole file reports that.
      return decodeText(bytes, undefined, new Notices());
    }
  }

  /** Shows a new example, unless the visitor has entered text of their own. */
  offerExample(text: string): void {
    if (this.#isExample) this.#area.value = text;
  }

  /** Shows an error at the input, or none. */
  showError(message?: string, line?: number): void {
    const area = this.#area;
    area.ariaInvalid = `${message !== undefined}`;
    const lines = area.value.split("\n");
    const wrong =
      line !== undefined && line < lines.length + (this.#file ? 0 : 1)
        ? [html("code", {}, lines[line - 1]?.slice(0, 160) ?? "")]
        : [];
    showMessage(find("#data-error", HTMLElement), ...(message ? [message, ...wrong] : []));
  }

  #paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text") ?? "";
    if (text.length <= MAX_EDITABLE && !this.#file) return;
    event.preventDefault();
    const { value, selectionStart, selectionEnd } = this.#area;
    const kept = !this.#file && !this.#isExample;
    this.#load(
      new Blob(kept ? [value.slice(0, selectionStart), text, value.slice(selectionEnd)] : [text]),
      "The pasted text",
    );
  }

  #open(file: File | undefined): void {
    if (file) this.#load(file, file.name);
  }

  async #load(content: Blob, name: string): Promise<void> {
    const large = content.size > MAX_EDITABLE;
    let start: Uint8Array;
    try {
      start = new Uint8Array(await content.slice(0, large ? PREVIEW : undefined).arrayBuffer());
    } catch {
      return this.showError(`${name} could not be read`);
    }
    const binary = isNpy(start);
    this.#opened = content instanceof File && !binary ? { file: content, start } : undefined;
    // After its first bytes, a .npy file has a line of text that describes it.
    this.#area.value = binary
      ? (/\{.*\}/.exec(String.fromCharCode(...start.subarray(0, 300)))?.[0] ?? "")
      : this.#textOf(start);
    this.#area.readOnly = large || binary;
    this.#file = large || binary ? content : undefined;
    this.#isExample = false;
    const note = binary
      ? `${name} is a NumPy array. This is its header.`
      : `${name} (${(content.size / 1e6).toFixed(1)} MB) is too large to edit here. This is its start; all of it is decoded.`;
    showMessage(find("#data-held", HTMLElement), ...(this.#file ? [note] : []));
    this.changed();
  }
}
