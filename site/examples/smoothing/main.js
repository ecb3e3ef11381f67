/** @typedef {HTMLCanvasElement | ImageBitmap} Picture */

/** A larger picture is shown smaller, so that the sliders stay quick. It is saved at its full size. */
const PREVIEW_PIXELS = 500_000;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>σ of place <input name="place" type="range" min="1" max="40" value="8"></label>
    <label>σ of colour <input name="colour" type="range" min="4" max="100" value="32"></label>
    <label>Compare <input name="split" type="range" min="0" max="100" value="45"></label>
    <label><input name="full" type="checkbox"> Full size</label>
    <label>Open a picture, or drop one <input name="picture" type="file" accept="image/*"></label>
    <button name="save" type="button">Save the result</button>
  </form>
  <div class="error" role="alert" hidden></div>
  <canvas role="img" tabindex="0" aria-label="The picture on the left, and the smoothed picture on the right"></canvas>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const warning = /** @type {HTMLElement} */ (root.querySelector(".error"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));
const canvas = /** @type {HTMLCanvasElement} */ (root.querySelector("canvas"));
canvas.style.maxWidth = "100%";

/** @param {string} message */
const warn = (message) => Object.assign(warning, { textContent: message, hidden: !message });

/** Returns the context of a new canvas. @param {number} width @param {number} height */
const blank = (width, height) =>
  /** @type {CanvasRenderingContext2D} */ (
    Object.assign(document.createElement("canvas"), { width, height }).getContext("2d", { willReadFrequently: true })
  );

/** It is seeded, so that a link shows everyone the same. */
let seed = 123456789;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

function noisyScene() {
  const context = blank(640, 400);
  context.fillStyle = "#9cc7e8";
  context.fillRect(0, 0, 640, 400);
  for (let i = 0; i < 36; i++) {
    context.beginPath();
    context.arc((i * 243) % 640, (i * i * 37 + 90) % 400, 85 - 2 * i, 0, 2 * Math.PI);
    context.fillStyle = `hsl(${i * 47} 55% ${28 + ((i * 17) % 50)}%)`;
    context.fill();
  }
  const image = context.getImageData(0, 0, 640, 400);
  image.data.set(image.data.map((v, i) => (i % 4 === 3 ? v : v + 44 * (random() - random()))));
  context.putImageData(image, 0, 0);
  return context.canvas;
}

/** @param {Picture} picture @param {number} scale */
const sizeAt = ({ width, height }, scale) => [width, height].map((side) => Math.floor(side * scale) || 1);

/** @param {Picture} picture @param {number} scale */
function scaled(picture, scale) {
  const [width, height] = sizeAt(picture, scale);
  const context = Object.assign(blank(width, height), { imageSmoothingQuality: "high" });
  context.drawImage(picture, 0, 0, picture.width * scale, picture.height * scale);
  return context.canvas;
}

/** A canvas that is too large has no context, or silently draws nothing. @param {number[]} size */
function fitsCanvas([width, height]) {
  try {
    const context = blank(width, height);
    context.fillRect(width - 1, height - 1, 1, 1);
    const alpha = context.getImageData(width - 1, height - 1, 1, 1).data[3];
    // Safari frees a canvas late, and limits their total.
    context.canvas.width = 0;
    return alpha > 0;
  } catch {
    return false;
  }
}

/** Returns the picture at the largest size that a canvas can hold. @param {Picture} picture */
function largestOf(picture) {
  if (fitsCanvas(sizeAt(picture, 1))) return picture;
  let scale = 0;
  for (let step = 1 / 2; step > 1 / 2000; step /= 2) if (fitsCanvas(sizeAt(picture, scale + step))) scale += step;
  return scaled(picture, scale);
}

/** Halving averages every pixel, in any browser. One long step would make false stripes. @param {Picture} picture @returns {Picture} */
const previewOf = (picture) =>
  picture.width * picture.height > PREVIEW_PIXELS ? previewOf(scaled(picture, 1 / 2)) : picture;

/** @type {Picture} */
let picture = noisyScene();
/** @type {Picture} */
let preview = picture;
/** What the canvas shows, on each side of the line. @type {Picture[]} */
let shown = [preview, preview];
/** The pixel of the picture that is in the middle at full size. */
let middle = [picture.width / 2, picture.height / 2];
/** What the warning says while nothing has failed. */
let notice = "";
let opening = Promise.resolve();

/** Returns a function that smooths a picture, by the sliders, in a worker of its own. */
function startSmoother() {
  const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  const failure = new Promise((resolve) => {
    worker.onerror = () => resolve(new Error("the worker failed to load; reload the page"));
  });
  return async (/** @type {Picture} */ source, /** @type {number} */ sigmaSpace) => {
    const context = blank(source.width, source.height);
    context.drawImage(source, 0, 0);
    const image = context.getImageData(0, 0, source.width, source.height);
    worker.postMessage({ image, options: { sigmaSpace, sigmaColor: form.colour.valueAsNumber } }, [image.data.buffer]);
    const answer = new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
    });
    const result = await Promise.race([answer, failure]);
    if (result instanceof Error) throw result;
    context.putImageData(result, 0, 0);
    return context.canvas;
  };
}

// Saving has its own worker, so that the sliders still answer. It starts now, so that it needs no network later.
const smoothToShow = startSmoother();
const smoothToSave = startSmoother();
const fullSigma = () => (form.place.valueAsNumber * picture.width) / preview.width;

/** @param {Picture} source @param {number[]} area Its left, top, width and height. */
function crop(source, [left, top, width, height]) {
  const context = blank(width, height);
  context.drawImage(source, -left, -top);
  return context.canvas;
}

/** Returns the part around the middle, before and after. It is smoothed with a margin, so that it looks as it is saved. */
async function detail() {
  const whole = [picture.width, picture.height];
  const size = [root.clientWidth, 480].map((side, i) => Math.min(side, whole[i]));
  const corner = size.map((side, i) => Math.round(Math.max(0, Math.min(middle[i] - side / 2, whole[i] - side))));
  middle = corner.map((at, i) => at + size[i] / 2);
  const margin = Math.ceil(3 * fullSigma());
  const from = corner.map((at) => Math.max(0, at - margin));
  const before = crop(picture, [
    ...from,
    ...corner.map((at, i) => Math.min(whole[i], at + size[i] + margin) - from[i]),
  ]);
  const after = await smoothToShow(before, fullSigma());
  return [before, after].map((part) => crop(part, [corner[0] - from[0], corner[1] - from[1], ...size]));
}

function draw() {
  const [before, after] = shown;
  const { width, height } = Object.assign(canvas, { width: after.width, height: after.height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const split = Math.round((width * form.split.valueAsNumber) / 100);
  context.drawImage(before, 0, 0);
  context.clearRect(split, 0, width, height);
  context.drawImage(after, split, 0, width, height, split, 0, width, height);
  context.fillRect(split - 1, 0, 2, height);
}

let isOutdated = false;

/** While the worker is busy, only the latest change is kept. */
async function redraw() {
  isOutdated = true;
  if (canvas.getAttribute("aria-busy") === "true") return;
  canvas.setAttribute("aria-busy", "true");
  try {
    while (isOutdated) {
      isOutdated = false;
      const start = performance.now();
      const isFull = form.full.checked;
      const sigmas = `a σ of ${isFull ? Math.round(fullSigma()) : form.place.value} in place and ${form.colour.value} in colour`;
      const saved = ` It is saved at ${picture.width} × ${picture.height}, with σ of place in proportion.`;
      const more = isFull ? " Click, or use the arrow keys, to move." : preview === picture ? "" : saved;
      shown = isFull ? await detail() : [preview, await smoothToShow(preview, form.place.valueAsNumber)];
      caption.textContent = `To the right of the line, ${shown[1].width} × ${shown[1].height} pixels are smoothed with
        ${sigmas}, in ${Math.ceil(performance.now() - start)} ms.${more}`;
      canvas.style.width = isFull ? "auto" : "";
      draw();
    }
  } catch (error) {
    warn(`It could not be smoothed: ${/** @type {Error} */ (error).message}.`);
  }
  canvas.setAttribute("aria-busy", "false");
}

/** Moves the view at full size by some pixels. @param {number[]} step */
function move(step) {
  if (!form.full.checked) return;
  middle = middle.map((at, i) => at + step[i]);
  redraw();
}

/** @param {File} file */
async function read(file) {
  try {
    const whole = await createImageBitmap(file);
    picture = largestOf(whole);
    preview = previewOf(picture);
    middle = [picture.width / 2, picture.height / 2];
    const offer = `This browser's canvas is too small for ${whole.width} × ${whole.height} pixels. You can save
      ${picture.width} × ${picture.height}, the largest size that fits.`;
    notice = picture === whole ? "" : offer;
    warn(notice);
    redraw();
  } catch {
    form.picture.value = "";
    warn(`${file.name} is no picture that this browser can read. The last picture is still shown.`);
  }
}

/** Files are read in turn, so the last one stays. @param {File | undefined} file */
function open(file) {
  if (file) opening = opening.then(() => read(file));
}

/** @param {MouseEvent} click */
async function save({ detail: clicks }) {
  // A small picture can be saved before the second half of a double click.
  if (clicks > 1) return;
  Object.assign(form.save, { disabled: true, textContent: "Saving…" });
  try {
    await opening;
    const result = await smoothToSave(picture, fullSigma());
    const blob = await new Promise((resolve) => result.toBlob(resolve));
    if (!blob) throw new Error("this browser cannot make so large a file");
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: "smoothed.png" }).click();
    if (warning.textContent.startsWith("It could not be saved")) warn(notice);
  } catch (error) {
    warn(`It could not be saved: ${/** @type {Error} */ (error).message}.`);
  }
  Object.assign(form.save, { disabled: false, textContent: "Save the result" });
}

for (const control of [form.place, form.colour, form.full]) control.addEventListener("input", redraw);
form.split.addEventListener("input", draw);
form.picture.addEventListener("change", () => open(form.picture.files[0]));
form.save.addEventListener("click", save);
canvas.addEventListener("click", ({ offsetX, offsetY }) =>
  move([offsetX - canvas.width / 2, offsetY - canvas.height / 2]),
);
canvas.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-100, 0], ArrowRight: [100, 0], ArrowUp: [0, -100], ArrowDown: [0, 100] }[event.key];
  if (!step || !form.full.checked) return;
  event.preventDefault();
  move(step);
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
});
addEventListener("pageshow", redraw);
redraw();
