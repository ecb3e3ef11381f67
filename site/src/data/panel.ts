// The panel in which visitors decode their own vectors.
import { uniform } from "../../../bench/inputs.js";
import type { TableOptions } from "../../../js/text/options.js";
import { Background, type TaskError } from "../background.js";
import { download, find, showMessage } from "../dom.js";
import { formatCount, range, vectorOf } from "../numbers.js";
import { showResults } from "./results.js";
import { type Settings, watchSettings } from "./settings.js";
import { Source } from "./source.js";
import type { Results } from "./tasks.js";

const MAX_LABELS_NAMED = 12;
const TYPING_PAUSE_MS = 150;
const EXAMPLE_ROWS = 4;
const MAX_EXAMPLE_WIDTH = 2000;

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
function readingOf({ header, numbered, labels, notice }: Results): string[] {
  const named = labels
    .slice(0, MAX_LABELS_NAMED)
    .map(({ column, name }) => (name ? `${column} (${name.slice(0, 30)})` : `${column}`));
  const list = named.join(", ") + (labels.length > named.length ? ", …" : "");
  return [
    header !== undefined && `Line ${header} is the header. `,
    numbered && "Column 1 holds row numbers, and is left out. ",
    labels.length > 0 && `Carried through as labels: ${labels.length > 1 ? "columns" : "column"} ${list}. `,
    notice !== undefined && `Note: ${notice}.`,
  ].filter((part) => part !== false);
}

function tableOptionsOf(form: HTMLFormElement): TableOptions {
  const fields = new FormData(form);
  const field = (name: string): string | undefined => `${fields.get(name)}`.trim() || undefined;
  return {
    columns: field("columns"),
    header: field("header") === undefined ? undefined : field("header") === "true",
    skip: Math.max(0, Math.floor(Number(field("skip") ?? 0))),
    comments: field("comments") === "true",
    charset: field("charset"),
  };
}

export function startData(): void {
  const status = find("#data-status", HTMLElement);
  const save = find("#data-download", HTMLButtonElement);
  const form = find("#data-table", HTMLFormElement);
  const background = new Background();
  let settings: Settings;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const fail = (error: TaskError): void => {
    show(undefined);
    source.showError(error.message, error.line);
  };
  const show = (results: Results | undefined): void => {
    source.showError();
    showResults(results);
    status.textContent = results ? summaryOf(results) : "";
    showMessage(find("#data-reading", HTMLElement), ...(results ? readingOf(results) : []));
    save.disabled = !results;
    const type = results?.shape ? "npy" : "csv";
    save.textContent = `Download ${results?.shape ? ".npy" : "CSV"}`;
    save.onclick = (): void => {
      if (results) background.run("writeFile", results).then((file) => download(`nearest-points.${type}`, file), fail);
    };
  };
  const decodeSoon = (): void => {
    background.stop();
    clearTimeout(timer);
    save.disabled = true;
    timer = setTimeout(() => {
      const { content } = source;
      if (!content) return show(undefined);
      status.textContent = "Decoding…";
      const options = tableOptionsOf(form);
      if (!source.isFile) options.charset = undefined;
      background.run("decodeFile", content, settings, options).then(show, fail);
    }, TYPING_PAUSE_MS);
  };

  const source = new Source(decodeSoon);
  form.addEventListener("input", () => {
    source.setCharset(tableOptionsOf(form).charset);
    decodeSoon();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  watchSettings((chosen) => {
    settings = chosen;
    const width = chosen.n + (chosen.coordinates === "embedded" ? 1 : 0);
    find("#data-label", HTMLElement).textContent = `Vectors, ${formatCount(width, "number")} each`;
    source.offerExample(exampleOf(width));
    decodeSoon();
  });
}
