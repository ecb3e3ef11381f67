// The lattice and its options, or hexagons in their place: in the form, and in the address.
import { type Algorithm, type Coordinates, Lattice, LatticeError } from "coxeter-lattice";
import { nameOf } from "../../../js/src/decoder/names.js";
import { EITHER } from "../../../js/table/number.js";
import { decoderOf, type Fields, numberOrText } from "../../../js/table/settings.js";
import { followAddress, putInAddress } from "../address.js";
import { find, setChoices, showMessage } from "../dom.js";
import { divisorsOf } from "../numbers.js";

interface Settings {
  n: number;
  m: number;
  algo: Algorithm;
  coordinates: Coordinates;
  scale: number;
  /** One radius, or one for each axis with a comma between. The rest is then not used. */
  hexagons: string | undefined;
}

const ALGORITHMS: Algorithm[] = [
  "auto",
  "linear",
  "loglinear",
  "glue",
  "an-linear",
  "an-loglinear",
  "anstar-linear",
  "anstar-loglinear",
];
const DEFAULTS: Settings = { n: 8, m: 3, algo: "auto", coordinates: "intrinsic", scale: 1, hexagons: undefined };
const RADII = ["radius", "radius-y"];

/** Many phones have only a comma for a decimal mark. What is no number stays text, for the package to refuse. */
function typedNumber(text: string): number | string {
  const number = numberOrText(EITHER.test(text.trim()) ? text : text.replace(",", "."));
  return typeof number === "number" ? number : text;
}

/** Returns a scale that the package accepts, or throws its refusal. A blank is 1. */
function scaleFrom(text: string): number {
  const scale = (text.trim() === "" ? DEFAULTS.scale : typedNumber(text)) as number;
  new Lattice(1, 1, { scale });
  return scale;
}

/** Returns the package's message if it refuses the call. */
function refusalOf(call: () => void): string | undefined {
  try {
    call();
    return undefined;
  } catch (error) {
    if (error instanceof LatticeError) return error.message;
    throw error;
  }
}

function isRadius(text: string): boolean {
  const hexagons = typedNumber(text);
  return typeof hexagons === "number" && !refusalOf(() => decoderOf({ hexagons }));
}

function fromQuery(query: URLSearchParams): Settings {
  const algo = (query.get("algo") ?? DEFAULTS.algo) as Algorithm;
  const coordinates = (query.get("coordinates") ?? DEFAULTS.coordinates) as Coordinates;
  const { n, m } = Lattice.named(query.get("lattice") ?? nameOf(DEFAULTS.n, DEFAULTS.m), { algo, coordinates });
  const hexagons = query.get("hexagons") ?? undefined;
  if (hexagons !== undefined) decoderOf({ hexagons });
  return { n, m, algo, coordinates, scale: scaleFrom(query.get("scale") ?? ""), hexagons };
}

function toAddress({ n, m, algo, coordinates, scale, hexagons }: Settings): void {
  const ownScale = scale === DEFAULTS.scale ? undefined : `${scale}`;
  putInAddress({ lattice: nameOf(n, m), algo, coordinates, scale: ownScale, hexagons }, "data");
}

export class SettingsForm {
  readonly #form = find("#data-settings", HTMLFormElement);
  /** The latest valid settings. */
  #settings = DEFAULTS;
  /** The refusal of each field that is wrong. */
  readonly #refusals = new Map<string, string>();
  #linkRefusal: string | undefined;

  constructor(changed: () => void) {
    followAddress((query) => {
      this.#settings = DEFAULTS;
      const badLink = refusalOf(() => {
        this.#settings = fromQuery(query);
      });
      this.#linkRefusal = badLink && `The settings in this link were not used: ${badLink}`;
      this.#showAll();
    });
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", ({ target }) => {
      this.#take((target as HTMLInputElement).name);
      changed();
    });
  }

  /** Returns what the form shows, or nothing if a field is wrong. It marks those fields, and says why. */
  read(): Fields | undefined {
    const messages = [this.#linkRefusal ?? [], ...this.#refusals.values()].flat();
    showMessage(find("#data-settings-error", HTMLElement), ...(messages.length > 0 ? [messages.join(". ")] : []));
    for (const name of ["lattice", "n", "scale", ...RADII])
      this.#field(name).ariaInvalid = `${this.#refusals.has(name)}`;
    if (this.#refusals.size > 0) return undefined;
    const { hexagons, ...lattice } = this.#settings;
    return hexagons === undefined ? lattice : { hexagons };
  }

  #field(name: string): HTMLInputElement | HTMLSelectElement {
    return this.#form.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
  }

  #showAll(): void {
    const { coordinates, scale, hexagons } = this.#settings;
    // The radii wait in their fields while a lattice is chosen.
    const waiting = RADII.map((name) => this.#field(name).value || undefined);
    const [radius = "1", radiusY = ""] = hexagons?.trim().split(/[\s,]+/) ?? waiting;
    const cells = hexagons === undefined ? "lattice" : "hexagons";
    this.#refusals.clear();
    this.#showLattice(this.#settings);
    for (const [name, value] of Object.entries({ cells, coordinates, scale, radius, "radius-y": radiusY }))
      this.#field(name).value = `${value}`;
    for (const label of this.#form.querySelectorAll<HTMLElement>("[data-cells]"))
      label.hidden = label.dataset.cells !== cells;
  }

  /** Offers only the m and the algorithms that fit. The field that is being typed in is left alone. */
  #showLattice({ n, m: wantedM, algo: wantedAlgo }: Settings, typed?: string): void {
    const menu = (name: string): HTMLSelectElement => this.#field(name) as HTMLSelectElement;
    setChoices(menu("m"), divisorsOf(n + 1), wantedM);
    const m = Number(menu("m").value);
    const fitting = ALGORITHMS.filter((algo) => !refusalOf(() => new Lattice(n, m, { algo })));
    setChoices(menu("algo"), fitting, wantedAlgo);
    if (typed !== "lattice") this.#field("lattice").value = nameOf(n, m);
    if (typed !== "n") this.#field("n").value = `${n}`;
    this.#refusals.delete("lattice");
    this.#refusals.delete("n");
    this.#settings = { ...this.#settings, n, m, algo: menu("algo").value as Algorithm };
  }

  /** Returns whether both radii are valid, and then takes them. */
  #takeRadii(): boolean {
    const given = RADII.filter((name) => name === "radius" || this.#field(name).value.trim() !== "");
    const texts = given.map((name) => this.#field(name).value);
    for (const name of RADII) this.#refusals.delete(name);
    const wrong = given.find((name) => !isRadius(this.#field(name).value));
    if (wrong) this.#refusals.set(wrong, `a radius must be a positive number, not "${this.#field(wrong).value}"`);
    else this.#settings = { ...this.#settings, hexagons: texts.map(typedNumber).join() };
    return !wrong;
  }

  #takeCells(cells: string): void {
    if (cells === "hexagons" && !this.#takeRadii()) this.#settings = { ...this.#settings, hexagons: "1" };
    if (cells === "lattice") this.#settings = { ...this.#settings, hexagons: undefined };
    this.#showAll();
  }

  /** Throws the package's refusal of a field of the lattice. */
  #takeField(name: string, value: string): void {
    const settings = this.#settings;
    if (name === "cells") this.#takeCells(value);
    else if (RADII.includes(name)) this.#takeRadii();
    else if (name === "scale") this.#settings = { ...settings, scale: scaleFrom(value) };
    else if (name === "lattice") {
      const { n, m } = Lattice.named(value);
      this.#showLattice({ ...settings, n, m }, name);
    } else if (name === "n")
      this.#showLattice({ ...settings, n: new Lattice(numberOrText(value) as number, 1).n }, name);
    else if (name === "m") this.#showLattice({ ...settings, m: Number(value) });
    else this.#settings = { ...settings, [name]: value };
  }

  #take(name: string): void {
    this.#linkRefusal = undefined;
    this.#refusals.delete(name);
    const refusal = refusalOf(() => this.#takeField(name, this.#field(name).value));
    if (refusal) this.#refusals.set(name, refusal);
    toAddress(this.#settings);
  }
}
