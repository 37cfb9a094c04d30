import { pair, SIZE, scale, trace } from './complex';
import { CONJUGATE_A, product, SUBTRACT } from './product';

/** A pivot this far below its diagonal entry is rounding error. */
const SMALLEST_PIVOT: f64 = 1e-13;
/** The share of the trace that is added to the diagonal of a singular matrix. */
const LOADING: f64 = 1e-12;

/** A + shift·I = UᴴU, with U (n × n) upper triangular. The diagonal of `u` holds 1/U[j,j]. False if singular. */
export function cholesky(u: usize, a: usize, n: usize, shift: f64): bool {
  const row = n * SIZE;
  memory.copy(u, a, n * row);
  for (let j: usize = 0; j < n; j++) {
    const column = u + j * SIZE;
    const diagonal = column + j * row;
    const before = load<f64>(diagonal) + shift;
    product(diagonal, 0, SIZE, column, 0, row, column, row, SIZE, 1, j, n - j, CONJUGATE_A | SUBTRACT);
    const pivot = load<f64>(diagonal) + shift;
    if (!(pivot > SMALLEST_PIVOT * before)) return false;
    const inverse = 1 / sqrt(pivot);
    scale(diagonal + SIZE, SIZE, n - j - 1, inverse);
    v128.store(diagonal, pair(inverse, 0));
  }
  return true;
}

/** x ← U⁻ᴴx for `count` vectors whose entries before `first` are zero. */
export function solveLower(
  u: usize,
  n: usize,
  first: usize,
  x: usize,
  vector: usize,
  entry: usize,
  count: usize,
): void {
  const row = n * SIZE;
  for (let i = first; i < n; i++) {
    const out = x + i * entry;
    const column = u + first * row + i * SIZE;
    product(
      out,
      0,
      vector,
      column,
      0,
      row,
      x + first * entry,
      entry,
      vector,
      1,
      i - first,
      count,
      CONJUGATE_A | SUBTRACT,
    );
    scale(out, vector, count, load<f64>(u + i * (row + SIZE)));
  }
}

/** x ← U⁻¹x for `count` vectors. */
export function solveUpper(u: usize, n: usize, x: usize, vector: usize, entry: usize, count: usize): void {
  for (let done: usize = 0; done < n; done++) {
    const i = n - 1 - done;
    const out = x + i * entry;
    const diagonal = u + i * (n + 1) * SIZE;
    product(out, 0, vector, diagonal + SIZE, 0, SIZE, out + entry, entry, vector, 1, done, count, SUBTRACT);
    scale(out, vector, count, load<f64>(diagonal));
  }
}

/**
 * x ← (A + shift·I)⁻¹x for the `count` rows of x, with A (n × n) positive semidefinite. A singular matrix gets a
 * slightly larger shift, which approaches the solution of least norm. `u` is scratch space of n × n.
 */
export function solveShifted(a: usize, n: usize, shift: f64, x: usize, count: usize, u: usize): void {
  if (cholesky(u, a, n, shift) || cholesky(u, a, n, shift + LOADING * trace(a, n))) {
    solveLower(u, n, 0, x, n * SIZE, SIZE, count);
    solveUpper(u, n, x, n * SIZE, SIZE, count);
  } else {
    memory.fill(x, 0, count * n * SIZE);
  }
}
