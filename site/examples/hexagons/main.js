import { Lattice } from "coxeter-lattice";

const COUNT = 1_000_000;
const WIDTH = 1280;
const HEIGHT = 800;
const SHADES = 32;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>Radius <input name="radius" type="range" min="4" max="80" value="14"></label>
  </form>
  <canvas width="${WIDTH}" height="${HEIGHT}" role="img" aria-label="A spiral of points, in shaded hexagons"></canvas>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));
const context = /** @type {CanvasRenderingContext2D} */ (root.querySelector("canvas")?.getContext("2d"));
context.canvas.style.maxWidth = "100%";

/** It is seeded, so that a link shows everyone the same. */
let seed = 123456789;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

// A spiral with two arms, as x, y, x, y, …
const places = new Float64Array(2 * COUNT);
for (let i = 0; i < COUNT; i++) {
  const along = random() ** 1.4;
  const angle = 6.5 * along + Math.PI * (i % 2);
  const spread = Math.sqrt(-2 * Math.log(1 - random())) * (26 + 10 * along);
  const direction = 2 * Math.PI * random();
  places[2 * i] = WIDTH / 2 + 480 * along * Math.cos(angle) + spread * Math.cos(direction);
  places[2 * i + 1] = HEIGHT / 2 + 300 * along * Math.sin(angle) + spread * Math.sin(direction);
}

function draw() {
  const radius = form.radius.valueAsNumber;
  const hexagons = Lattice.named("A2", { coordinates: "helmert", scale: radius * Math.sqrt(1.5) });
  const start = performance.now();
  const { counts, points } = hexagons.bin(places);
  const time = performance.now() - start;

  // One path for each shade is far quicker to fill than one for each hexagon.
  const { vertices } = hexagons.voronoiCell();
  const most = counts.reduce((a, b) => Math.max(a, b));
  const byShade = Array.from({ length: SHADES }, () => /** @type {number[]} */ ([]));
  for (const [bin, count] of counts.entries()) byShade[Math.floor((SHADES - 1) * (count / most) ** 0.4)].push(bin);
  context.fillStyle = "#10131c";
  context.fillRect(0, 0, WIDTH, HEIGHT);
  for (const [shade, bins] of byShade.entries()) {
    context.beginPath();
    for (const bin of bins) {
      for (const [k, [x, y]] of vertices.entries())
        context[k === 0 ? "moveTo" : "lineTo"](points[2 * bin] + 0.93 * x, points[2 * bin + 1] + 0.93 * y);
    }
    context.fillStyle = `hsl(${235 + 5.7 * shade} 80% ${18 + 2 * shade}%)`;
    context.fill();
  }
  caption.textContent = `${COUNT.toLocaleString("en")} points in ${counts.length.toLocaleString("en")} hexagons of radius
    ${radius}, binned in ${Math.ceil(time)} ms. The brightest has ${most.toLocaleString("en")}.`;
}

form.addEventListener("input", draw);
addEventListener("pageshow", draw);
draw();
