// The lattice and its options: in the form, and in the URL.
import { type Algorithm, type Coordinates, Lattice, LatticeError } from "coxeter-lattice";
import { find, setChoices, showMessage } from "../dom.js";
import { divisorsOf, nameOf } from "../numbers.js";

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

/** Returns a scale that the package accepts, or throws its refusal. */
function scaleFrom(text: string): number {
  const scale = text.trim() === "" ? DEFAULTS.scale : Number(text);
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

/** Calls `changed` now with the URL's settings, and again with each valid change. */
export function watchSettings(changed: (settings: Settings) => void): void {
  const form = find("#data-settings", HTMLFormElement);
  const input = (name: string): HTMLInputElement => find(`[name=${name}]`, HTMLInputElement, form);
  const menu = (name: string): HTMLSelectElement => find(`[name=${name}]`, HTMLSelectElement, form);
  const showError = (message: string | undefined, about?: EventTarget | null): void => {
    showMessage(find("#data-settings-error", HTMLElement), ...(message ? [message] : []));
    for (const field of form.elements) field.ariaInvalid = `${message !== undefined && field === about}`;
  };

  /** Offers only the m and the algorithms that fit, and returns what is then chosen. */
  const show = (wanted: Settings): Settings => {
    const { n, coordinates, scale } = wanted;
    setChoices(menu("m"), divisorsOf(n + 1), wanted.m);
    const m = Number(menu("m").value);
    setChoices(
      menu("algo"),
      ALGORITHMS.filter((algo) => !refusalOf(() => new Lattice(n, m, { algo }))),
      wanted.algo,
    );
    input("lattice").value = nameOf(n, m);
    input("n").value = `${n}`;
    menu("coordinates").value = coordinates;
    input("scale").value = `${scale}`;
    return { n, m, algo: menu("algo").value as Algorithm, coordinates, scale };
  };

  let settings = DEFAULTS;
  const badLink = refusalOf(() => {
    settings = fromUrl();
  });
  showError(badLink && `The settings in this link were not used: ${badLink}`);
  changed(show(settings));

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", ({ target }) => {
    const refusal = refusalOf(() => {
      const named = target === input("lattice") ? Lattice.named(input("lattice").value) : undefined;
      const { n } = named ?? new Lattice(Number(input("n").value), 1);
      const algo = menu("algo").value as Algorithm;
      const coordinates = menu("coordinates").value as Coordinates;
      const scale = scaleFrom(input("scale").value);
      settings = show({ n, m: named?.m ?? Number(menu("m").value), algo, coordinates, scale });
    });
    showError(refusal, target);
    if (refusal) return;
    toUrl(settings);
    changed(settings);
  });
}
