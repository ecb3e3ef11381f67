// The log-log chart of time against dimension.
import Plot from "uplot";
import type { Contender } from "../../../bench/contenders.js";
import { find, onResize } from "../dom.js";
import { formatDuration } from "../numbers.js";
import { CHART_SIZES, type Timing, timeOf } from "./cases.js";

const LINES: [contender: Contender, label: string, colour: string, width: number, dash?: number[]][] = [
  ["auto", "auto", "found", 3.5],
  ["baseline", "plain JavaScript", "given", 3.5],
  ["glue", "glue", "ink", 1.5],
  ["linear", "linear", "green", 1.5],
  ["loglinear", "loglinear", "green", 1.5, [6, 4]],
  ["an-linear", "an-linear", "purple", 1.5],
  ["an-loglinear", "an-loglinear", "purple", 1.5, [6, 4]],
  ["anstar-linear", "anstar-linear", "gold", 1.5],
  ["anstar-loglinear", "anstar-loglinear", "gold", 1.5, [6, 4]],
];

/** Reference lines for linear and quadratic growth. Their heights keep them clear of the measurements on most machines. */
const SLOPES = [
  { power: 1, nanoseconds: 0.6 },
  { power: 2, nanoseconds: 25 },
];
const LABEL_WIDTH = 96;
const LABEL_HEIGHT = 14;
const DIMENSIONS = CHART_SIZES.map((size) => size - 1);

/** A canvas cannot use CSS variables, so this looks up the theme's colour each time that the chart is drawn. */
const themed = (name: string) => (): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);

function drawSlopes(plot: Plot): void {
  const { ctx } = plot;
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = themed("muted")();
  ctx.lineWidth = devicePixelRatio;
  ctx.setLineDash([2 * devicePixelRatio, 4 * devicePixelRatio]);
  ctx.font = `${13 * devicePixelRatio}px system-ui`;
  for (const { power, nanoseconds } of SLOPES) {
    const positionAt = (n: number): [number, number] => [
      plot.valToPos(n, "x", true),
      plot.valToPos(nanoseconds * n ** power, "y", true),
    ];
    ctx.beginPath();
    ctx.moveTo(...positionAt(30));
    ctx.lineTo(...positionAt(1500));
    ctx.stroke();
    const [x, y] = positionAt(200);
    ctx.textAlign = power === 1 ? "left" : "right";
    ctx.fillText(`slope ${power}`, x, y + (power === 1 ? 16 : -6) * devicePixelRatio);
  }
  ctx.restore();
}

/** Names each line at its end. Names that would overlap spread out about their lines, with a leader to each. */
function drawLabels(plot: Plot): void {
  const ends = LINES.flatMap(([, label, colour], i) => {
    const times = Array.from(plot.data[i + 1] ?? []);
    const last = times.findLastIndex(Boolean);
    if (last < 0) return [];
    const x = plot.valToPos(DIMENSIONS[last] ?? 0, "x", true);
    const y = plot.valToPos(times[last] ?? 0, "y", true);
    return [{ label, colour, x, y, labelY: y }];
  }).sort((a, b) => a.y - b.y);
  for (let round = 0; round < 100; round++) {
    for (const [i, below] of ends.entries()) {
      const above = ends[i - 1];
      if (!above) continue;
      const push = Math.max(0, above.labelY + LABEL_HEIGHT * devicePixelRatio - below.labelY) / 2;
      above.labelY -= push;
      below.labelY += push;
    }
  }
  const { ctx } = plot;
  ctx.save();
  ctx.setLineDash([]);
  ctx.font = `${11 * devicePixelRatio}px system-ui`;
  ctx.textAlign = "left";
  ctx.textBaseline = "middle";
  ctx.lineWidth = devicePixelRatio / 2;
  for (const { label, colour, x, y, labelY } of ends) {
    ctx.strokeStyle = ctx.fillStyle = themed(colour)();
    ctx.stroke(new Path2D(`M${x + 2 * devicePixelRatio} ${y}L${x + 9 * devicePixelRatio} ${labelY}`));
    ctx.fillText(label, x + 11 * devicePixelRatio, labelY);
  }
  ctx.restore();
}

function axis(label: (value: number) => string, size: number): Plot.Axis {
  const isPowerOfTen = (value: number): boolean => Number.isInteger(Math.log10(value));
  const line = {
    stroke: themed("rule"),
    width: 1,
    filter: (_: Plot, splits: number[]) => splits.map((value) => (isPowerOfTen(value) ? value : null)),
  };
  return {
    size,
    stroke: themed("muted"),
    grid: line,
    ticks: line,
    filter: line.filter,
    values: (_, splits) => splits.map((value) => (value ? label(value) : "")),
  };
}

/** Draws the empty chart, and returns the function that fills it. */
export function makeChart(): (timings: Timing[]) => void {
  const container = find("#bench-chart", HTMLElement);
  const size = (): { width: number; height: number } => ({
    width: container.clientWidth,
    height: container.clientWidth < 600 ? 340 : 420,
  });
  const dataOf = (timings: Timing[]): Plot.AlignedData => [
    DIMENSIONS,
    ...LINES.map(([contender]) => CHART_SIZES.map((size) => timeOf(timings, "chart", size, contender) ?? null)),
  ];
  const series = LINES.map(
    ([, , colour, width, dash = []]): Plot.Series => ({
      stroke: themed(colour),
      width,
      dash,
      points: { show: false },
    }),
  );
  const options: Plot.Options = {
    ...size(),
    scales: {
      x: { time: false, distr: 3, range: [6, 5000] },
      y: { distr: 3, range: (_, __, most) => [10, Math.max(1e8, most ?? 0)] },
    },
    axes: [axis((n) => (n >= 1000 && container.clientWidth < 600 ? `${n}` : `n = ${n}`), 36), axis(formatDuration, 62)],
    series: [{}, ...series],
    cursor: { show: false },
    legend: { show: false },
    padding: [10, LABEL_WIDTH, 0, 0],
    hooks: { drawAxes: [drawSlopes], draw: [drawLabels] },
  };
  const plot = new Plot(options, dataOf([]), container);
  onResize(container, () => plot.setSize(size()));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
  return (timings) => plot.setData(dataOf(timings));
}
