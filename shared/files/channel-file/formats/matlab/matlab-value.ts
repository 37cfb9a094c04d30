import type { StoredArray } from '../../types.js';

/** A value in a MAT file of any version. What it contains is parsed on demand, in column-major order. */
export type MatlabValue = MatlabArray | MatlabCell | MatlabStruct | MatlabOther;

export interface MatlabArray {
  kind: 'array';
  shape: number[];
  /** MATLAB's class, such as `double`. */
  type: string;
  complex: boolean;
  read(): StoredArray;
}

export interface MatlabCell {
  kind: 'cell';
  shape: number[];
  items(): MatlabValue[];
}

export interface MatlabStruct {
  kind: 'struct';
  shape: number[];
  fields: string[];
  /** One value for each element of the struct array. */
  field(name: string): MatlabValue[];
}

export interface MatlabOther {
  kind: 'other';
  shape: number[];
  type: string;
  refusal: string;
  incidental: boolean;
}

const INCIDENTAL_CLASSES = ['char', 'string', 'logical', 'function_handle', 'datetime'];

/** A value of a class that cannot be a channel. */
export function otherValue(type: string, shape: number[] = []): MatlabOther {
  const incidental = INCIDENTAL_CLASSES.includes(type);
  let refusal = `is a MATLAB object (${type}). Copy its numbers into an array and save that.`;
  if (incidental) refusal = `is of class ${type}, not a numeric array.`;
  if (type === 'sparse') refusal = 'is a sparse matrix. Save full(H) instead.';
  if (type === 'qd_channel') refusal = 'is a QuaDRiGa object. Save its frequency response, c.fr(bandwidth, carriers).';
  return { kind: 'other', shape, type, refusal, incidental };
}

export function emptyValue(shape: number[] = [0, 0]): MatlabOther {
  return { kind: 'other', shape, type: 'empty', refusal: 'is empty.', incidental: true };
}
