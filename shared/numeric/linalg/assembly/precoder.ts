import { energy, SIZE } from './complex';
import { solveWithinLimit } from './limited-solve';
import { gramSchmidt } from './orthogonalize';
import { outerSum, product, sparseOuterSum } from './product';

/** Lists the columns of A (rows × cols) that are not zero, as byte offsets. Returns their number. */
function occupiedColumns(a: usize, rows: usize, cols: usize, offsets: usize): usize {
  let count: usize = 0;
  for (let column: usize = 0; column < cols * SIZE; column += SIZE) {
    store<usize>(offsets + 4 * count, column);
    count += usize(energy(a + column, cols * SIZE, rows) > 0);
  }
  return count;
}

/**
 * w = (A + νI)⁻¹·weight·f with A = Σ weight·f fᴴ, for the first `own` of the rows f of F (streams × antennas).
 * `out` is own × antennas, and `weights` holds a real number a row. F is overwritten. With d = min(2·streams, antennas),
 * `scratch` holds antennas + 2d² + 3(d + 1)(own + 1) + own·antennas numbers.
 */
export function mmsePrecoders(
  out: usize,
  f: usize,
  weights: usize,
  streams: usize,
  own: usize,
  antennas: usize,
  limit: f64,
  floor: f64,
  scratch: usize,
): void {
  memory.fill(out, 0, own * antennas * SIZE);
  // A is zero outside the reported beams.
  const offsets = scratch;
  const beams = occupiedColumns(f, streams, antennas, offsets);
  if (beams === 0) return;
  for (let t: usize = 0; t < streams; t++) {
    const root = f64x2.splat(sqrt(load<f64>(weights + 8 * t)));
    for (let i: usize = 0; i < beams; i++) {
      const value = v128.load(f + t * antennas * SIZE + load<usize>(offsets + 4 * i));
      v128.store(f + (t * beams + i) * SIZE, f64x2.mul(value, root));
    }
  }

  // The Gram form: with few streams, F = LQ shrinks the problem to their span. Factoring F, and not FFᴴ, keeps the
  // power accurate when two streams share a channel.
  const inSpan = streams * 3 <= beams * 2;
  const n = inSpan ? streams : beams;
  const l = offsets + antennas * SIZE;
  const a = l + n * n * SIZE;
  const x = a + n * n * SIZE;
  const y = x + n * own * SIZE;
  const spare = y + n * own * SIZE;
  if (inSpan) gramSchmidt(f, streams, beams, l);
  const coordinates = inSpan ? l : f;
  if (!inSpan && occupiedColumns(f, 1, n, x) * 2 <= n) sparseOuterSum(a, f, streams, n, l, x);
  else outerSum(a, coordinates, n * SIZE, SIZE, streams, n);
  for (let t: usize = 0; t < own; t++) {
    const root = f64x2.splat(sqrt(load<f64>(weights + 8 * t)));
    for (let i: usize = 0; i < n; i++) {
      v128.store(x + (i * own + t) * SIZE, f64x2.mul(v128.load(coordinates + (t * n + i) * SIZE), root));
    }
  }
  solveWithinLimit(a, n, x, y, own, limit, floor, spare);

  if (inSpan) product(spare, SIZE, own * SIZE, y, SIZE, own * SIZE, f, beams * SIZE, SIZE, own, n, beams, 0);
  const solution = inSpan ? spare : y;
  for (let i: usize = 0; i < beams; i++) {
    const column = out + load<usize>(offsets + 4 * i);
    for (let t: usize = 0; t < own; t++)
      v128.store(column + t * antennas * SIZE, v128.load(solution + (i * own + t) * SIZE));
  }
}
