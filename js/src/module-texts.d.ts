// js/embed.ts writes this module when the package is built.

/** The bytes of a small module that reads the texts. */
export const READER: number[];

/** The words for the bytes 0 to 255, end to end. */
export const KEY: string;

// Each job's module, in pieces. A bundler drops the pieces that no imported job has.
export const decoderText: string[];
export const neighborsText: string[];
export const codecText: string[];
export const estimateText: string[];
export const indexText: string[];
