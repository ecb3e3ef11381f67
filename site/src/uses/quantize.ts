// The figure that compares the errors of `quantize` with those of a scalar quantiser.
import { dequantize, quantize } from "coxeter-lattice";
import { gaussianVectors } from "../../../bench/inputs.js";
import { decibels, scalarQuantizer } from "../../../bench/scalar.js";
import { find, onResize, setChoices, svg } from "../dom.js";
import { clamp, formatCount, range } from "../numbers.js";

const LENGTH = 8800;
const STRIP_HEIGHT = 112;
const BAR_SPACING = 4;

/** One vector through both quantisers. */
interface Trial {
  bits: number;
  lattice: string;
  outliers: number;
  vector: Float64Array;
  byteCount: number;
  scalar: Outcome;
  ours: Outcome;
  /** Our squared error over the scalar quantiser's. */
  ratio: number;
}

interface Outcome {
  restored: ArrayLike<number>;
  snr: number;
}

function runTrial(bits: number, lattice: string, outliers: number): Trial {
  const [vector = new Float64Array()] = gaussianVectors(1, LENGTH, outliers);
  const outcomeOf = (restored: ArrayLike<number>): Outcome => ({ restored, snr: decibels([vector], () => restored) });
  const bytes = quantize(vector, { bits, lattice });
  const scalar = outcomeOf(scalarQuantizer(bits)(vector));
  const ours = outcomeOf(dequantize(bytes));
  const ratio = 10 ** ((scalar.snr - ours.snr) / 10);
  return { bits, lattice, outliers, vector, byteCount: bytes.length, scalar, ours, ratio };
}

function drawErrors(figure: SVGSVGElement, { bits, lattice, vector, scalar, ours, ratio }: Trial): void {
  const strip = (top: number, kind: string, name: string, { restored, snr }: Outcome, share: number): SVGElement[] => {
    const middle = top + 68;
    const bars = range(0, Math.floor(figure.clientWidth / BAR_SPACING) - 1).map((i) => {
      const error = (vector[i] ?? 0) - (restored[i] ?? 0);
      return `M${BAR_SPACING * i + 2} ${middle}v${clamp(error * 2 ** bits * 9, -32, 32)}`;
    });
    return [
      svg("text", { y: top + 14 }, `${name}: SNR ${snr.toFixed(1)} dB`),
      svg("rect", { class: `total ${kind}`, y: top + 22, width: `${100 * share}%`, height: 8, rx: 4 }),
      svg("line", { class: "guide", x2: "100%", y1: middle, y2: middle }),
      svg("path", { class: `errors ${kind}`, d: bars.join("") }),
    ];
  };
  figure.setAttribute("height", `${2 * STRIP_HEIGHT}`);
  figure.replaceChildren(
    ...strip(0, "", "One at a time (Lloyd–Max)", scalar, Math.min(1, 1 / ratio)),
    ...strip(STRIP_HEIGHT, "lattice", `With ${lattice}`, ours, Math.min(1, ratio)),
  );
}

function captionOf({ byteCount, outliers, ratio }: Trial): string {
  const saving = Math.round(100 * (1 - ratio));
  const why = outliers === 0 ? "" : " Most of that is from the rotation, which first spreads the outliers out.";
  return `${formatCount(LENGTH, "number")} in ${formatCount(byteCount, "byte")}, with ${saving}% less squared error (the long bars).${why} The ticks are single errors.`;
}

export function startQuantize(): void {
  const menu = (name: string): HTMLSelectElement => find(`#quantize-${name}`, HTMLSelectElement);
  const figure = find("#quantize-figure", SVGSVGElement);
  let trial: Trial;

  const update = (): void => {
    trial = runTrial(Number(menu("bits").value), menu("lattice").value, Number(menu("outliers").value));
    drawErrors(figure, trial);
    find("#quantize-result", HTMLElement).textContent = captionOf(trial);
  };

  setChoices(menu("bits"), range(2, 8), 4);
  find("#quantize", HTMLElement).addEventListener("change", update);
  onResize(figure, () => drawErrors(figure, trial));
  update();
}
