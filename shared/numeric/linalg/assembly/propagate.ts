import { columnEnergies, SIZE } from './complex';
import { ADD, product } from './product';

/** A column with less than this share of the energy is the rounding error of an FFT. */
const ROUNDING: f64 = 1e-30;

/** C (rows × cols) += A (rows × inner) · B (inner × cols), without the columns of B that hold only rounding error. */
export function addSparseProduct(
  c: usize,
  a: usize,
  b: usize,
  rows: usize,
  inner: usize,
  cols: usize,
  energies: usize,
): void {
  const row = cols * SIZE;
  const negligible = ROUNDING * columnEnergies(energies, b, inner, cols);
  let first: usize = 0;
  for (let end: usize = 0; end <= cols; end++) {
    if (end < cols && load<f64>(energies + 8 * end) > negligible) continue;
    product(
      c + first * SIZE,
      row,
      SIZE,
      a,
      inner * SIZE,
      SIZE,
      b + first * SIZE,
      row,
      SIZE,
      rows,
      inner,
      end - first,
      ADD,
    );
    first = end + 1;
  }
}
