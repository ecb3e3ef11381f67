// The controls and the captions of the figure that explains the sweep.
import { nearestPoint } from "coxeter-lattice";
import { seeded } from "../../../bench/inputs.js";
import { nameOf } from "../../../js/src/decoder/names.js";
import { find, html, onDrag, onResize, onShown, setChoices } from "../dom.js";
import { divisorsOf, formatCount, formatList, formatNumber, range, sum } from "../numbers.js";
import { drawSweep, lambdaAt } from "./figure.js";
import { type Candidate, type Sweep, sampleSweep } from "./model.js";

const MAX_DIMENSION = 23;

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
  // This seed spaces the first example's fractions well, with the nearest candidate in the middle.
  const random = seeded(2753);
  let sweep: Sweep;

  const draw = (): void => {
    const λ = slider.valueAsNumber;
    const current = sweep.candidates.findLast(({ from }) => from <= λ) ?? sweep.winner;
    drawSweep(figure, sweep, λ, skips.checked);
    find("#how-table", HTMLElement).replaceChildren(...tableOf(sweep, current));
    find("#how-verdict", HTMLElement).textContent = verdictOf(current, sweep, λ);
    find("#how-skipped", HTMLElement).textContent = skips.checked ? skipsOf(sweep) : "";
  };
  const newExample = (crowded: boolean): void => {
    const n = Number(nMenu.value);
    const m = Number(mMenu.value);
    sweep = sampleSweep(n + 1, m, crowded, random);
    find("#how-name", HTMLElement).textContent = nameOf(n, m);
    find("#how-answer .call", HTMLElement).textContent =
      `nearestPoint(y, ${n}, ${m})  // the nearest candidate, less its mean`;
    find("#how-answer output", HTMLElement).textContent = `→ ${formatList(nearestPoint(sweep.y, n, m))}`;
    draw();
  };

  setChoices(nMenu, range(2, MAX_DIMENSION), 8);
  setChoices(mMenu, divisorsOf(9), 3);
  const followMenus = (): void => {
    const size = Number(nMenu.value) + 1;
    setChoices(mMenu, divisorsOf(size), mMenu.value);
    if (sweep?.y.length === size && sweep.m === Number(mMenu.value)) draw();
    else newExample(false);
  };
  for (const menu of [nMenu, mMenu]) menu.addEventListener("change", followMenus);
  find("#how-random", HTMLElement).addEventListener("click", () => newExample(false));
  find("#how-crowded", HTMLElement).addEventListener("click", () => newExample(true));
  for (const control of [slider, skips]) control.addEventListener("input", draw);
  onDrag(figure, (x) => {
    slider.valueAsNumber = lambdaAt(x, figure.clientWidth);
    draw();
  });
  onResize(figure, draw);
  onShown(followMenus);
}
