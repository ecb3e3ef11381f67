// Checks of the arguments that are not arrays.

import { describe, describeLimit, invalidArgument } from "./errors.js";
import { MAX_SCALE, MIN_SCALE } from "./limits.js";

/** Refuses options that are not an object, or that have a misspelt key. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw invalidArgument(`options must be an object, not ${describe(options)}`);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw invalidArgument(`unknown option ${describe(key)}; use ${known.join(", ")}`);
  }
}

export function checkInteger(value: number, name: string, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw invalidArgument(`${name} must be an integer from ${min} to ${max}, not ${describe(value)}`);
  }
}

/** Refuses a scale or a period that could make a result overflow or underflow. */
export function checkMagnitude(value: unknown, name: string): void {
  if (typeof value !== "number" || !(value >= MIN_SCALE && value <= MAX_SCALE)) {
    const range = `from ${describeLimit(MIN_SCALE)} to ${describeLimit(MAX_SCALE)}`;
    throw invalidArgument(`${name} must be a number ${range}, not ${describe(value)}`);
  }
}

/** Whether `name` is a key of a table of codes. Unlike `in`, this neither converts `name` nor finds inherited keys. */
export function isKeyOf<Table extends object>(table: Table, name: unknown): name is keyof Table {
  return typeof name === "string" && Object.keys(table).includes(name);
}
