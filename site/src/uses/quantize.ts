import { dequantize, quantize } from "coxeter-lattice";
import { gaussianVectors } from "../../../bench/inputs.js";
import { decibels, scalarQuantizer } from "../../../bench/scalar.js";
import { find, onResize, setChoices, svg } from "../dom.js";
import { clamp, counted, range } from "../numbers.js";

const LENGTH = 8800;
const [STRIP, BAR] = [112, 4];

export function startQuantize(): void {
  const menu = (name: string): HTMLSelectElement => find(`#quantize-${name}`, HTMLSelectElement);
  const figure = find("#quantize-figure", SVGSVGElement);

  const draw = (): void => {
    const [bits, lattice] = [Number(menu("bits").value), menu("lattice").value];
    const [vector = new Float64Array()] = gaussianVectors(1, LENGTH, Number(menu("outliers").value));
    const bytes = quantize(vector, { bits, lattice });
    const [scalar, ours] = [scalarQuantizer(bits)(vector), dequantize(bytes)];
    const [scalarDecibels, ourDecibels] = [decibels([vector], () => scalar), decibels([vector], () => ours)];

    const ratio = 10 ** ((scalarDecibels - ourDecibels) / 10);

    const strip = (top: number, kind: string, title: string, back: ArrayLike<number>, share: number): SVGElement[] => {
      const middle = top + 68;
      const bars = range(0, Math.floor(figure.clientWidth / BAR) - 1).map((i) => {
        const error = (vector[i] ?? 0) - (back[i] ?? 0);
        return `M${BAR * i + 2} ${middle}v${clamp(error * 2 ** bits * 9, -32, 32)}`;
      });
      return [
        svg("text", { y: top + 14 }, title),
        svg("rect", { class: `total ${kind}`, y: top + 22, width: `${100 * share}%`, height: 8, rx: 4 }),
        svg("line", { class: "guide", x2: "100%", y1: middle, y2: middle }),
        svg("path", { class: `errors ${kind}`, d: bars.join("") }),
      ];
    };
    figure.setAttribute("height", `${2 * STRIP}`);
    figure.replaceChildren(
      ...strip(0, "", `One at a time (Lloyd–Max): SNR ${scalarDecibels.toFixed(1)} dB`, scalar, Math.min(1, 1 / ratio)),
      ...strip(STRIP, "lattice", `With ${lattice}: SNR ${ourDecibels.toFixed(1)} dB`, ours, Math.min(1, ratio)),
    );
    const saving = Math.round(100 * (1 - ratio));
    const why = menu("outliers").value === "0" ? "" : " Most of that is from mixing the outliers in first.";
    find("#quantize-result", HTMLElement).textContent =
      `${counted(LENGTH, "number")} in ${counted(bytes.length, "byte")}, with ${saving}% less squared error (the long bars).${why} The ticks are single errors.`;
  };

  setChoices(menu("bits"), range(2, 8), 4);
  find("#quantize", HTMLElement).addEventListener("change", draw);
  onResize(figure, draw);
  draw();
}
