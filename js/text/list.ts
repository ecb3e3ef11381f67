// A user's list of names, as in x,y,z.
import { cellsOf } from "./cells.js";

/** A name may have this many commas without needing quotes. */
const MAX_COMMAS = 8;

/** Returns the parts, with neighbours joined again wherever that makes a known name. */
function rejoined(parts: string[], isKnown: (item: string) => boolean): string[] {
  const items: string[] = [];
  for (let start = 0; start < parts.length; ) {
    let end = Math.min(parts.length, start + MAX_COMMAS + 1);
    while (end > start + 1 && !isKnown(parts.slice(start, end).join().trim())) end--;
    items.push(parts.slice(start, end).join().trim());
    start = end;
  }
  return items;
}

/**
 * Returns the items between a list's commas. If some are unknown, it tries two other readings: a name may have
 * commas of its own, and PowerShell turns the commas of a list into spaces.
 */
export function itemsOf(list: string, isKnown: (item: string) => boolean): string[] {
  const parts = cellsOf(list, ",", list.length).cells;
  const items = parts.map((part) => part.trim());
  if (items.every(isKnown)) return items;
  const readings = [rejoined(parts, isKnown), rejoined(list.split(","), isKnown), list.trim().split(/[\s,]+/)];
  return readings.find((reading) => reading.every(isKnown)) ?? items;
}
