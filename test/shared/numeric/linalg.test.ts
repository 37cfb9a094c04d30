import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  add,
  clone,
  fourierRows,
  innerProducts,
  inverseFourierRows,
  multiply,
  multiplyAddInPlace,
  multiplyConjugate,
  multiplyTransposed,
  normSquared,
  outerSum,
  principalRows,
  rowBlock,
  scale,
  solveHermitian,
  stackRows,
  transpose,
  zeros,
} from '../../../shared/numeric/linalg/index.js';
import { kernels } from '../../../shared/numeric/linalg/kernels.js';
import { begin, copyOut, place, reserve } from '../../../shared/numeric/linalg/workspace.js';
import {
  adjoint,
  conjugate,
  dft,
  diagonal,
  entry,
  expectClose,
  gaussian,
  matrixOf,
  numpy,
  plainProduct,
  range,
} from '../../support/matrices.js';

const size = fc.integer({ min: 1, max: 13 });
const seeded = { seed: 1, numRuns: 60 };
const lowRank = (rows, cols, rank) => plainProduct(gaussian(rows, rank, 1), gaussian(rank, cols, 2));

describe('products', () => {
  test('match NumPy', () => {
    expectClose(multiply(numpy.product.a, numpy.product.b), numpy.product.product);
  });

  test('match the definition in every form and shape, empty ones included', () => {
    const side = fc.integer({ min: 0, max: 13 });
    const property = fc.property(side, side, side, (rows, inner, cols) => {
      const [a, b, c] = [gaussian(rows, inner, 1), gaussian(inner, cols, 2), gaussian(rows, cols, 3)];
      const expected = plainProduct(a, b);
      expectClose(multiply(a, b), expected);
      expectClose(multiplyConjugate(a, conjugate(b)), expected);
      expectClose(multiplyTransposed(a, transpose(b)), expected);
      expectClose(innerProducts(conjugate(a), transpose(b)), expected);
      expectClose(outerSum(a), plainProduct(transpose(a), conjugate(a)));
      const sum = clone(c);
      multiplyAddInPlace(sum, a, b);
      expectClose(sum, add(c, expected));
    });
    fc.assert(property, { ...seeded, numRuns: 200 });
  });

  test('stay right when the workspace has to grow', () => {
    const [a, b] = [gaussian(3, 400), gaussian(400, 500)];
    expectClose(multiply(a, b), plainProduct(a, b));
  });

  test('name both sizes when they do not fit', () => {
    expect(() => multiply(zeros(2, 3), zeros(4, 5))).toThrow('2 × 3 and 4 × 5');
    expect(() => stackRows([zeros(1, 2)], 3)).toThrow('1 × 3 and 1 × 2');
  });
});

test('new matrices are zero and share no entries', () => {
  const matrices = range(3000).map((i) => zeros(1 + (i % 7), i % 50));
  for (const { data } of matrices) {
    expect(data.every((part) => part === 0)).toBe(true);
    data.fill(1);
  }
});

describe('the FFT', () => {
  test('matches NumPy', () => {
    for (const { x, transform } of numpy.fourier) expectClose(fourierRows(x, 1), transform);
  });

  test('matches the definition at every length, also with padding, and inverts', () => {
    for (const n of [...range(40).map((i) => i + 1), 58, 97, 127, 128, 210, 257, 320, 529]) {
      const x = gaussian(2, n);
      const bins = Math.ceil(n / 3);
      expectClose(fourierRows(x, 2, bins), scale(plainProduct(x, dft(n, bins)), 2));
      expectClose(inverseFourierRows(fourierRows(x, 1), 1 / n), x);
      for (const cols of [1, Math.ceil(n / 5), Math.ceil(n / 4), bins]) {
        const short = gaussian(2, cols);
        expectClose(inverseFourierRows(short, 1, n), plainProduct(short, adjoint(dft(n, cols))));
      }
    }
  });
});

describe('the Hermitian solver', () => {
  test('leaves no residual', () => {
    const property = fc.property(size, size, size, (n, vectors, count) => {
      const a = outerSum(gaussian(vectors, n));
      const b = gaussian(count, n, 1);
      const x = solveHermitian(a, b, 0.1);
      expectClose(add(multiplyTransposed(x, a), scale(x, 0.1)), b);
    });
    fc.assert(property, seeded);
  });

  test('gives the solution of least norm for a singular matrix, and zero for a zero matrix', () => {
    const a = outerSum(gaussian(2, 6));
    const x = multiplyTransposed(gaussian(3, 6), a);
    expectClose(solveHermitian(a, multiplyTransposed(x, a)), x, 1e-3);
    expectClose(solveHermitian(zeros(3, 3), zeros(2, 3)), zeros(2, 3));
  });
});

test('tridiagonalization gives A = QTQᴴ with Q unitary, at any rank', () => {
  const property = fc.property(size, fc.integer({ min: 0, max: 15 }), (n, rank) => {
    const a = outerSum(gaussian(rank, n));
    const identity = diagonal(range(n).map(() => 1));
    begin();
    const [reflectors, basis, bandsAt, spare] = [place(a), place(identity), reserve(n), reserve(2 * n)];
    kernels.tridiagonalize(reflectors, n, bandsAt, spare);
    kernels.reflect(reflectors, n, basis, n, 0, spare);
    const [q, bands] = [copyOut(basis, n, n), copyOut(bandsAt, n, 1)];
    const t = matrixOf(n, n, (i, j) => [entry(bands, Math.min(i, j), 0)[Math.abs(i - j)] ?? 0, 0]);
    expectClose(plainProduct(q, adjoint(q)), identity);
    expectClose(plainProduct(plainProduct(q, t), adjoint(q)), a);
  });
  fc.assert(property, seeded);
});

describe('principal rows', () => {
  test('give AᴴA = VΛ²Vᴴ, are orthogonal and descend, at any rank', () => {
    const property = fc.property(size, size, size, (rows, cols, rank) => {
      const a = lowRank(rows, cols, rank);
      const principal = principalRows(a, rows);
      const energies = range(rows).map((i) => normSquared(rowBlock(principal, i, 1)));
      expectClose(plainProduct(adjoint(principal), principal), plainProduct(adjoint(a), a));
      expectClose(plainProduct(principal, adjoint(principal)), diagonal(energies));
      expect(energies).toEqual(energies.toSorted((x, y) => y - x));
    });
    fc.assert(property, seeded);
  });

  test('keep singular values down to 1e-10 of the largest, at any scale', () => {
    for (const largest of [1e-60, 1, 1e60]) {
      const singular = [1, 1e-3, 1e-7, 1e-10].map((share) => share * largest);
      const a = plainProduct(plainProduct(dft(4), diagonal(singular)), adjoint(dft(9, 4)));
      const principal = principalRows(scale(a, 1 / 6), 4);
      singular.forEach((value, i) => {
        expect(Math.sqrt(normSquared(rowBlock(principal, i, 1))) / value).toBeCloseTo(1, 4);
      });
    }
  });

  test('are zero beyond the rank', () => {
    expect(normSquared(rowBlock(principalRows(lowRank(6, 8, 2), 7), 2, 5))).toBe(0);
    expect(normSquared(principalRows(zeros(3, 4), 2))).toBe(0);
  });
});
