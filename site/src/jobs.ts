// What the page (background.ts) may ask of the Web Worker (worker.ts), and what it gets back.
import { duel } from "../../bench/duel.js";
import { compare } from "../../bench/paper.js";
import { decodeFile, writeFile } from "./data/jobs.js";

export const JOBS = { compare, duel, decodeFile, writeFile };
export type Jobs = typeof JOBS;

export type Reply = { result: unknown } | { error: { message: string; line: number | undefined } };
