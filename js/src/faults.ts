// A status from the module is a cause plus 16 times an index. lattice/internal/fault has the same causes.

export const Fault = {
  none: 0,
  memory: 1,
  argument: 2,
  value: 3,
  coefficient: 4,
  magic: 5,
  version: 6,
  header: 7,
  size: 8,
  span: 9,
  work: 10,
  zero: 11,
} as const;

export const causeOf = (status: number): number => status % 16;
export const indexOf = (status: number): number => Math.floor(status / 16);
