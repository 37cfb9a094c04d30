export { blockOf, rowsOfBlocks, stackBlocks } from './blocks.js';
export { principalRows, solveHermitian, whiten } from './decompose.js';
export {
  add,
  addInPlace,
  clone,
  distanceSquared,
  equals,
  normSquared,
  scale,
  stackRows,
  subtract,
  transpose,
} from './elementwise.js';
export { fourierRows, inverseFourierRows } from './fourier.js';
export { type Matrix, matrixOf, rowBlock, zeros } from './matrix.js';
export {
  innerProducts,
  multiply,
  multiplyAddInPlace,
  multiplyConjugate,
  multiplyEachTransposed,
  multiplyTransposed,
  outerSum,
} from './product.js';
export { recycling } from './storage.js';
