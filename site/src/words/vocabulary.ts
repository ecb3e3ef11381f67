import { VectorIndex } from "coxeter-lattice";

export interface Vocabulary {
  /** The word of each id, commonest first. */
  words: string[];
  index: VectorIndex;
  bytes: number;
}

async function fetched(name: string): Promise<Response> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} gave status ${response.status}`);
  return response;
}

export async function loadVocabulary(): Promise<Vocabulary> {
  const [list, file] = await Promise.all([fetched("words.txt"), fetched("words.index")]);
  const bytes = await file.arrayBuffer();
  return { words: (await list.text()).split(/\r?\n/), index: VectorIndex.fromBytes(bytes), bytes: bytes.byteLength };
}

/** The commonest words that start most like an unknown one. */
export function suggestionsFor({ words }: Vocabulary, typed: string): string[] {
  for (let length = Math.min(typed.length, 20); length > 0; length--) {
    const alike = words.filter((word) => word.startsWith(typed.slice(0, length)));
    if (alike.length > 0) return alike.slice(0, 5);
  }
  return ["river", "music", "tuesday"];
}
