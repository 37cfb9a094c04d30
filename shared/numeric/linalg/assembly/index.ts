// The WebAssembly SIMD kernels, in AssemblyScript. They allocate nothing: ../workspace.ts lays out their memory.
export { strongestColumns } from './beams';
export { chirpRows } from './chirp';
export { cholesky, solveLower, solveShifted, solveUpper } from './cholesky';
export { leastSquaresCombiners } from './combiner';
export { addScaled, scale } from './complex';
export { sparseDelays } from './delays';
export { arrayResponses } from './directions';
export { fourierColumn, fourierRows } from './fourier';
export { addGaussian, skipGaussian } from './gaussian';
export { gramSchmidt, jacobiRows } from './orthogonalize';
export { sumPaths } from './paths';
export { mmsePrecoders } from './precoder';
export { outerSum, product, realInnerProduct, transpose } from './product';
export { addSparseProduct } from './propagate';
export { packReport } from './quantize';
export { sumRays } from './rays';
export { reflect, tridiagonalize } from './tridiagonal';

/** The first address after the kernels' own tables. */
export function firstFreeAddress(): usize {
  return (__heap_base + 63) & ~63;
}
