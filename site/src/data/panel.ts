import { uniform } from "../../../bench/inputs.js";
import { Background, type JobError } from "../background.js";
import { download, find } from "../dom.js";
import { counted, range, vectorOf } from "../numbers.js";
import type { Results } from "./jobs.js";
import { showResults } from "./results.js";
import { type Settings, watchSettings } from "./settings.js";
import { Source } from "./source.js";

const TYPING_PAUSE_MS = 150;
const [EXAMPLE_ROWS, MAX_EXAMPLE_WIDTH] = [4, 2000];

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
  return `${counted(lines.length, "vector")} decoded${skipped > 0 ? `; ${counted(skipped, "line")} skipped as a title, header or comment` : ""}.`;
}

export function startData(): void {
  const [status, save] = [find("#data-status", HTMLElement), find("#data-download", HTMLButtonElement)];
  const background = new Background();
  let settings: Settings;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const fail = (error: JobError): void => {
    show(undefined);
    source.complain(error.message, error.line);
  };
  const show = (results: Results | undefined): void => {
    source.complain();
    showResults(results);
    status.textContent = results ? summaryOf(results) : "";
    save.disabled = !results;
    save.onclick = (): void => {
      if (results) background.run("writeCsv", results).then((csv) => download("nearest-points.csv", csv), fail);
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
      background.run("decodeFile", content, settings).then(show, fail);
    }, TYPING_PAUSE_MS);
  };

  const source = new Source(decodeSoon);
  watchSettings((chosen) => {
    settings = chosen;
    const width = chosen.n + (chosen.coordinates === "embedded" ? 1 : 0);
    find("#data-label", HTMLElement).textContent = `Vectors, ${counted(width, "number")} each`;
    source.offerExample(exampleOf(width));
    decodeSoon();
  });
}
