// `make words` writes the files behind "Similar words": an index of GloVe vectors, and the word for each id.
import { writeFileSync } from "node:fs";
import { VectorIndex } from "coxeter-lattice";
import { GLOVE_WIDTH, glove } from "../bench/fetched.js";

const { words, vectors } = glove(10_000, (word) => /^[a-z]{2,}$/.test(word));
const index = new VectorIndex(GLOVE_WIDTH);
index.add(vectors);
writeFileSync("site/public/words.index", index.toBytes());
writeFileSync("site/public/words.txt", words.join("\n"));
