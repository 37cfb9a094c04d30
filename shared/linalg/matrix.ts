/** A complex matrix, row by row, with real and imaginary parts interleaved. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

// An ArrayBuffer of its own costs more than the arithmetic on a small matrix, so small ones are cut from shared slabs.
// No part of a slab is handed out twice, and it is collected with the last matrix that uses it.
const SLAB_BYTES = 64 * 1024;
const LARGEST_SHARED_BYTES = SLAB_BYTES / 8;
let slab = new ArrayBuffer(SLAB_BYTES);
let slabUsed = 0;

function allocate(length: number): Float64Array {
  const bytes = 8 * length;
  if (!(bytes <= LARGEST_SHARED_BYTES)) return new Float64Array(length);
  if (slabUsed + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  const data = new Float64Array(slab, slabUsed, length);
  slabUsed += bytes;
  return data;
}

/** `data` may be a part of a larger buffer: mind its `byteOffset`, and never transfer the buffer. */
export function zeros(rows: number, cols: number): Matrix {
  return { rows, cols, data: allocate(2 * rows * cols) };
}

/** `count` rows from `first` on. The result shares the memory of `matrix`. */
export function rowBlock(matrix: Matrix, first: number, count: number): Matrix {
  const width = 2 * matrix.cols;
  return { rows: count, cols: matrix.cols, data: matrix.data.subarray(first * width, (first + count) * width) };
}
