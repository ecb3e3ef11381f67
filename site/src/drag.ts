// One point, dragged over two lattices in the plane of vectors that sum to zero.
import { Lattice, nearestPoint } from "coxeter-lattice";
import { followAddress, putInAddress } from "./address.js";
import { setText } from "./controls.js";
import { find, onDrag, svg } from "./dom.js";
import { clamp, formatList, range, sum, vectorOf } from "./numbers.js";

type Pixel = [x: number, y: number];

const PIXELS_PER_UNIT = 82;
const HALF_WIDTH = 250;
const HALF_HEIGHT = 165;
/** For each choice of the menu, how far from the handle it can draw. The handle stays that far inside the frame. */
const REACHES: Record<string, number> = { 1: 78, 3: 134, 7: 200, 12: 226, simplex: 112 };
/** The frame grows until the handle can move at least this far up and down. */
const LEAST_TRAVEL = 75;

const zoomFor = (reach: number): number => Math.max(1, (reach + LEAST_TRAVEL) / HALF_HEIGHT);
const MAX_ZOOM = zoomFor(Math.max(...Object.values(REACHES)));
const KEY_STEP = 8;
const START: Pixel = [80, -56];
const ACROSS = [1, -1, 0].map((v) => v / Math.SQRT2);
const DOWN = [-1, -1, 2].map((v) => v / Math.sqrt(6));
const ARROWS: Record<string, Pixel> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const along = (axis: number[], vector: number[]): number =>
  PIXELS_PER_UNIT * sum(axis.map((v, i) => v * (vector[i] ?? 0)));
const toPixel = (vector: number[]): Pixel => [along(ACROSS, vector), along(DOWN, vector)];

/** Rounds to two decimals, so that the call that the page displays is exactly the one that it makes. */
const toVector = ([x, y]: Pixel): number[] =>
  ACROSS.map((v, i) => Number(((v * x + (DOWN[i] ?? 0) * y) / PIXELS_PER_UNIT).toFixed(2)));

/** The corners of the Voronoi cell at the origin: a hexagon that faces the six shortest vectors. */
function cornersOf(lattice: Lattice): Pixel[] {
  const [x, y] = toPixel(lattice.point([0, 1]));
  const radius = PIXELS_PER_UNIT * Math.sqrt(lattice.minSquaredNorm / 3);
  return range(0, 5)
    .map((corner) => Math.atan2(y, x) + ((corner + 0.5) * Math.PI) / 3)
    .map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
}

const badge = (rank: number, pixel: Pixel): SVGElement =>
  svg(
    "g",
    { class: "rank", transform: `translate(${pixel})` },
    svg("circle", { r: 19 }),
    svg("text", { class: "middle", y: 8 }, `${rank}`),
  );

/** What a figure draws for a vector, with the call that it made and the result. */
interface View {
  shapes: SVGElement[];
  call: string;
  result: string;
}

const polygon = (kind: string, corners: Pixel[]): SVGElement =>
  svg("polygon", { class: kind, points: corners.join(" ") });

const hexagon = (corners: Pixel[], [cx, cy]: Pixel, kind: string): SVGElement =>
  polygon(
    kind,
    corners.map(([x, y]) => [cx + x, cy + y]),
  );

function nearestView(lattice: Lattice, y: number[], [x1, y1]: Pixel): View {
  const { m } = lattice;
  const x = nearestPoint(y, 2, m);
  const [cx, cy] = toPixel(x);
  const shapes = [
    hexagon(cornersOf(lattice), [cx, cy], "cell chosen"),
    svg("line", { class: "reach", x1, y1, x2: cx, y2: cy }),
    svg("circle", { class: "site chosen", cx, cy, r: 7 }),
  ];
  return { shapes, call: `nearestPoint(${formatList(y)}, 2, ${m})`, result: formatList(x) };
}

function rankedView(lattice: Lattice, y: number[], pixel: Pixel, count: number): View {
  const { points, squaredDistances } = lattice.neighbors(y, { count });
  const badges = range(1, count).map((rank) => badge(rank, toPixel([...vectorOf(points, rank - 1, count)])));
  return {
    shapes: [...nearestView(lattice, y, pixel).shapes, ...badges],
    call: `new Lattice(2, ${lattice.m}).neighbors(${formatList(y)}, { count: ${count} })`,
    result: `squaredDistances: ${formatList([...squaredDistances])}`,
  };
}

function simplexView(lattice: Lattice, y: number[]): View {
  const { coefficients, weights } = lattice.enclosingSimplex(y);
  const corners = range(0, 2).map((k) => toPixel(lattice.point([...vectorOf(coefficients, k, 3)])));
  const middleX = sum(corners.map(([x]) => x)) / 3;
  const middleY = sum(corners.map(([, y]) => y)) / 3;
  const marks = corners.flatMap(([cx, cy], k) => {
    const weight = weights[k] ?? 0;
    const outside = { x: cx + 0.7 * (cx - middleX), y: cy + 0.7 * (cy - middleY) + 5 };
    return [
      svg("circle", { class: "site chosen", cx, cy, r: 3 + 8 * Math.sqrt(weight) }),
      svg("text", { class: "middle weight", ...outside }, weight.toFixed(2)),
    ];
  });
  return {
    shapes: [polygon("simplex", corners), ...marks],
    call: `new Lattice(2, 1).enclosingSimplex(${formatList(y)})`,
    result: `weights: ${formatList([...weights])}`,
  };
}

/** The menu's choice is "simplex", or how many points to show. Only A_2* has an enclosing simplex. */
function viewOf(choice: string, lattice: Lattice, y: number[], pixel: Pixel): View {
  if (choice === "simplex" && lattice.m === 1) return simplexView(lattice, y);
  return Number(choice) > 1 ? rankedView(lattice, y, pixel, Number(choice)) : nearestView(lattice, y, pixel);
}

/** Draws A_{2/m}, and returns the function that shows a point on it. */
function drawPlane(figure: HTMLElement, m: number): (pixel: Pixel, choice: string) => void {
  const lattice = new Lattice(2, m);
  const sites = range(-12, 12)
    .flatMap((a) => range(-12, 12).map((b) => toPixel(lattice.point([a, b]))))
    .filter(
      ([x, y]) => Math.max(Math.abs(x) - MAX_ZOOM * HALF_WIDTH, Math.abs(y) - MAX_ZOOM * HALF_HEIGHT) < PIXELS_PER_UNIT,
    );
  const corners = cornersOf(lattice);
  const moving = svg("g");
  // The grip is an invisible target for touches. Replacing it during a drag would end the touch, so it is only moved.
  const grip = svg("circle", { class: "grip", r: 44 });
  grip.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  find("svg", SVGSVGElement, figure).append(
    ...sites.flatMap(([cx, cy]) => [
      hexagon(corners, [cx, cy], "cell"),
      svg("circle", { class: "site", cx, cy, r: 3 }),
    ]),
    moving,
    svg("rect", { class: "limit" }),
    grip,
  );

  return (pixel, choice) => {
    const { shapes, call, result } = viewOf(choice, lattice, toVector(pixel), pixel);
    moving.replaceChildren(...shapes, svg("circle", { class: "handle", cx: pixel[0], cy: pixel[1], r: 9 }));
    grip.setAttribute("transform", `translate(${pixel})`);
    find(".call", HTMLElement, figure).textContent = call;
    const output = find("output", HTMLElement, figure);
    // A screen reader announces every write, even of the same text.
    if (output.textContent !== `→ ${result}`) output.textContent = `→ ${result}`;
  };
}

export function startDrag(): void {
  const a2 = find("#plane-a2", HTMLElement);
  const dual = find("#plane-a2-star", HTMLElement);
  const planes = [drawPlane(a2, 3), drawPlane(dual, 1)];
  const menu = find("#drag-view", HTMLSelectElement);
  const figures = [a2, dual].map((root) => find("svg", SVGSVGElement, root));
  let pixel = START;
  const showAt = (x: number, y: number): void => {
    const reach = REACHES[menu.value] ?? 0;
    const width = zoomFor(reach) * HALF_WIDTH;
    const height = zoomFor(reach) * HALF_HEIGHT;
    const limit = { x: reach - width, y: reach - height, width: 2 * (width - reach), height: 2 * (height - reach) };
    for (const figure of figures) {
      figure.setAttribute("viewBox", `${-width} ${-height} ${2 * width} ${2 * height}`);
      const line = find(".limit", SVGElement, figure);
      for (const [name, value] of Object.entries(limit)) line.setAttribute(name, `${value}`);
    }
    // Whole pixels keep the address short, and give the same point back from it.
    pixel = [Math.trunc(clamp(x, limit.x, -limit.x)), Math.trunc(clamp(y, limit.y, -limit.y))];
    for (const show of planes) show(pixel, menu.value);
  };
  const moveTo = (x: number, y: number): void => {
    showAt(x, y);
    putInAddress({ show: menu.value, at: pixel.join("_") }, "drag");
  };
  menu.addEventListener("change", () => moveTo(...pixel));
  for (const figure of figures) {
    onDrag(figure, moveTo);
    figure.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.metaKey) return;
      event.preventDefault();
      moveTo(pixel[0] + KEY_STEP * arrow[0], pixel[1] + KEY_STEP * arrow[1]);
    });
  }
  followAddress((query) => {
    setText(menu, query.get("show") ?? "1");
    const [x = Number.NaN, y = Number.NaN] = query.get("at")?.split("_").map(Number) ?? [];
    if (Number.isFinite(x + y)) showAt(x, y);
    else showAt(...START);
  });
}
