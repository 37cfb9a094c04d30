import { zipSync } from 'fflate';
import { CLASSES, COMPLEX_FLAG, HEADER_BYTES, TAG } from '../formats/matlab/mat5-codes.js';
import { entryCount, stridesOf } from '../formats/numbers.js';
import { NPY_MAGIC } from '../formats/numpy/npy.js';

/** An array to write, in row-major order. Complex entries have their parts interleaved. */
export interface DenseArray {
  shape: number[];
  values: Float64Array | Int32Array;
  complex?: boolean;
}

/** In the machine's byte order, which is little-endian wherever the WebAssembly kernels run. */
function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function encodeNpy({ shape, values, complex }: DenseArray): Uint8Array {
  const descr = complex ? '<c16' : values instanceof Int32Array ? '<i4' : '<f8';
  const sizes = shape.map((size) => `${size},`).join(' ');
  const dictionary = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${sizes}), }`;
  // Signature, version and length take 10 bytes, and spaces and a newline bring the data to a multiple of 64.
  const length = 64 * Math.ceil((10 + dictionary.length + 1) / 64) - 10;
  const header = Buffer.from(`${NPY_MAGIC}\x01\0\0\0${dictionary.padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length, 8);
  return Buffer.concat([header, bytesOf(values)]);
}

export function encodeNpz(arrays: Record<string, DenseArray>): Uint8Array {
  const members = Object.entries(arrays).map(([name, array]) => [`${name}.npy`, encodeNpy(array)]);
  // A fixed date, so that one run gives the same bytes twice.
  return zipSync(Object.fromEntries(members), { level: 0, mtime: new Date(2000, 0, 1) });
}

/** The real (0) or imaginary (1) part in column-major order. */
function columnMajorPart({ shape, values, complex }: DenseArray, part: 0 | 1): Float64Array | Int32Array {
  const target = new (values instanceof Int32Array ? Int32Array : Float64Array)(entryCount(shape));
  const strides = stridesOf(shape, 'row-major', complex ? 2 : 1);
  let to = 0;
  const copy = (axis: number, from: number): void => {
    if (axis < 0) target[to++] = values[from];
    else for (let index = 0; index < shape[axis]; index++) copy(axis - 1, from + index * strides[axis]);
  };
  copy(shape.length - 1, part);
  return target;
}

function matElement(tag: number, pieces: Uint8Array[]): Uint8Array[] {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  return [bytesOf(Uint32Array.of(tag, length)), ...pieces, new Uint8Array(-length & 7)];
}

function matVariable(name: string, array: DenseArray): Uint8Array[] {
  const whole = array.values instanceof Int32Array;
  const flags = CLASSES.indexOf(whole ? 'int32' : 'double') | (array.complex ? COMPLEX_FLAG : 0);
  const sizes = array.shape.length < 2 ? [1, array.shape[0] ?? 1] : array.shape;
  const parts = array.complex ? ([0, 1] as const) : ([0] as const);
  return matElement(TAG.matrix, [
    ...matElement(TAG.uint32, [bytesOf(Uint32Array.of(flags, 0))]),
    ...matElement(TAG.int32, [bytesOf(Int32Array.from(sizes))]),
    ...matElement(TAG.int8, [Buffer.from(name)]),
    ...parts.flatMap((part) => matElement(whole ? TAG.int32 : TAG.float64, [bytesOf(columnMajorPart(array, part))])),
  ]);
}

/** An uncompressed MAT v5 file, in which each array has the shape that it has in NumPy. */
export function encodeMat(arrays: Record<string, DenseArray>): Uint8Array {
  const description = 'MATLAB 5.0 MAT-file, written by ecsi-emulator'.padEnd(HEADER_BYTES - 4);
  const header = Buffer.from(`${description}\0\x01IM`, 'latin1');
  return Buffer.concat([header, ...Object.entries(arrays).flatMap(([name, array]) => matVariable(name, array))]);
}
