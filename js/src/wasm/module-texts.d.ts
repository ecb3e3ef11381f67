// js/embed.ts writes this module when the package is built.

/** The bytes of a small WebAssembly module that turns a text back into bytes. */
export const TEXT_DECODER: number[];

/** The symbols for the bytes 0 to 255, end to end. */
export const ALPHABET: string;

// Each module, in pieces. A bundler drops the pieces that no imported function needs.
export const decoderText: string[];
export const neighborsText: string[];
export const quantizeText: string[];
export const estimateText: string[];
export const indexText: string[];
