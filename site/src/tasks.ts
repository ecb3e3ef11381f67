// What the page (background.ts) may ask of the Web Worker (worker.ts), and what it gets back.

import { compare } from "../../bench/paper.js";
import { measureSpecialized } from "../../bench/specialized.js";
import { answerFile, decodeFile } from "./data/tasks.js";

export const TASKS = { compare, measureSpecialized, decodeFile, answerFile };
export type Tasks = typeof TASKS;

export type Reply = { result: unknown } | { error: string };
