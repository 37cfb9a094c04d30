// Matrices of equal size, stacked by rows. With a single block, nothing is copied.
import { stackRows } from './elementwise.js';
import { type Matrix, rowBlock } from './matrix.js';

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

/** An operation on each pair of blocks. */
export function zipBlocks(count: number, a: Matrix, b: Matrix, operation: (a: Matrix, b: Matrix) => Matrix): Matrix {
  if (count === 1) return operation(a, b);
  return stackBlocks(count, (index) => operation(blockOf(a, index, count), blockOf(b, index, count)));
}
