// Draws the sweep: each coordinate's fraction on a line, and below it each candidate's distance.
import { find, svg } from "../dom.js";
import { clamp, range } from "../numbers.js";
import type { Fraction, Sweep } from "./model.js";

/** These line the axis up with the middle of the slider's thumb. */
const LEFT = 28;
const RIGHT = 8;
const TOP = 48;
const RADIUS = 9;
const CHART_HEIGHT = 170;

/** A click this near to the middle of the winner's ring is meant for it. */
const RING_REACH = 16;

/** Returns the λ, in hundredths, of the candidate under a place in the figure. */
export function lambdaAt(figure: SVGSVGElement, { winner }: Sweep, x: number, y: number): number {
  const { cx, cy } = find(".ring", SVGCircleElement, figure);
  // Among crowded fractions, the ring is wider than its own candidate.
  const isOnRing = Math.hypot(x - cx.baseVal.value, y - cy.baseVal.value) <= RING_REACH;
  const λ = isOnRing ? (winner.from + winner.to) / 2 : (x - LEFT) / (figure.clientWidth - LEFT - RIGHT);
  // A candidate ends just before the next begins, so rounding up could pass it. The small addition undoes rounding error.
  return Math.floor(100 * λ + 1e-6) / 100;
}

/** Lifts each fraction to the lowest level on which it touches no earlier one. */
function levelsOf(fractions: Fraction[], x: (λ: number) => number): number[] {
  const ends: number[] = [];
  return fractions.map(({ at }) => {
    const free = ends.findIndex((end) => x(at) - end > 2 * RADIUS + 1);
    const level = free < 0 ? ends.length : free;
    ends[level] = x(at);
    return level;
  });
}

export function drawSweep(figure: SVGSVGElement, sweep: Sweep, λ: number, showSkips: boolean): void {
  const { fractions, candidates, winner, unsorted, m } = sweep;
  const width = figure.clientWidth;
  const x = (at: number): number => LEFT + at * (width - LEFT - RIGHT);
  const levels = levelsOf(fractions, x);
  const line = TOP + (Math.max(1, ...levels) + 1) * (2 * RADIUS + 2) + 8;
  const chartTop = line + 62;
  const bottom = chartTop + CHART_HEIGHT;
  const distances = candidates.map(({ squaredDistance }) => squaredDistance);
  const least = Math.min(...distances);
  const most = Math.max(...distances);
  const height = (distance: number): number =>
    bottom - 36 - ((distance - least) / (most - least || 1)) * (CHART_HEIGHT - 44);

  const count = fractions.length / m;
  const bucketWidth = x(1 / count) - x(0);
  const buckets = range(0, count - 1).flatMap((j) => [
    svg("rect", { class: "bucket", x: x(j / count) + 1, y: 24, width: bucketWidth - 2, height: bottom - 24, rx: 5 }),
    svg("text", { class: "middle", x: x((j + 0.5) / count), y: 40 }, bucketWidth > 70 ? `bucket ${j + 1}` : ""),
  ]);
  const capsules = unsorted
    .filter((run) => showSkips && run.length > 1)
    .map((run) => {
      const from = x(run[0]?.at ?? 0) - RADIUS - 3;
      const to = x(run.at(-1)?.at ?? 0) + RADIUS + 3;
      return svg("rect", { class: "unsorted", x: from, y: TOP, width: to - from, height: line - TOP - 2, rx: 12 });
    });
  const dots = fractions.map(({ index, at }, k) => {
    const cy = line - RADIUS - 6 - (levels[k] ?? 0) * (2 * RADIUS + 2);
    return svg(
      "g",
      { class: `fraction ${at <= λ ? "up" : ""}` },
      svg("circle", { cx: x(at), cy, r: RADIUS }),
      svg("text", { class: "middle", x: x(at), y: cy + 4 }, `${index + 1}`),
    );
  });
  const guides = fractions.map(({ at }) =>
    svg("line", { class: "guide", x1: x(at), x2: x(at), y1: line - 8, y2: bottom }),
  );
  const steps = candidates.map(({ from, to, squaredDistance, allowed }, k) => {
    // The first candidate is the last one again.
    const measured = candidates.at(k === 0 ? -1 : k)?.measured;
    const level = height(squaredDistance);
    const kind = `candidate ${allowed ? "allowed" : ""} ${showSkips && !measured ? "skipped" : ""}`;
    return svg(
      "g",
      { class: kind },
      svg("line", { x1: x(from), x2: x(to), y1: level, y2: level }),
      svg("circle", { cx: x((from + to) / 2), cy: level, r: 4 }),
      svg(
        "text",
        { class: "middle", x: x((from + to) / 2), y: level - 15 },
        x(to) - x(from) > 32 ? Math.sqrt(squaredDistance).toFixed(2) : "",
      ),
    );
  });
  const winnerX = x((winner.from + winner.to) / 2);
  const winnerY = height(winner.squaredDistance);

  figure.setAttribute("height", `${bottom + 2}`);
  figure.replaceChildren(
    svg("text", { x: LEFT, y: 14 }, "Fractional part of each coordinate"),
    ...buckets,
    ...capsules,
    ...guides,
    svg("line", { class: "axis", x1: x(0), x2: x(1), y1: line, y2: line }),
    svg("text", { x: x(0) + 6, y: line + 17 }, "+½"),
    svg("text", { class: "middle", x: x(0.5), y: line + 17 }, "0"),
    svg("text", { class: "end", x: x(1) - 6, y: line + 17 }, "−½"),
    svg(
      "text",
      { class: "middle", transform: `translate(14 ${(line + 20 + bottom) / 2}) rotate(-90)` },
      "Candidate's distance from y",
    ),
    svg("line", { class: "swept", x1: x(λ), x2: x(λ), y1: 24, y2: bottom }),
    ...dots,
    ...steps,
    svg("circle", { class: "ring", cx: winnerX, cy: winnerY, r: 10 }),
    svg("text", { class: "middle", x: clamp(winnerX, LEFT + 28, width - 36), y: winnerY + 26 }, "nearest"),
  );
}
