// One point, dragged over two lattices in the plane of vectors that sum to zero.
import { Lattice, nearestPoint } from "coxeter-lattice";
import { find, onDrag, svg } from "./dom.js";
import { clamp, listOf, range, sum, vectorOf } from "./numbers.js";

type Spot = [x: number, y: number];

const UNIT = 82;
const REACH_X = 236;
const REACH_Y = 151;
const KEY_STEP = 8;
const ACROSS = [1, -1, 0].map((v) => v / Math.SQRT2);
const DOWN = [-1, -1, 2].map((v) => v / Math.sqrt(6));
const ARROWS: Record<string, Spot> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const along = (axis: number[], vector: number[]): number => UNIT * sum(axis.map((v, i) => v * (vector[i] ?? 0)));
const toSpot = (vector: number[]): Spot => [along(ACROSS, vector), along(DOWN, vector)];

/** To two decimals, so that the call on show is exactly the one that is made. */
const toVector = ([x, y]: Spot): number[] =>
  ACROSS.map((v, i) => Number(((v * x + (DOWN[i] ?? 0) * y) / UNIT).toFixed(2)));

/** The corners of the Voronoi cell at the origin: a hexagon that faces the six shortest vectors. */
function cornersOf(lattice: Lattice): Spot[] {
  const [x, y] = toSpot(lattice.point([0, 1]));
  const radius = UNIT * Math.sqrt(lattice.minSquaredNorm / 3);
  return range(0, 5)
    .map((corner) => Math.atan2(y, x) + ((corner + 0.5) * Math.PI) / 3)
    .map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
}

const badge = (rank: number, spot: Spot): SVGElement =>
  svg(
    "g",
    { class: "rank", transform: `translate(${spot})` },
    svg("circle", { r: 12 }),
    svg("text", { class: "middle", y: 5 }, `${rank}`),
  );

/** Draws A_{2/m}, and returns the function that shows a point on it. */
function drawPlane(figure: HTMLElement, m: number): (spot: Spot, count: number) => void {
  const lattice = new Lattice(2, m);
  const corners = cornersOf(lattice);
  const hexagon = ([cx, cy]: Spot, kind: string): SVGElement =>
    svg("polygon", { class: kind, points: corners.map(([x, y]) => `${cx + x},${cy + y}`).join(" ") });
  const sites = range(-7, 7)
    .flatMap((a) => range(-7, 7).map((b) => toSpot(lattice.point([a, b]))))
    .filter(([x, y]) => Math.abs(x) < REACH_X + UNIT && Math.abs(y) < REACH_Y + UNIT);
  const moving = svg("g");
  // The grip is never replaced, or a touch on it would be lost.
  const grip = svg("circle", { class: "grip", r: 44 });
  grip.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  find("svg", SVGSVGElement, figure).append(
    ...sites.flatMap(([cx, cy]) => [hexagon([cx, cy], "cell"), svg("circle", { class: "site", cx, cy, r: 3 })]),
    moving,
    grip,
  );

  return (spot, count) => {
    const y = toVector(spot);
    const x = nearestPoint(y, 2, m);
    const [cx, cy] = spot;
    const site = toSpot(x);
    const near = count > 1 ? lattice.neighbors(y, { count }) : undefined;
    moving.replaceChildren(
      hexagon(site, "cell chosen"),
      svg("line", { class: "reach", x1: cx, y1: cy, x2: site[0], y2: site[1] }),
      svg("circle", { class: "site chosen", cx: site[0], cy: site[1], r: 7 }),
      ...(near ? range(1, count).map((rank) => badge(rank, toSpot([...vectorOf(near.points, rank - 1, count)]))) : []),
      svg("circle", { class: "handle", cx, cy, r: 9 }),
    );
    grip.setAttribute("transform", `translate(${spot})`);
    find(".call", HTMLElement, figure).textContent = near
      ? `new Lattice(2, ${m}).neighbors(${listOf(y)}, { count: ${count} })`
      : `nearestPoint(${listOf(y)}, 2, ${m})`;
    const output = find("output", HTMLElement, figure);
    const result = near ? `→ squaredDistances: ${listOf([...near.squaredDistances])}` : `→ ${listOf(x)}`;
    // A screen reader speaks at every write.
    if (output.textContent !== result) output.textContent = result;
  };
}

export function startDrag(): void {
  const a2 = find("#plane-a2", HTMLElement);
  const dual = find("#plane-a2-star", HTMLElement);
  const planes = [drawPlane(a2, 3), drawPlane(dual, 1)];
  const count = find("#drag-count", HTMLSelectElement);
  let spot: Spot = [0, 0];
  const moveTo = (x: number, y: number): void => {
    spot = [clamp(x, -REACH_X, REACH_X), clamp(y, -REACH_Y, REACH_Y)];
    for (const show of planes) show(spot, Number(count.value));
  };
  count.addEventListener("change", () => moveTo(...spot));
  for (const figure of [a2, dual].map((root) => find("svg", SVGSVGElement, root))) {
    onDrag(figure, moveTo);
    figure.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.metaKey) return;
      event.preventDefault();
      moveTo(spot[0] + KEY_STEP * arrow[0], spot[1] + KEY_STEP * arrow[1]);
    });
  }
  moveTo(80, -56);
}
