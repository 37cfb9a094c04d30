import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { type Matrix, normSquared, subtract, transpose, zeros } from '../../shared/numeric/linalg/index.js';
import { randomStream } from '../../shared/numeric/random/index.js';

/** Written by reference/make_kernel_values.py. */
export const numpy = JSON.parse(
  readFileSync(new URL('../fixtures/kernel-values.json', import.meta.url), 'utf8'),
  (key, value) => (key === 'data' ? Float64Array.from(value) : value),
);

export const range = (count: number) => Array.from({ length: count }, (_, i) => i);

export const gaussian = (rows: number, cols: number, seed = 0) =>
  randomStream(seed, rows, 'test', cols, 0).complexNormal(rows, cols);

export function matrixOf(rows: number, cols: number, entry: (i: number, j: number) => number[]): Matrix {
  return { rows, cols, data: Float64Array.from(range(rows).flatMap((i) => range(cols).flatMap((j) => entry(i, j)))) };
}

export const entry = ({ cols, data }: Matrix, i: number, j: number) => [
  data[2 * (i * cols + j)],
  data[2 * (i * cols + j) + 1],
];

export const diagonal = (values: number[]) =>
  matrixOf(values.length, values.length, (i, j) => [i === j ? values[i] : 0, 0]);

export const conjugate = (a: Matrix): Matrix => ({ ...a, data: a.data.map((part, i) => (i % 2 ? -part : part)) });

export const adjoint = (a: Matrix) => conjugate(transpose(a));

/** exp(−2πj·t·i/n) at row t and column i. */
export const dft = (n: number, cols = n) =>
  matrixOf(n, cols, (t, i) => [
    Math.cos((2 * Math.PI * ((t * i) % n)) / n),
    -Math.sin((2 * Math.PI * ((t * i) % n)) / n),
  ]);

/** The product by its definition, independent of the kernels. */
export function plainProduct(a: Matrix, b: Matrix): Matrix {
  const c = zeros(a.rows, b.cols);
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < b.cols; j++) {
      for (let k = 0; k < a.cols; k++) {
        const x = 2 * (i * a.cols + k);
        const y = 2 * (k * b.cols + j);
        c.data[2 * (i * b.cols + j)] += a.data[x] * b.data[y] - a.data[x + 1] * b.data[y + 1];
        c.data[2 * (i * b.cols + j) + 1] += a.data[x] * b.data[y + 1] + a.data[x + 1] * b.data[y];
      }
    }
  }
  return c;
}

/** The tolerance is relative to the Frobenius norm of `expected`. */
export function expectClose(actual: Matrix, expected: Matrix, tolerance = 1e-12) {
  expect([actual.rows, actual.cols]).toEqual([expected.rows, expected.cols]);
  expect(Math.sqrt(normSquared(subtract(actual, expected)))).toBeLessThanOrEqual(
    tolerance * Math.sqrt(normSquared(expected)),
  );
}

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
