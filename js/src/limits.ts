// Code generated from lattice/exports by its gen/main.go. DO NOT EDIT.
export const MAX_SIZE = 4194304;
export const MAX_COORDINATE = 1e+12;
export const MIN_SCALE = 1e-100;
export const MAX_SCALE = 1e+100;
export const MAX_GLUE_COORDINATES = 4294967296;
export const MAX_BASIS_DIMENSION = 4095;
export const MAX_SIMPLEX_NUMBERS = 134217728;
export const QUANTIZED_HEADER_SIZE = 16;
export const MIN_QUANTIZED_BITS = 2;
export const MAX_QUANTIZED_BITS = 8;
export const MAX_QUANTIZED_DIMENSION = 254;
export const MAX_QUANTIZED_LENGTH = 134217728;
export const MAX_INDEX_DIMENSIONS = 16384;
export const MAX_INDEX_BITS = 4;
export const MAX_INDEX_VALUE = 1e+30;
export const MAX_INDEX_ID = 4294967295;
