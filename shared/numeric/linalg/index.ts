export { blockOf, stackBlocks, zipBlocks } from './blocks.js';
export { principalRows, solveHermitian, whiten } from './decompose.js';
export { add, addInPlace, clone, equals, normSquared, scale, stackRows, subtract, transpose } from './elementwise.js';
export { fourierRows, inverseFourierRows } from './fourier.js';
export { type Matrix, rowBlock, zeros } from './matrix.js';
export {
  innerProducts,
  multiply,
  multiplyAddInPlace,
  multiplyConjugate,
  multiplyTransposed,
  outerSum,
} from './product.js';
export { recycling } from './storage.js';
