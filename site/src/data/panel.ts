// The panel in which visitors decode their own vectors.
import { uniform } from "../../../bench/inputs.js";
import { decoderOf } from "../../../js/table/settings.js";
import { followAddress } from "../address.js";
import { Background } from "../background.js";
import { download, find, showMessage } from "../dom.js";
import { formatCount, range, vectorOf } from "../numbers.js";
import { BinsFigure } from "./bins-figure.js";
import type { Results } from "./decoded.js";
import { Grid } from "./grid.js";
import { OptionsForm } from "./options.js";
import { showResults } from "./results.js";
import { SettingsForm } from "./settings.js";
import { Source } from "./source.js";
import type { Reading, Refusal, Request } from "./tasks.js";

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

function statusOf({ lines, skipped }: Results): string {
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

function showText(selector: string, text: string | undefined): void {
  showMessage(find(selector, HTMLElement), ...(text ? [text] : []));
}

/** Whether a table was refused for how many of its columns are ticked. */
function isMisticked({ outcome, firstRows }: Reading, { fields }: Request, width: number): boolean {
  if (!("refusal" in outcome) || fields.columns === undefined || !firstRows?.showsCoordinates) return false;
  return outcome.setting === "columns" && firstRows.coordinates.length !== width;
}

export function startData(): void {
  const status = find("#data-status", HTMLElement);
  const save = find("#data-download", HTMLButtonElement);
  const binsFigure = new BinsFigure();
  const decoder = new Background();
  const writer = new Background();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let width = 0;
  let hasDistances = true;

  const lacksAdditions = (): boolean => source.kind !== "npy" && !options.isSummary && !options.read().append;

  function showRefusal(refusal: Refusal | undefined): void {
    const setting = refusal?.setting;
    source.showRefusal(refusal, setting === "charset" || setting === "decimal" ? options.menuFor(setting) : undefined);
  }

  /** @param aboutTicks A message for below the grid. Above it, the message would move the boxes between two clicks. */
  function show(outcome: Results | Refusal | undefined, summary?: string, aboutTicks?: string): void {
    const results = outcome && "points" in outcome ? outcome : undefined;
    showRefusal(outcome && "refusal" in outcome ? outcome : undefined);
    showResults(results);
    binsFigure.show(results?.bins);
    showText("#data-ticks", aboutTicks);
    showText("#data-summary", summary);
    showText("#data-reading", results && readingOf(results).join(""));
    status.textContent = results ? statusOf(results) : "";
    save.disabled = !results || lacksAdditions();
  }

  function showReading(reading: Reading, request: Request): void {
    grid.show(reading.firstRows, width);
    if (isMisticked(reading, request, width)) show(undefined, undefined, (reading.outcome as Refusal).refusal);
    else show(reading.outcome, reading.summary);
  }
  const fail = ({ message }: Error): void => show({ refusal: message });
  // The results still hold, so the button stays ready for another try.
  const failToSave = ({ message }: Error): void => showRefusal({ refusal: message });

  /** Returns what the forms say now, if that is something to decode, and makes them agree with each other. */
  function readForms(): Request | undefined {
    const settings = settingsForm.read();
    if (settings) {
      const { shape, radii } = decoderOf(settings);
      width = shape.width;
      hasDistances = !radii;
      find("#data-label", HTMLElement).textContent = `Vectors, ${formatCount(width, "number")} each`;
      source.offerExample(exampleOf(width));
    }
    options.suit(source.kind, hasDistances);
    find("#data-no-additions", HTMLElement).hidden = !lacksAdditions();
    if (source.kind === "npy") save.textContent = "Download .npy";
    else save.textContent = options.isSummary ? "Download the summary" : "Download the table";
    const { content } = source;
    return settings && content && { content, fields: { ...settings, ...options.read() } };
  }

  function stopDecoding(): void {
    decoder.stop();
    clearTimeout(timer);
  }

  function decode(): void {
    stopDecoding();
    const request = readForms();
    if (!source.content) grid.show(undefined, width);
    if (!request) {
      show(undefined);
      return;
    }
    status.textContent = "Decoding…";
    decoder.run("decodeFile", request).then((reading) => showReading(reading, request), fail);
  }

  function decodeSoon(): void {
    stopDecoding();
    options.suit(source.kind, hasDistances);
    // A download reads the forms itself, so it need not wait.
    save.disabled = lacksAdditions();
    timer = setTimeout(decode, TYPING_PAUSE_MS);
  }

  const settingsForm = new SettingsForm(decodeSoon);
  const options = new OptionsForm(() => {
    source.setCharset(options.charset);
    decodeSoon();
  });
  const source = new Source(options.charset, decodeSoon, () => options.reset());
  const grid = new Grid((list) => {
    options.setColumns(list);
    if (list !== "") return;
    // With no list, the reader would guess again, and tick what the visitor has just unticked.
    stopDecoding();
    show(undefined, undefined, "No column is ticked.");
  });
  followAddress(decode);
  save.addEventListener("click", () => {
    const request = readForms();
    if (!request || lacksAdditions()) return;
    const name = options.isSummary ? "summary" : "nearest-points";
    writer.run("answerFile", request).then((file) => {
      if (!(file instanceof Blob)) return show(file);
      showRefusal(undefined);
      download(`${name}.${EXTENSIONS[file.type] ?? "npy"}`, file);
    }, failToSave);
  });
}
