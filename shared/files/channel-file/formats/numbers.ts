import os from 'node:os';
import type { NumberArray, StoredArray } from '../types.js';

const TYPED_ARRAYS = {
  float64: Float64Array,
  float32: Float32Array,
  float16: Uint16Array,
  int64: BigInt64Array,
  int32: Int32Array,
  int16: Int16Array,
  int8: Int8Array,
  uint64: BigUint64Array,
  uint32: Uint32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
} as const;

export type NumberType = keyof typeof TYPED_ARRAYS;

/** How the entries of a dense array are stored. */
export interface Encoding {
  type: NumberType;
  littleEndian: boolean;
  /** For complex entries: which of each pair of numbers comes first. */
  pairs?: 'real-first' | 'imaginary-first';
}

export function numberType(kind: 'float' | 'int' | 'uint', bytes: number): NumberType | undefined {
  const name = `${kind}${8 * bytes}`;
  return name in TYPED_ARRAYS ? (name as NumberType) : undefined;
}

export function bytesPerNumber(type: NumberType): number {
  return TYPED_ARRAYS[type].BYTES_PER_ELEMENT;
}

export function bytesPerEntry({ type, pairs }: Encoding): number {
  return bytesPerNumber(type) * (pairs ? 2 : 1);
}

/** NumPy's name for the entries. */
export function typeName({ type, pairs }: Encoding): string {
  if (!pairs) return type;
  return type === 'float32' || type === 'float64' ? `complex${16 * bytesPerNumber(type)}` : `complex ${type}`;
}

/** The order of a record's two fields, if their names are those of a complex number's parts. */
export function pairOrder(fields: readonly string[]): Encoding['pairs'] {
  const names = fields.join().toLowerCase();
  if (/^(r|re|real),(i|im|imag|imaginary)$|^i,q$/.test(names)) return 'real-first';
  return /^(i|im|imag|imaginary),(r|re|real)$|^q,i$/.test(names) ? 'imaginary-first' : undefined;
}

export function entryCount(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((product, size) => product * size, 1);
}

function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

/** Shares the memory of `bytes` wherever its alignment, byte order and type allow. */
export function decodeNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): NumberArray {
  const width = bytesPerNumber(type);
  const swap = width > 1 && littleEndian !== (os.endianness() === 'LE');
  const { buffer, byteOffset, length } = swap || bytes.byteOffset % width ? new Uint8Array(bytes) : bytes;
  if (swap) Buffer.from(buffer)[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
  const stored = new TYPED_ARRAYS[type](buffer as ArrayBuffer, byteOffset, length / width);
  if (stored instanceof BigInt64Array || stored instanceof BigUint64Array) {
    return new Float64Array(stored.length).map((_, index) => Number(stored[index]));
  }
  return type === 'float16' ? new Float32Array(stored).map(halfToNumber) : stored;
}

/** In column-major order, Fortran's and MATLAB's, the first index runs fastest; in row-major order the last. */
export type Order = 'row-major' | 'column-major';

export function stridesOf(shape: readonly number[], order: Order, step = 1): number[] {
  return shape.map(
    (_, axis) => step * entryCount(order === 'row-major' ? shape.slice(axis + 1) : shape.slice(0, axis)),
  );
}

/** The arrays that hold all the numbers of `array`, each once. */
export function storageOf({ real, imaginary }: StoredArray): NumberArray[] {
  return imaginary && imaginary.values !== real.values ? [real.values, imaginary.values] : [real.values];
}

export function denseArray(bytes: Uint8Array, encoding: Encoding, shape: number[], order: Order): StoredArray {
  const values = decodeNumbers(bytes, encoding.type, encoding.littleEndian);
  const strides = stridesOf(shape, order, encoding.pairs ? 2 : 1);
  if (!encoding.pairs) return { shape, real: { values, offset: 0, strides } };
  const offset = encoding.pairs === 'real-first' ? 0 : 1;
  return { shape, real: { values, offset, strides }, imaginary: { values, offset: 1 - offset, strides } };
}
