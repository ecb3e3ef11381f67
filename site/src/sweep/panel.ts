// The controls and the captions of the figure that explains the sweep.
import { nearestPoint } from "coxeter-lattice";
import { seeded } from "../../../bench/inputs.js";
import { nameOf } from "../../../js/src/decoder/names.js";
import { followAddress, putInAddress } from "../address.js";
import { find, html, onDrag, onResize, setChoices } from "../dom.js";
import { divisorsOf, formatCount, formatList, formatNumber, range, sum } from "../numbers.js";
import { drawSweep, lambdaAt } from "./figure.js";
import { type Candidate, type Sweep, sampleSweep } from "./model.js";

const MAX_DIMENSION = 23;
/** This seed spaces the first example's fractions well, with the nearest candidate in the middle. */
const FIRST_SEED = 2753;

function verdictOf({ integers, allowed, squaredDistance }: Candidate, { m, winner }: Sweep, λ: number): string {
  const total = `At λ = ${λ.toFixed(2)} these add up to ${sum(integers)}`;
  if (!allowed) return `${total}, which is not a multiple of ${m}: not in the lattice.`;
  const rank = squaredDistance < winner.squaredDistance + 1e-9 ? "the nearest" : "but not the nearest";
  return `${total}, a multiple of ${m}: a lattice point at distance ${formatNumber(Math.sqrt(squaredDistance))}, ${rank}.`;
}

function tableOf({ y }: Sweep, { integers }: Candidate): HTMLElement[] {
  const row = (name: string, cells: HTMLElement[]): HTMLElement =>
    html("tr", {}, html("th", { scope: "row" }, name), ...cells);
  const rounded = integers.map((u, i) => html("td", { class: u > Math.round(y[i] ?? 0) ? "up" : "" }, `${u}`));
  return [
    html(
      "thead",
      {},
      row(
        "coordinate",
        y.map((_, i) => html("td", { class: "note" }, `${i + 1}`)),
      ),
    ),
    html(
      "tbody",
      {},
      row(
        "y",
        y.map((value) => html("td", {}, value.toFixed(2))),
      ),
      row("round(y + λ)", rounded),
    ),
  ];
}

function skipsOf({ candidates, y, unsorted }: Sweep): string {
  const all = candidates.slice(1);
  const measured = all.filter((candidate) => candidate.measured).length;
  const allowed = all.filter((candidate) => candidate.allowed).length;
  const inside =
    allowed > measured ? `, passing over ${allowed - measured} that m allows in the middle of a bucket` : "";
  const groups = unsorted.some(({ length }) => length > 1)
    ? " It never orders the fractions within a green group."
    : "";
  return `Here it measures ${measured} of ${formatCount(y.length, "candidate")}${inside}.${groups}`;
}

export function startSweep(): void {
  const nMenu = find("#how-n", HTMLSelectElement);
  const mMenu = find("#how-m", HTMLSelectElement);
  const figure = find("#how-figure", SVGSVGElement);
  const slider = find("#how-lambda", HTMLInputElement);
  const skips = find("#how-skip", HTMLInputElement);
  let seed = FIRST_SEED;
  let isCrowded = false;
  let sweep: Sweep;

  const draw = (): void => {
    const λ = slider.valueAsNumber;
    const current = sweep.candidates.findLast(({ from }) => from <= λ) ?? sweep.winner;
    drawSweep(figure, sweep, λ, skips.checked);
    find("#how-table", HTMLElement).replaceChildren(...tableOf(sweep, current));
    find("#how-verdict", HTMLElement).textContent = verdictOf(current, sweep, λ);
    find("#how-skipped", HTMLElement).textContent = skips.checked ? skipsOf(sweep) : "";
  };
  const showExample = (): void => {
    const n = Number(nMenu.value);
    const m = Number(mMenu.value);
    sweep = sampleSweep(n + 1, m, isCrowded, seeded(seed));
    find("#how-name", HTMLElement).textContent = nameOf(n, m);
    find("#how-answer .call", HTMLElement).textContent =
      `nearestPoint(y, ${n}, ${m})  // the nearest candidate, less its mean`;
    find("#how-answer output", HTMLElement).textContent = `→ ${formatList(nearestPoint(sweep.y, n, m))}`;
    draw();
  };

  const save = (): void => {
    const settings = {
      "how-n": nMenu.value,
      "how-m": mMenu.value,
      seed: `${seed}`,
      crowded: isCrowded ? "true" : undefined,
      lambda: slider.value,
      skips: skips.checked ? "true" : undefined,
    };
    putInAddress(settings, "how");
  };
  const redraw = (): void => {
    draw();
    save();
  };
  const newExample = (crowded: boolean): void => {
    setChoices(mMenu, divisorsOf(Number(nMenu.value) + 1), mMenu.value);
    seed++;
    isCrowded = crowded;
    showExample();
    save();
  };

  for (const menu of [nMenu, mMenu]) menu.addEventListener("change", () => newExample(false));
  find("#how-random", HTMLElement).addEventListener("click", () => newExample(false));
  find("#how-crowded", HTMLElement).addEventListener("click", () => newExample(true));
  for (const control of [slider, skips]) control.addEventListener("input", redraw);
  onDrag(figure, (x, y) => {
    slider.valueAsNumber = lambdaAt(figure, sweep, x, y);
    redraw();
  });
  onResize(figure, draw);
  followAddress((query) => {
    setChoices(nMenu, range(2, MAX_DIMENSION), query.get("how-n") ?? 8);
    setChoices(mMenu, divisorsOf(Number(nMenu.value) + 1), query.get("how-m") ?? 3);
    seed = Math.trunc(Number(query.get("seed"))) % 2 ** 31 || FIRST_SEED;
    isCrowded = query.get("crowded") === "true";
    slider.value = query.get("lambda") ?? slider.defaultValue;
    skips.checked = query.get("skips") === "true";
    showExample();
  });
}
