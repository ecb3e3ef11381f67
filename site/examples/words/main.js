import { VectorIndex } from "coxeter-lattice";

const SITE = "../../";

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>A word <input name="word" value="river" size="18" autocapitalize="none" spellcheck="false"></label>
    <button name="retry" hidden>Try again</button>
  </form>
  <figure></figure>
  <p role="status">Loading the words…</p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const list = /** @type {HTMLElement} */ (root.querySelector("figure"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));

/** @param {string} name */
async function download(name) {
  const response = await fetch(SITE + name);
  if (!response.ok) throw new Error(`${name} gave status ${response.status}`);
  return response;
}

async function load() {
  const [text, file] = await Promise.all([download("words.txt"), download("words.index")]);
  const bytes = await file.arrayBuffer();
  return { words: (await text.text()).split(/\r?\n/), index: VectorIndex.fromBytes(bytes), size: bytes.byteLength };
}

/** @param {string} word @param {string} label */
function choice(word, label = word) {
  const button = Object.assign(document.createElement("button"), { value: word, textContent: label });
  button.addEventListener("click", async () => {
    form.word.value = word;
    await update();
    // The button that had the focus is gone.
    list.querySelector("button")?.focus({ preventScroll: true });
  });
  return button;
}

/** @param {Awaited<ReturnType<typeof load>>} vocabulary */
function show({ words, index, size }) {
  const word = form.word.value.trim().toLowerCase();
  const id = words.indexOf(word);
  const count = words.length.toLocaleString("en");
  // The raw vectors are not downloaded, so the word's own comes from the index.
  const query = id < 0 ? undefined : index.get(id);
  if (!query) {
    const starts = Array.from({ length: 13 }, (_, cut) => word.slice(0, 12 - cut));
    const start = starts.find((prefix) => words.some((other) => other.startsWith(prefix))) ?? "";
    list.replaceChildren(
      ...words
        .filter((other) => other.startsWith(start))
        .slice(0, 6)
        .map((other) => choice(other)),
    );
    const why = `“${word.slice(0, 40)}” is not here. This index has ${count} common words, each of two or more letters from a to z.`;
    caption.textContent = word ? `${why} Try one of these.` : "Type a word, or pick one.";
    return;
  }
  const start = performance.now();
  const { ids, scores } = index.search(query, 10, { filter: (other) => other !== id });
  const time = (performance.now() - start).toFixed(1);
  list.replaceChildren(
    ...Array.from(ids, (other, k) => choice(words[other], `${words[other]} ≈ ${Math.min(1, scores[k]).toFixed(2)}`)),
  );
  caption.textContent = `Searched ${count} words in ${time === "0.0" ? "less than a tick of the clock" : `${time} ms`}. Each number
    is an estimate of the cosine, from an index of ${Math.round(size / 1000)} kB; the raw vectors would be
    ${((4 * index.size * index.dimensions) / 1000).toLocaleString("en")} kB.`;
}

/** @type {ReturnType<typeof load> | undefined} */
let loading;

async function update() {
  try {
    loading ??= load();
    show(await loading);
  } catch (error) {
    loading = undefined;
    caption.textContent = `The words could not be loaded: ${/** @type {Error} */ (error).message}.`;
  }
  form.retry.hidden = loading !== undefined;
}

form.addEventListener("input", update);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  update();
});
addEventListener("pageshow", ({ persisted }) => persisted && update());
update();
