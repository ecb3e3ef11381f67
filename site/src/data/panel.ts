// The panel in which visitors decode their own vectors.
import { uniform } from "../../../bench/inputs.js";
import { Background } from "../background.js";
import { download, find, onShown, showMessage } from "../dom.js";
import { formatCount, range, vectorOf } from "../numbers.js";
import { OptionsForm } from "./options.js";
import { showResults } from "./results.js";
import { SettingsForm } from "./settings.js";
import { Source } from "./source.js";
import type { Job, Refusal, Results } from "./tasks.js";

const MAX_LABELS_NAMED = 12;
const TYPING_PAUSE_MS = 250;
const EXAMPLE_ROWS = 4;
const MAX_EXAMPLE_WIDTH = 2000;
const EXTENSIONS: Record<string, string> = { "text/csv": "csv", "text/tab-separated-values": "tsv" };

function exampleOf(width: number): string {
  if (width > MAX_EXAMPLE_WIDTH) return "";
  const values = uniform(EXAMPLE_ROWS * width, 3);
  const row = (v: number): string =>
    Array.from(vectorOf(values, v, EXAMPLE_ROWS), (y) => y.toFixed(2).padStart(5)).join(", ");
  return range(0, EXAMPLE_ROWS - 1)
    .map(row)
    .join("\n");
}

function summaryOf({ lines, skipped }: Results): string {
  return `${formatCount(lines.length, "vector")} decoded${skipped > 0 ? `; ${formatCount(skipped, "line")} skipped` : ""}.`;
}

/** Says what was taken for a header and for labels. */
function readingOf({ header, labels, notice }: Results): string[] {
  const named = labels
    .slice(0, MAX_LABELS_NAMED)
    .map(({ column, name }) => (name ? `${column} (${name.slice(0, 30)})` : `${column}`));
  const list = named.join(", ") + (labels.length > named.length ? ", …" : "");
  return [
    header !== undefined && `Line ${header} is the header. `,
    labels.length > 0 && `Carried through as labels: ${labels.length > 1 ? "columns" : "column"} ${list}. `,
    notice !== undefined && `Note: ${notice}.`,
  ].filter((part) => part !== false);
}

export function startData(): void {
  const status = find("#data-status", HTMLElement);
  const save = find("#data-download", HTMLButtonElement);
  const decoder = new Background();
  const writer = new Background();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function show(outcome: Results | Refusal | undefined): void {
    const results = outcome && "points" in outcome ? outcome : undefined;
    source.showRefusal(outcome && "refusal" in outcome ? outcome : undefined);
    showResults(results);
    status.textContent = results ? summaryOf(results) : "";
    showMessage(find("#data-reading", HTMLElement), ...(results ? readingOf(results) : []));
    save.disabled = !results || (!results.isNpy && options.additions.length === 0);
  }
  const fail = ({ message }: Error): void => show({ refusal: message });

  /** Returns what the form says now. If that is nothing to decode, it clears the results. */
  function jobOf(): Job | undefined {
    const settings = settingsForm.read();
    if (settings) {
      const width = settings.n + (settings.coordinates === "embedded" ? 1 : 0);
      find("#data-label", HTMLElement).textContent = `Vectors, ${formatCount(width, "number")} each`;
      source.offerExample(exampleOf(width));
    }
    const { content } = source;
    try {
      if (settings && content) return { content, settings, options: options.read(), additions: options.additions };
      show(undefined);
    } catch (error) {
      fail(error as Error);
    }
    return undefined;
  }

  function decode(): void {
    options.suit(source.kind);
    save.textContent = source.kind === "npy" ? "Download .npy" : "Download the table";
    const job = jobOf();
    if (!job) return;
    status.textContent = "Decoding…";
    decoder.run("decodeFile", job).then(show, fail);
  }

  function decodeSoon(): void {
    decoder.stop();
    clearTimeout(timer);
    options.suit(source.kind);
    // A download reads the form itself, so it need not wait.
    save.disabled = false;
    timer = setTimeout(decode, TYPING_PAUSE_MS);
  }

  const settingsForm = new SettingsForm(decodeSoon);
  const options = new OptionsForm(() => {
    source.setCharset(options.charset);
    decodeSoon();
  });
  const source = new Source(decodeSoon, () => {
    options.reset();
    source.setCharset(undefined);
  });
  source.setCharset(options.charset);
  onShown(decode);
  save.addEventListener("click", () => {
    const job = jobOf();
    if (!job) return;
    writer.run("answerFile", job).then((file) => {
      if (file instanceof Blob) download(`nearest-points.${EXTENSIONS[file.type] ?? "npy"}`, file);
      else show(file);
    }, fail);
  });
}
