// The kernels' memory, used as a stack. A function calls `begin`, places its operands, runs kernels and copies the
// result out. Nothing in it outlives that call, and in between it calls no other function that begins, except
// within `above`.
import { type Address, kernels } from './kernels.js';
import { type Matrix, unfilled } from './matrix.js';

/** Bytes in a complex number. */
export const SIZE = 16;

/** Flags of the `product` kernel. */
export const CONJUGATE_A = 1;
export const CONJUGATE_B = 2;
export const ADD = 4;

const PAGE_BYTES = 65_536;
/** Addresses must stay positive as 32-bit integers. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;

let bottom = kernels.firstFreeAddress();
let top = bottom;
let buffer = kernels.memory.buffer;
let view = new Float64Array(buffer);
let bytes = new Uint8Array(buffer);
let words = new Int32Array(buffer);

export function begin(): void {
  top = bottom;
}

/** Runs a task, which may `begin`, in the middle of another. That one's room stays as it is. */
export function above<Result>(task: () => Result): Result {
  const bottomBefore = bottom;
  const topBefore = top;
  bottom = top;
  try {
    return task();
  } finally {
    bottom = bottomBefore;
    top = topBefore;
  }
}

/** Room for `count` complex numbers, with arbitrary contents. Successive calls give adjacent room. */
export function reserve(count: number): Address {
  const address = top;
  const end = top + count * SIZE;
  if (end > 8 * view.length) grow(end);
  top = end | 0;
  return address;
}

/** Gives back all the room from `address` on. */
export function rewind(address: Address): void {
  top = address | 0;
}

function grow(end: number): void {
  if (end > MAX_BYTES) throw new RangeError(`One matrix operation needs ${end} bytes, and the limit is ${MAX_BYTES}.`);
  kernels.memory.grow(Math.ceil((end - view.byteLength) / PAGE_BYTES));
  buffer = kernels.memory.buffer;
  view = new Float64Array(buffer);
  bytes = new Uint8Array(buffer);
  words = new Int32Array(buffer);
}

/** The memory as real numbers, with an address at index address / 8. The next `reserve` may invalidate it. */
export function reals(): Float64Array {
  return view;
}

/** Like `reals`, as 32-bit integers at index address / 4. */
export function integers(): Int32Array {
  return words;
}

export function reserveZeros(count: number): Address {
  const address = reserve(count);
  view.fill(0, address >> 3, top >> 3);
  return address;
}

export function place({ rows, cols, data }: Matrix): Address {
  const address = reserve(rows * cols);
  view.set(data, address >> 3);
  return address;
}

/** Making a view costs as much as a small copy, and the same few recur. One that `grow` has detached is empty. */
const recentViews: Float64Array[] = new Array(251).fill(new Float64Array(0));

export function copyInto({ data }: Matrix, address: Address): void {
  const { length } = data;
  if (length === 0) return;
  const slot = ((address >> 4) + 7 * length) % recentViews.length;
  let source = recentViews[slot];
  if (source.length !== length || source.byteOffset !== address) {
    source = new Float64Array(buffer, address, length);
    recentViews[slot] = source;
  }
  data.set(source);
}

export function copyOut(address: Address, rows: number, cols: number): Matrix {
  const matrix = unfilled(rows, cols);
  copyInto(matrix, address);
  return matrix;
}

export function copyBytesOut(address: Address, count: number): Uint8Array {
  const copy = new Uint8Array(count);
  const source = bytes;
  for (let i = 0; i < count; i++) copy[i] = source[address + i];
  return copy;
}
