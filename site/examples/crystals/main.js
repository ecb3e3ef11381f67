import { Lattice } from "coxeter-lattice";

const SIZE = 640;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>Lattice <select name="lattice"><option>BCC<option>FCC</select></label>
    <label>Turn <input name="turn" type="range" min="-180" max="180" value="25"></label>
    <label>Tilt <input name="tilt" type="range" min="-90" max="90" value="30"></label>
    <label>Size of a cell <input name="size" type="range" min="0.03" max="0.5" step="0.01" value="0.16"></label>
  </form>
  <canvas width="${2 * SIZE}" height="${SIZE}" role="img" aria-label="A cell, and a ring of points thinned on such cells"></canvas>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));
const canvas = /** @type {HTMLCanvasElement} */ (root.querySelector("canvas"));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
Object.assign(canvas.style, { maxWidth: "100%", touchAction: "pan-y pinch-zoom", cursor: "grab" });

/** It is seeded, so that a link shows everyone the same. */
let seed = 123456789;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

const cloud = Array.from({ length: 20_000 }, () => {
  const around = 2 * Math.PI * random();
  const through = 2 * Math.PI * random();
  const radius = 1 + 0.35 * Math.cos(through);
  return [radius * Math.cos(around), 0.35 * Math.sin(through), radius * Math.sin(around)];
});

function draw() {
  const [turn, tilt] = [form.turn, form.tilt].map((slider) => (slider.valueAsNumber * Math.PI) / 180);
  const [cosTurn, sinTurn, cosTilt, sinTilt] = [turn, tilt].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
  /** Returns right, down, and towards the viewer. @param {number[]} place */
  const view = ([x, y, z]) => {
    const depth = z * cosTurn - x * sinTurn;
    return [x * cosTurn + z * sinTurn, depth * sinTilt - y * cosTilt, depth * cosTilt + y * sinTilt];
  };
  context.fillStyle = "#10131c";
  context.fillRect(0, 0, 2 * SIZE, SIZE);

  // At this scale, each lattice's cell has the volume of a cube of the chosen size.
  const name = form.lattice.value;
  const scale = form.size.valueAsNumber / Math.cbrt(Lattice.named(name).volume);
  const lattice = Lattice.named(name, { coordinates: "intrinsic", scale });
  const { vertices, faces, adjacent } = lattice.voronoiCell();
  const zoom = (0.42 * SIZE) / (lattice.coveringRadius ?? 1);
  for (const [f, face] of faces.entries()) {
    const [right, down, towards] = view(adjacent[f]).map((v) => v / Math.hypot(...adjacent[f]));
    if (towards <= 0) continue;
    context.beginPath();
    for (const [x, y] of face.map((vertex) => view(vertices[vertex])))
      context.lineTo(SIZE / 2 + zoom * x, SIZE / 2 + zoom * y);
    context.closePath();
    context.fillStyle = `hsl(${face.length === 6 ? 215 : 30} 80% ${38 + 22 * towards - 12 * down - 8 * right}%)`;
    context.fill();
    context.stroke();
  }

  // The mean of the points in each cell stands for them all.
  const { counts, means: flat } = lattice.bin(cloud, { values: cloud });
  const means = Array.from(counts, (_, bin) => [...flat.subarray(3 * bin, 3 * bin + 3)]);
  const radius = Math.max(1.5, 32 * form.size.valueAsNumber);
  for (const [x, y, towards] of means.map(view).sort((a, b) => a[2] - b[2])) {
    context.beginPath();
    context.arc(SIZE * (1.5 + 0.33 * x), SIZE * (0.5 + 0.33 * y), radius, 0, 2 * Math.PI);
    context.fillStyle = `hsl(30 90% ${48 + 20 * towards}%)`;
    context.fill();
  }
  caption.textContent = `${name}'s cell has ${faces.length} faces and ${vertices.length} corners. Such cells thin
    ${cloud.length.toLocaleString("en")} points on a ring to ${means.length.toLocaleString("en")}.`;
}

canvas.addEventListener("pointermove", ({ buttons, movementX, movementY, pointerType }) => {
  // A finger that moves up or down is scrolling the page.
  if (buttons !== 1 || (pointerType === "touch" && Math.abs(movementY) >= Math.abs(movementX))) return;
  form.turn.valueAsNumber = ((form.turn.valueAsNumber + movementX + 540) % 360) - 180;
  form.tilt.valueAsNumber += movementY;
  form.dispatchEvent(new Event("input", { bubbles: true }));
});
form.addEventListener("input", draw);
addEventListener("pageshow", draw);
draw();
