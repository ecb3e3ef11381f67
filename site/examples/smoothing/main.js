import { PermutohedralFilter } from "coxeter-lattice";

/** A larger picture is shown smaller, so that the sliders stay quick. It is saved at its full size. */
const PREVIEW_PIXELS = 300_000;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>σ of place <input name="place" type="range" min="2" max="40" value="8"></label>
    <label>σ of colour <input name="colour" type="range" min="4" max="100" value="32"></label>
    <label>Compare <input name="split" type="range" min="0" max="100" value="45"></label>
    <label>Open a picture, or drop one <input name="picture" type="file" accept="image/*"></label>
    <button name="save" type="button">Save the result</button>
  </form>
  <canvas role="img" aria-label="The picture on the left, and the smoothed picture on the right"></canvas>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));
const canvas = /** @type {HTMLCanvasElement} */ (root.querySelector("canvas"));
canvas.style.maxWidth = "100%";

/** Returns the context of a new canvas. @param {number} width @param {number} height */
const blank = (width, height) =>
  /** @type {CanvasRenderingContext2D} */ (
    Object.assign(document.createElement("canvas"), { width, height }).getContext("2d")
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

/** @type {HTMLCanvasElement | ImageBitmap} */
let picture = noisyScene();
/** @type {HTMLCanvasElement | undefined} */
let smoothed;
const previewScale = () => Math.min(1, Math.sqrt(PREVIEW_PIXELS / (picture.width * picture.height)));

/** Returns the picture at this scale, smoothed. @param {number} scale */
function smooth(scale) {
  const [width, height] = [picture.width, picture.height].map((length) => Math.ceil(length * scale));
  const context = blank(width, height);
  context.drawImage(picture, 0, 0, width, height);
  const image = context.getImageData(0, 0, width, height);
  const positions = new Float32Array(5 * width * height);
  for (let p = 0; p < width * height; p++) {
    positions[5 * p] = p % width;
    positions[5 * p + 1] = Math.floor(p / width);
    for (let c = 0; c < 3; c++) positions[5 * p + 2 + c] = image.data[4 * p + c];
  }
  const place = (form.place.valueAsNumber * scale) / previewScale();
  const colour = form.colour.valueAsNumber;
  new PermutohedralFilter(positions, [place, place, colour, colour, colour]).apply(image.data, image.data);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

function draw() {
  if (!smoothed) {
    const start = performance.now();
    smoothed = smooth(previewScale());
    const saved =
      previewScale() < 1 ? ` It is saved at ${picture.width} × ${picture.height}, with σ of place in proportion.` : "";
    caption.textContent = `To the right of the line, ${smoothed.width} × ${smoothed.height} pixels are smoothed with σ =
      ${form.place.value} pixels and ${form.colour.value} levels, in ${Math.ceil(performance.now() - start)} ms.${saved}`;
  }
  const { width, height } = Object.assign(canvas, { width: smoothed.width, height: smoothed.height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const split = Math.round((width * form.split.valueAsNumber) / 100);
  context.drawImage(picture, 0, 0, width, height);
  context.clearRect(split, 0, width, height);
  context.drawImage(smoothed, split, 0, width, height, split, 0, width, height);
  context.fillRect(split - 1, 0, 2, height);
}

function redraw() {
  smoothed = undefined;
  draw();
}

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  try {
    picture = await createImageBitmap(file);
    redraw();
  } catch {
    caption.textContent = `${file.name} is no picture that this browser can read.`;
  }
}

function save() {
  try {
    smooth(1).toBlob((blob) => {
      if (blob)
        Object.assign(document.createElement("a"), {
          href: URL.createObjectURL(blob),
          download: "smoothed.png",
        }).click();
      else caption.textContent = "This browser could not save so large a picture.";
    });
  } catch (error) {
    caption.textContent = `It could not be saved: ${/** @type {Error} */ (error).message}.`;
  }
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
draw();
