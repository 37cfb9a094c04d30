import type { NumberType } from '../numbers.js';

export const HEADER_BYTES = 128;

/** The data types in an element's tag. */
export const TAG = { int8: 1, int32: 5, uint32: 6, float64: 9, matrix: 14, compressed: 15 } as const;

export const NUMBER_TAGS: Record<number, NumberType | undefined> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
};

export const NUMERIC_CLASSES = [
  ...['double', 'single'],
  ...['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64'],
];

/** MATLAB's classes by the code in the low byte of an array's flags. */
export const CLASSES = [
  ...['unknown', 'cell', 'struct', 'object', 'char', 'sparse'],
  ...NUMERIC_CLASSES,
  ...['function_handle', 'opaque'],
];

export const COMPLEX_FLAG = 0x800;
export const LOGICAL_FLAG = 0x200;
