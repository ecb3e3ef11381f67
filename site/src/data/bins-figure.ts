// Draws the bins of a table that has two coordinates, shaded by their counts.
import { find, onResize, svg } from "../dom.js";
import { clamp, formatCount, range } from "../numbers.js";
import type { Bins } from "./decoded.js";

const SHADES = 8;
const MAX_HEIGHT = 420;
/** The label of the y axis needs this much. */
const MIN_HEIGHT = 240;
/** Room for the axes' labels. */
const LEFT = 22;
const BOTTOM = 22;
/** In pixels, from a cell's centre to its edge. A smaller cell is drawn at this size. */
const MIN_REACH = 2;
const MIN_REACH_FOR_NUMBER = 14;
/** Cells keep their shape, unless filling the frame would stretch them more than this. */
const MAX_WASTE = 4;

/** One axis, in the table's units. */
interface Axis {
  least: number;
  greatest: number;
  /** From a cell's centre to its edge. */
  reach: number;
}

function axisOf({ centres, corners }: Bins, axis: number): Axis {
  const reach = Math.max(...corners.map((corner) => corner[axis] ?? 0));
  const own = centres.filter((_, i) => i % 2 === axis);
  return {
    least: own.reduce((a, b) => Math.min(a, b)) - reach,
    greatest: own.reduce((a, b) => Math.max(a, b)) + reach,
    reach,
  };
}

/** Returns a cell's reach along each axis, in pixels. @param ratio The second over the first, for a cell of the right shape. */
function reachesOf(x: Axis, y: Axis, ratio: number, width: number, height: number): [x: number, y: number] {
  const across = (width * x.reach) / (x.greatest - x.least);
  const up = (height * y.reach) / (y.greatest - y.least);
  const stretch = up / across / ratio;
  if (stretch > MAX_WASTE || stretch < 1 / MAX_WASTE) return [across, up];
  return stretch > 1 ? [across, across * ratio] : [up / ratio, up];
}

/** Has enough digits to tell an axis's two ends apart. */
function endsOf({ least, greatest }: Axis): string[] {
  const digits = 3 + Math.log10(Math.max(Math.abs(least), Math.abs(greatest)) / (greatest - least));
  return [least, greatest].map((end) => `${Number(end.toPrecision(clamp(Math.ceil(digits), 3, 17)))}`);
}

/** Labels an axis that runs from 0 to `length`. A short one has room for just one label. */
function labelsOf(axis: Axis, name: string, length: number, transform: string): SVGElement {
  const [least = "", greatest = ""] = endsOf(axis);
  const short = name.slice(0, 16);
  if (length < 8 * (least.length + greatest.length + short.length + 4))
    return svg("g", { transform }, svg("text", {}, `${short}: ${least} to ${greatest}`));
  return svg(
    "g",
    { transform },
    svg("text", {}, least),
    svg("text", { class: "middle axis-name", x: length / 2 }, short),
    svg("text", { class: "end", x: length }, greatest),
  );
}

export class BinsFigure {
  readonly #figure = find("#data-bins", HTMLElement);
  #bins: Bins | undefined;

  constructor() {
    onResize(document.body, () => this.show(this.#bins));
  }

  show(bins: Bins | undefined): void {
    this.#bins = bins;
    this.#figure.hidden = !bins?.counts.length;
    if (bins?.counts.length) this.#draw(bins);
  }

  #draw(bins: Bins): void {
    const { counts, centres, corners, axisNames } = bins;
    const picture = find("svg", SVGSVGElement, this.#figure);
    const [x, y] = [axisOf(bins, 0), axisOf(bins, 1)];
    const frameWidth = picture.clientWidth - LEFT - MIN_REACH;
    const [across, up] = reachesOf(x, y, bins.heightOverWidth, frameWidth, Math.min(MAX_HEIGHT, frameWidth));
    const frameHeight = Math.max(MIN_HEIGHT, ((y.greatest - y.least) * up) / y.reach);
    const leftOf = (value: number): number => LEFT + ((value - x.least) * across) / x.reach;
    const topOf = (value: number): number => MIN_REACH + frameHeight - ((value - y.least) * up) / y.reach;
    const placeOf = (bin: number): [left: number, top: number] => [
      leftOf(centres[2 * bin] as number),
      topOf(centres[2 * bin + 1] as number),
    ];

    // Of the bins that fall on one spot, only the fullest is drawn.
    const bySpot = new Map<number, number>();
    for (const [bin, count] of counts.entries()) {
      const [left, top] = placeOf(bin);
      const spot = Math.round(left / MIN_REACH) * 2 * MAX_HEIGHT + Math.round(top / MIN_REACH);
      if (count > (counts[bySpot.get(spot) ?? -1] ?? 0)) bySpot.set(spot, bin);
    }

    const most = counts.reduce((a, b) => Math.max(a, b));
    const shadeOf = (bin: number): number => Math.ceil(SHADES * Math.sqrt((counts[bin] as number) / most));
    const outline = corners.map(([right = 0, above = 0]) => [
      (right / x.reach) * Math.max(MIN_REACH, across),
      (-above / y.reach) * Math.max(MIN_REACH, up),
    ]);
    function cellOf(bin: number): string {
      const [left, top] = placeOf(bin);
      return `M${outline.map(([dx = 0, dy = 0]) => `${(left + dx).toFixed(1)} ${(top + dy).toFixed(1)}`).join("L")}Z`;
    }
    const drawn = [...bySpot.values()];
    const hasNumbers = Math.min(across, up) >= MIN_REACH_FOR_NUMBER;
    const cells = range(1, SHADES).map((shade) => {
      const path = drawn.filter((bin) => shadeOf(bin) === shade).map(cellOf);
      return svg("path", { class: hasNumbers ? "large" : "", d: path.join(""), "fill-opacity": shade / SHADES });
    });
    const numbers = (hasNumbers ? drawn : []).map((bin) => {
      const [left, top] = placeOf(bin);
      return svg(
        "text",
        { class: "middle bin-count", x: left, y: top + 4 },
        counts[bin]?.toLocaleString("en", { notation: "compact" }) ?? "",
      );
    });

    const bottom = MIN_REACH + frameHeight;
    picture.setAttribute("height", `${bottom + BOTTOM}`);
    picture.replaceChildren(
      svg("path", { class: "axis", d: `M${LEFT} ${topOf(y.greatest)}V${bottom}H${leftOf(x.greatest)}` }),
      ...cells,
      ...numbers,
      labelsOf(x, axisNames[0] ?? "", leftOf(x.greatest) - LEFT, `translate(${LEFT} ${bottom + 17})`),
      labelsOf(y, axisNames[1] ?? "", bottom - topOf(y.greatest), `translate(14 ${bottom}) rotate(-90)`),
    );
    const sentences = [
      `${formatCount(counts.length, "bin")}. A stronger colour means more rows: the fullest has ${formatCount(most, "row")}.`,
    ];
    if (hasNumbers) sentences.push("The label of a bin is its number of rows.");
    if (Math.min(across, up) < MIN_REACH)
      sentences.push("They are drawn larger than they are; larger cells would show more.");
    find("figcaption", HTMLElement, this.#figure).textContent = sentences.join(" ");
  }
}
