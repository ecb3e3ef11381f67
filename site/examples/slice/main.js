import { Lattice } from "coxeter-lattice";

const WIDTH = 640;
const HEIGHT = 400;
const COARSEST_STEP = 8;
const BATCH = 1024;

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

// For each pixel, a number that stands for its nearest point, and that point's distance from the plane, from 0 to 255.
const cells = new Float64Array(WIDTH * HEIGHT);
const depths = new Uint8ClampedArray(WIDTH * HEIGHT);
// From yellow to blue, and then the same colours darker, for the walls.
const shades = Array.from({ length: 512 }, (_, i) => {
  const depth = (i % 256) / 255;
  const rgb = [300 - 330 * depth ** 2, 235 - 260 * depth + 90 * depth ** 2, 90 + 90 * depth];
  return [...rgb.map((v) => (i < 256 ? v : 0.45 * v)), 255];
});
const palette = new Uint32Array(Uint8ClampedArray.from(shades.flat()).buffer);

/** Returns a function that finds the cells of a batch of pixels. @param {Lattice} lattice */
function decoderFor(lattice) {
  const size = lattice.width;
  const angles = Float64Array.from({ length: size }, (_, i) => (2 * Math.PI * i) / size);
  const across = angles.map((angle) => Math.sqrt(2 / size) * Math.cos(angle));
  const down = angles.map((angle) => Math.sqrt(2 / size) * Math.sin(angle));
  const uneven = angles.map((_, i) => Math.sin((i + 1) ** 2));
  // The small uneven part keeps the plane from lying within a wall.
  const origin = angles.map((_, i) => across[(2 * i) % size] * form.offset.valueAsNumber + 1e-4 * uneven[i]);
  const pixelSize = 2 ** -form.zoom.valueAsNumber;
  const deepest = 0.9 * (lattice.coveringRadius ?? 1.2) ** 2;
  const vectors = new Float64Array(BATCH * size);
  const points = new Float64Array(BATCH * size);

  return (/** @type {Int32Array} */ pixels) => {
    for (let k = 0; k < pixels.length; k++) {
      const x = pixelSize * ((pixels[k] % WIDTH) - WIDTH / 2);
      const y = pixelSize * (Math.floor(pixels[k] / WIDTH) - HEIGHT / 2);
      for (let i = 0; i < size; i++) vectors[k * size + i] = origin[i] + x * across[i] + y * down[i];
    }
    lattice.nearestBatch(vectors, points);
    for (let k = 0; k < pixels.length; k++) {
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
      cells[pixels[k]] = cell;
      depths[pixels[k]] = (255 * (squared - x * x - y * y)) / deepest;
    }
  };
}

const unknown = new Int32Array(WIDTH * HEIGHT);

/** Works from coarse to fine. Cells are convex, so a pixel midway between two of one cell needs no decoding. */
function findCells(/** @type {ReturnType<typeof decoderFor>} */ decode) {
  for (let step = COARSEST_STEP; step >= 1; step >>= 1) {
    let count = 0;
    for (let y = 0; y < HEIGHT; y += step) {
      for (let x = 0; x < WIDTH; x += step) {
        const pixel = y * WIDTH + x;
        const toKnown = (y & step) * WIDTH + (x & step);
        const isBetween = step < COARSEST_STEP && x + (x & step) < WIDTH && y + (y & step) < HEIGHT;
        if (isBetween && cells[pixel - toKnown] === cells[pixel + toKnown]) {
          cells[pixel] = cells[pixel - toKnown];
          depths[pixel] = depths[pixel - toKnown];
        } else unknown[count++] = pixel;
      }
    }
    for (let first = 0; first < count; first += BATCH) decode(unknown.subarray(first, Math.min(first + BATCH, count)));
  }
}

function draw() {
  const start = performance.now();
  const lattice = Lattice.named(form.lattice.value, { coordinates: "embedded" });
  findCells(decoderFor(lattice));
  const colours = new Uint32Array(image.data.buffer);
  for (let pixel = 0; pixel < colours.length; pixel++) {
    const isWall = pixel < WIDTH || cells[pixel] !== cells[pixel - 1] || cells[pixel] !== cells[pixel - WIDTH];
    colours[pixel] = palette[depths[pixel] + (isWall ? 256 : 0)];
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
