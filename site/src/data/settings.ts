// The lattice and its options: in the form, and in the URL.
import { type Algorithm, type Coordinates, Lattice, LatticeError } from "coxeter-lattice";
import { numberOrText } from "../../../js/answer/settings.js";
import { nameOf } from "../../../js/src/decoder/names.js";
import { EITHER } from "../../../js/text/number.js";
import { find, onShown, setChoices, showMessage } from "../dom.js";
import { divisorsOf } from "../numbers.js";

export interface Settings {
  n: number;
  m: number;
  algo: Algorithm;
  coordinates: Coordinates;
  scale: number;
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
const DEFAULTS: Settings = { n: 8, m: 3, algo: "auto", coordinates: "intrinsic", scale: 1 };

/** Returns a scale that the package accepts, or throws its refusal. Many phones have only a comma for a decimal mark. */
function scaleFrom(text: string): number {
  if (text.trim() === "") return DEFAULTS.scale;
  const number = numberOrText(EITHER.test(text.trim()) ? text : text.replace(",", "."));
  const scale = (typeof number === "number" ? number : text) as number;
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

function fromUrl(): Settings {
  const query = new URLSearchParams(location.search);
  const algo = (query.get("algo") ?? DEFAULTS.algo) as Algorithm;
  const coordinates = (query.get("coordinates") ?? DEFAULTS.coordinates) as Coordinates;
  const { n, m } = Lattice.named(query.get("lattice") ?? nameOf(DEFAULTS.n, DEFAULTS.m), { algo, coordinates });
  return { n, m, algo, coordinates, scale: scaleFrom(query.get("scale") ?? "") };
}

function toUrl({ n, m, algo, coordinates, scale }: Settings): void {
  const url = new URL(location.href);
  for (const [key, value] of Object.entries({ lattice: nameOf(n, m), algo, coordinates }))
    url.searchParams.set(key, value);
  if (scale === DEFAULTS.scale) url.searchParams.delete("scale");
  else url.searchParams.set("scale", `${scale}`);
  url.hash = "data";
  history.replaceState(null, "", url);
}

export class SettingsForm {
  readonly #form = find("#data-settings", HTMLFormElement);
  /** The latest valid settings. */
  #settings = DEFAULTS;
  /** The refusal of each field that is wrong. */
  readonly #refusals = new Map<string, string>();
  #linkRefusal: string | undefined;

  constructor(changed: () => void) {
    const badLink = refusalOf(() => {
      this.#settings = fromUrl();
    });
    this.#linkRefusal = badLink && `The settings in this link were not used: ${badLink}`;
    onShown(() => {
      this.#refusals.clear();
      this.#showLattice(this.#settings);
      this.#field("coordinates").value = this.#settings.coordinates;
      this.#field("scale").value = `${this.#settings.scale}`;
    });
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", ({ target }) => {
      this.#take((target as HTMLInputElement).name);
      changed();
    });
  }

  /** Returns what the form shows, or nothing if a field is wrong. It marks those fields, and says why. */
  read(): Settings | undefined {
    const messages = [this.#linkRefusal ?? [], ...this.#refusals.values()].flat();
    showMessage(find("#data-settings-error", HTMLElement), ...(messages.length > 0 ? [messages.join(". ")] : []));
    for (const name of ["lattice", "n", "scale"]) this.#field(name).ariaInvalid = `${this.#refusals.has(name)}`;
    return this.#refusals.size === 0 ? this.#settings : undefined;
  }

  #field(name: string): HTMLInputElement | HTMLSelectElement {
    return this.#form.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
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

  #take(name: string): void {
    const { value } = this.#field(name);
    this.#linkRefusal = undefined;
    this.#refusals.delete(name);
    const refusal = refusalOf(() => {
      const settings = this.#settings;
      if (name === "scale") this.#settings = { ...settings, scale: scaleFrom(value) };
      else if (name === "lattice") {
        const { n, m } = Lattice.named(value);
        this.#showLattice({ ...settings, n, m }, name);
      } else if (name === "n")
        this.#showLattice({ ...settings, n: new Lattice(numberOrText(value) as number, 1).n }, name);
      else if (name === "m") this.#showLattice({ ...settings, m: Number(value) });
      else this.#settings = { ...settings, [name]: value };
    });
    if (refusal) this.#refusals.set(name, refusal);
    toUrl(this.#settings);
  }
}
