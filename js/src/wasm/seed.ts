/** Returns a seed for one of the module's hash tables, so that no choice of input can make it slow. */
export const randomSeed = (): number => Math.floor(Math.random() * 2 ** 32);
