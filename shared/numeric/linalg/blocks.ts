// Matrices of equal size, stacked by rows. With a single block, nothing is copied.
import { stackRows } from './elementwise.js';
import { type Matrix, rowBlock, unfilled } from './matrix.js';

/** Block `index` of `count`. It shares the memory of `stack`. */
export function blockOf(stack: Matrix, index: number, count: number): Matrix {
  if (count === 1) return stack;
  const rows = stack.rows / count;
  return rowBlock(stack, index * rows, rows);
}

export function stackBlocks(count: number, block: (index: number) => Matrix): Matrix {
  if (count === 1) return block(0);
  const blocks: Matrix[] = [];
  for (let index = 0; index < count; index++) blocks.push(block(index));
  return stackRows(blocks, blocks[0].cols);
}

/** `rows` rows from `first` on, of each of `count` blocks. */
export function rowsOfBlocks(stack: Matrix, count: number, first: number, rows: number): Matrix {
  if (count === 1) return rowBlock(stack, first, rows);
  const result = unfilled(count * rows, stack.cols);
  const out = result.data;
  const data = stack.data;
  const width = 2 * stack.cols;
  for (let from = first * width, to = 0; to < out.length; from += data.length / count) {
    for (let i = 0; i < rows * width; i++) out[to++] = data[from + i];
  }
  return result;
}
