// The panel that searches a `VectorIndex` of word vectors.
import { find, html } from "../dom.js";
import { formatCount, formatNumber } from "../numbers.js";
import { loadVocabulary, suggestionsFor, type Vocabulary } from "./vocabulary.js";

const SHOWN = 10;
const EXAMPLES = ["river", "guitar", "tuesday"];

const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000).toLocaleString("en")} kB`;
const choice = (word: string, ...more: Node[]): HTMLElement =>
  html("li", {}, html("button", { type: "button", value: word }, word, ...more));

function answerFor(vocabulary: Vocabulary, word: string): [status: string, choices: HTMLElement[]] {
  const { words, index, bytes } = vocabulary;
  const id = words.indexOf(word);
  // The raw vectors are not shipped, so the word's own comes from the index.
  const query = id < 0 ? undefined : index.get(id);
  if (!query) {
    const known = `Only the ${words.length.toLocaleString("en")} commonest English words are here, one at a time`;
    return [
      `${known}, and “${word.slice(0, 40)}” is not one. Try one of these.`,
      suggestionsFor(vocabulary, word).map((other) => choice(other)),
    ];
  }
  const start = performance.now();
  const { ids, scores } = index.search(query, SHOWN, { filter: (other) => other !== id });
  const time = performance.now() - start;
  const took = `Searched ${formatCount(index.size, "word")} in ${time < 0.05 ? "less than a tick of the clock" : `${formatNumber(time, 1)} ms`}`;
  const sizes = `The index is ${kilobytes(bytes)}; the raw vectors would be ${kilobytes(4 * index.size * index.dimensions)}.`;
  return [
    `${took}. ${sizes}`,
    Array.from(ids, (other, rank) => choice(words[other] ?? "", html("small", {}, (scores[rank] ?? 0).toFixed(2)))),
  ];
}

export function startWords(): void {
  const input = find("#words-input", HTMLInputElement);
  const status = find("#words-status", HTMLElement);
  const list = find("#words-list", HTMLElement);

  let loading: Promise<Vocabulary> | undefined;

  const show = async (): Promise<void> => {
    if (!loading) status.textContent = "Loading the words…";
    try {
      loading ??= loadVocabulary();
      const vocabulary = await loading;
      const word = input.value.trim().toLowerCase();
      const [message, choices] = word
        ? answerFor(vocabulary, word)
        : ["Type a word, or pick one.", EXAMPLES.map((example) => choice(example))];
      status.textContent = message;
      list.replaceChildren(...choices);
    } catch (error) {
      loading = undefined;
      status.textContent = `The words could not be loaded (${(error as Error).message}). Type to try again.`;
    }
  };
  input.addEventListener("input", show);
  // The words are twice the size of the rest of the page, so they load only as their section comes near.
  const watcher = new IntersectionObserver(
    (entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      watcher.disconnect();
      if (!loading) void show();
    },
    { rootMargin: "300px" },
  );
  watcher.observe(find("#words", HTMLElement));
  list.addEventListener("click", async ({ target }) => {
    const button = (target as Element).closest("button");
    if (!button) return;
    input.value = button.value;
    await show();
    // The button that had the focus is gone.
    list.querySelector("button")?.focus({ preventScroll: true });
  });
}
