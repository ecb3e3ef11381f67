import { Lattice } from "coxeter-lattice";

const WIDTH = 640;
const HEIGHT = 400;
const BLOCK = 4;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>Lattice <select name="lattice"><option>E8<option>E7<option>A4*<option>A6<option>A11/4</select></label>
    <label>Move the plane <input name="offset" type="range" min="-1" max="1" step="0.001" value="0"></label>
    <label>Zoom <input name="zoom" type="range" min="4" max="8" step="0.05" value="5.4"></label>
    <label><input name="play" type="checkbox"> Keep moving</label>
  </form>
  <canvas width="${WIDTH}" height="${HEIGHT}" role="img" aria-label="The cells that the plane cuts"></canvas>
  <p></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));
const context = /** @type {CanvasRenderingContext2D} */ (root.querySelector("canvas")?.getContext("2d"));
const image = context.createImageData(WIDTH, HEIGHT);

// For each pixel, a number that stands for its nearest point, and that point's squared distance from the plane.
const cells = new Float64Array(WIDTH * HEIGHT);
const depths = new Float64Array(WIDTH * HEIGHT);

/** Decodes these pixels in one batch. @param {Lattice} lattice @param {number[]} pixels */
function decode(lattice, pixels) {
  const size = lattice.width;
  const wave = (/** @type {number} */ turns, /** @type {number} */ phase) =>
    Float64Array.from(
      { length: size },
      (_, i) => Math.sqrt(2 / size) * Math.cos((2 * Math.PI * turns * i) / size - phase),
    );
  const across = wave(1, 0);
  const down = wave(1, Math.PI / 2);
  // The small uneven part keeps the plane from lying within a wall.
  const uneven = across.map((_, i) => Math.sin((i + 1) ** 2));
  const origin = wave(2, 0).map((v, i) => v * form.offset.valueAsNumber + 1e-4 * uneven[i]);
  const step = 2 ** -form.zoom.valueAsNumber;

  const ys = new Float64Array(pixels.length * size);
  pixels.forEach((pixel, k) => {
    const x = step * ((pixel % WIDTH) - WIDTH / 2);
    const y = step * (Math.floor(pixel / WIDTH) - HEIGHT / 2);
    for (let i = 0; i < size; i++) ys[k * size + i] = origin[i] + x * across[i] + y * down[i];
  });
  const points = lattice.nearestBatch(ys);
  pixels.forEach((pixel, k) => {
    let cell = 0;
    let squared = 0;
    let x = 0;
    let y = 0;
    for (let i = 0; i < size; i++) {
      const v = points[k * size + i] - origin[i];
      cell += v * uneven[i];
      squared += v * v;
      x += v * across[i];
      y += v * down[i];
    }
    cells[pixel] = cell;
    depths[pixel] = squared - x * x - y * y;
  });
}

/** Cells are convex, so a block whose corners are in one cell needs no more decoding. @param {Lattice} lattice */
function findCells(lattice) {
  const corners = [];
  for (let y = 0; y < HEIGHT; y += BLOCK) for (let x = 0; x < WIDTH; x += BLOCK) corners.push(y * WIDTH + x);
  decode(lattice, corners);
  const rest = [];
  for (const corner of corners) {
    const below = corner + BLOCK * WIDTH;
    const cell = cells[corner];
    const isInner = (corner % WIDTH) + BLOCK < WIDTH && below < cells.length;
    const isWhole = isInner && cell === cells[corner + BLOCK] && cell === cells[below] && cell === cells[below + BLOCK];
    for (let row = corner; row < below; row += WIDTH) {
      for (let pixel = row; pixel < row + BLOCK; pixel++) {
        cells[pixel] = cell;
        depths[pixel] = depths[corner];
        if (!isWhole) rest.push(pixel);
      }
    }
  }
  decode(lattice, rest);
}

function draw() {
  const start = performance.now();
  const lattice = Lattice.named(form.lattice.value);
  findCells(lattice);
  const deepest = depths.reduce((most, depth) => Math.max(most, depth), 0.3);
  const { data } = image;
  for (let pixel = 0; pixel < cells.length; pixel++) {
    const left = pixel % WIDTH > 0 ? pixel - 1 : pixel;
    const above = pixel >= WIDTH ? pixel - WIDTH : pixel;
    const light = cells[pixel] === cells[left] && cells[pixel] === cells[above] ? 1 : 0.45;
    const depth = depths[pixel] / deepest;
    data[4 * pixel] = light * (300 - 330 * depth * depth);
    data[4 * pixel + 1] = light * (235 - 260 * depth + 90 * depth * depth);
    data[4 * pixel + 2] = light * (90 + 90 * depth);
    data[4 * pixel + 3] = 255;
  }
  context.putImageData(image, 0, 0);
  caption.textContent = `Each polygon is a slice of a cell in ${lattice.n} dimensions: yellow where its lattice point is near
    the plane, and blue where it is far. Drawn in ${Math.ceil(performance.now() - start)} ms.`;
}

let speed = 0.001;
function animate() {
  if (form.play.checked) {
    if (Math.abs(form.offset.valueAsNumber + speed) > 1) speed = -speed;
    form.offset.valueAsNumber += speed;
    draw();
  }
  requestAnimationFrame(animate);
}

form.offset.addEventListener("input", () => {
  form.play.checked = false;
});
form.addEventListener("input", draw);
addEventListener("pageshow", draw);
form.play.checked = !matchMedia("(prefers-reduced-motion: reduce)").matches;
draw();
animate();
