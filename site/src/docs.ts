// The script of a page of the docs that has lines to copy.
import { startSnippets } from "./snippets.js";

startSnippets();
