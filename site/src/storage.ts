// What the site keeps while its tab is open, so that leaving the page and coming back loses nothing.

const keyOf = (name: string): string => `coxeter-lattice ${name}`;

/** Returns whether the value was kept. Storage may be full, or turned off. */
export function keep(name: string, value: unknown): boolean {
  try {
    sessionStorage.removeItem(keyOf(name));
    sessionStorage.setItem(keyOf(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function recall<Value>(name: string): Value | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(name)) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}
