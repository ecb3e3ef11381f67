/** @typedef {HTMLCanvasElement | ImageBitmap} Picture */

/** A larger picture is shown smaller, so that the sliders stay quick. It is saved at its full size. */
const PREVIEW_PIXELS = 500_000;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>σ of place <input name="place" type="range" min="1" max="40" value="8"></label>
    <label>σ of colour <input name="colour" type="range" min="4" max="100" value="32"></label>
    <label>Compare <input name="split" type="range" min="0" max="100" value="45"></label>
    <label>Open a picture, or drop one <input name="picture" type="file" accept="image/*"></label>
    <button name="save" type="button">Save the result</button>
  </form>
  <div class="error" role="alert" hidden></div>
  <canvas role="img" aria-label="The picture on the left, and the smoothed picture on the right"></canvas>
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
  image.data.set(image.data.map((v, i) => (i % 4 === 3 ? v : v + 44 * (Math.random() - Math.random()))));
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
/** @type {Picture} */
let smoothed = preview;

const startWorker = () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" });

/** Smooths the picture or its preview, by the sliders. @param {Picture} source @param {Worker} worker */
async function smooth(source, worker) {
  const context = blank(source.width, source.height);
  context.drawImage(source, 0, 0);
  const image = context.getImageData(0, 0, source.width, source.height);
  const sigmaSpace = (form.place.valueAsNumber * source.width) / preview.width;
  worker.postMessage({ image, options: { sigmaSpace, sigmaColor: form.colour.valueAsNumber } }, [image.data.buffer]);
  const result = await new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve(new Error("the worker failed to load; reload the page"));
  });
  if (result instanceof Error) throw result;
  context.putImageData(result, 0, 0);
  return context.canvas;
}

function draw() {
  const { width, height } = Object.assign(canvas, { width: smoothed.width, height: smoothed.height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const split = Math.round((width * form.split.valueAsNumber) / 100);
  context.drawImage(preview, 0, 0, width, height);
  context.clearRect(split, 0, width, height);
  context.drawImage(smoothed, split, 0, width, height, split, 0, width, height);
  context.fillRect(split - 1, 0, 2, height);
}

const previewWorker = startWorker();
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
      const sigmas = `a σ of ${form.place.value} in place and ${form.colour.value} in colour`;
      const saved =
        preview === picture
          ? ""
          : ` It is saved at ${picture.width} × ${picture.height}, with σ of place in proportion.`;
      smoothed = await smooth(preview, previewWorker);
      caption.textContent = `To the right of the line, ${smoothed.width} × ${smoothed.height} pixels are smoothed with
        ${sigmas}, in ${Math.ceil(performance.now() - start)} ms.${saved}`;
      draw();
    }
  } catch (error) {
    warn(`It could not be smoothed: ${/** @type {Error} */ (error).message}.`);
  }
  canvas.setAttribute("aria-busy", "false");
}

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  try {
    const whole = await createImageBitmap(file);
    picture = largestOf(whole);
    preview = previewOf(picture);
    const offer = `This browser's canvas is too small for ${whole.width} × ${whole.height} pixels. You can save
      ${picture.width} × ${picture.height}, the largest size that fits.`;
    warn(picture === whole ? "" : offer);
    redraw();
  } catch {
    form.picture.value = "";
    warn(`${file.name} is no picture that this browser can read. The last picture is still shown.`);
  }
}

/** @param {MouseEvent} click */
async function save({ detail: clicks }) {
  // A small picture can be saved before the second half of a double click.
  if (clicks > 1) return;
  Object.assign(form.save, { disabled: true, textContent: "Saving…" });
  // With a worker of its own, the sliders still answer.
  const worker = startWorker();
  try {
    const result = await smooth(picture, worker);
    const blob = await new Promise((resolve) => result.toBlob(resolve));
    if (!blob) throw new Error("this browser cannot make so large a file");
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: "smoothed.png" }).click();
  } catch (error) {
    warn(`It could not be saved: ${/** @type {Error} */ (error).message}.`);
  }
  worker.terminate();
  Object.assign(form.save, { disabled: false, textContent: "Save the result" });
}

for (const slider of [form.place, form.colour]) slider.addEventListener("input", redraw);
form.split.addEventListener("input", draw);
form.picture.addEventListener("change", () => open(form.picture.files[0]));
form.save.addEventListener("click", save);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
});
addEventListener("pageshow", redraw);
redraw();
