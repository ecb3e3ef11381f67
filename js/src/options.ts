// Checks of the arguments that are not arrays.
import { describe, invalidArgument } from "./errors.js";

/** Refuses options that are not an object, or that have a misspelt key. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw invalidArgument(`options must be an object, not ${describe(options)}`);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw invalidArgument(`unknown option ${describe(key)}; use ${known.join(", ")}`);
  }
}

/** Refuses a scale or a period that could make a result overflow or underflow. */
export function checkMagnitude(value: unknown, name: string): void {
  if (typeof value !== "number" || !(value >= 1e-100 && value <= 1e100)) {
    throw invalidArgument(`${name} must be a number from 1e-100 to 1e100, not ${describe(value)}`);
  }
}

/** Whether `name` is a key of a table of codes. Unlike `in`, this neither converts `name` nor finds inherited keys. */
export function isKeyOf<Table extends object>(table: Table, name: unknown): name is keyof Table {
  return typeof name === "string" && Object.keys(table).includes(name);
}
