import { SIZE, scale } from './complex';
import { gramSchmidt } from './orthogonalize';
import { CONJUGATE_A, product, SUBTRACT, transpose } from './product';

/**
 * c = (AAᴴ + noise·I)⁻¹a for `count` columns a of A (n × cols) from `first` on, one a row of `out`. With
 * [A, √noise·I] = LQ, c is L⁻ᴴ times that column of Q. AAᴴ is never formed, so the result holds at any SNR.
 * `q` is scratch space of n × (cols + n), and `l` of n × n.
 */
export function leastSquaresCombiners(
  out: usize,
  a: usize,
  n: usize,
  cols: usize,
  first: usize,
  count: usize,
  noise: f64,
  q: usize,
  l: usize,
): void {
  const row = (cols + n) * SIZE;
  memory.fill(q, 0, n * row);
  for (let i: usize = 0; i < n; i++) {
    memory.copy(q + i * row, a + i * cols * SIZE, cols * SIZE);
    store<f64>(q + i * row + (cols + i) * SIZE, sqrt(noise));
  }
  gramSchmidt(q, n, cols + n, l);
  transpose(out, q + first * SIZE, row, n, count);
  const vector = n * SIZE;
  for (let done: usize = 0; done < n; done++) {
    const entry = out + (n - 1 - done) * SIZE;
    const diagonal = l + (n - 1 - done) * (vector + SIZE);
    product(
      entry,
      0,
      vector,
      diagonal + vector,
      0,
      vector,
      entry + SIZE,
      SIZE,
      vector,
      1,
      done,
      count,
      CONJUGATE_A | SUBTRACT,
    );
    const pivot = load<f64>(diagonal);
    scale(entry, vector, count, pivot > 0 ? 1 / pivot : 0);
  }
}
