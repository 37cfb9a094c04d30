import { addProduct, SIZE, times, timesJ } from './complex';

/** Row m of `out` (count × paths) becomes row 0 times stepᵐ. */
function fillPowers(out: usize, steps: usize, count: usize, paths: usize): void {
  const row = paths * SIZE;
  for (let previous = out; previous + row < out + count * row; previous += row) {
    for (let at: usize = 0; at < row; at += SIZE) {
      v128.store(previous + row + at, times(v128.load(previous + at), v128.load(steps + at)));
    }
  }
}

/** The entries `distance` columns before and after the centre. With an even width, the last has no place. */
function putMirrored(centre: usize, distance: usize, end: usize, byCosine: v128, bySine: v128): void {
  const after = centre + distance * SIZE;
  v128.store(centre - distance * SIZE, f64x2.sub(byCosine, timesJ(bySine)));
  if (after < end) v128.store(after, f64x2.add(byCosine, timesJ(bySine)));
}

/**
 * out[n,m] = Σp gain·turn·rowStepⁿ·colStepᵐ (rows × cols), where each colStep has modulus 1. Counted from the centre
 * column, the powers of colStep come in conjugate pairs, which share their products.
 * `scratch` holds (rows + cols/2 + 1)·paths numbers.
 */
export function sumPaths(
  out: usize,
  rows: usize,
  cols: usize,
  paths: usize,
  gains: usize,
  turns: usize,
  rowSteps: usize,
  colSteps: usize,
  scratch: usize,
): void {
  const row = paths * SIZE;
  const half = cols / 2;
  const across = scratch;
  const down = across + (half + 1) * row;
  for (let at: usize = 0; at < row; at += SIZE) v128.store(across + at, f64x2(1, 0));
  fillPowers(across, colSteps, half + 1, paths);
  for (let at: usize = 0; at < row; at += SIZE) {
    const gain = times(v128.load(gains + at), v128.load(turns + at));
    v128.store(down + at, times(gain, v128.load(across + half * row + at)));
  }
  fillPowers(down, rowSteps, rows, paths);

  const zero = f64x2(0, 0);
  const width = cols * SIZE;
  // Two rows and two distances at a time. An odd one out is done twice.
  for (let n: usize = 0; n < rows; n += 2) {
    const n1 = min(n + 1, rows - 1);
    for (let d: usize = 0; d <= half; d += 2) {
      const d1 = min(d + 1, half);
      const x0 = down + n * row;
      const x1 = down + n1 * row;
      const y0 = across + d * row;
      const y1 = across + d1 * row;
      // biome-ignore format: one tile
      let c00 = zero, s00 = zero, c01 = zero, s01 = zero, c10 = zero, s10 = zero, c11 = zero, s11 = zero;
      for (let at: usize = 0; at < row; at += SIZE) {
        const first = v128.load(x0 + at);
        const second = v128.load(x1 + at);
        let part = v128.load64_splat(y0 + at);
        c00 = addProduct(c00, first, part);
        c10 = addProduct(c10, second, part);
        part = v128.load64_splat(y0 + at, 8);
        s00 = addProduct(s00, first, part);
        s10 = addProduct(s10, second, part);
        part = v128.load64_splat(y1 + at);
        c01 = addProduct(c01, first, part);
        c11 = addProduct(c11, second, part);
        part = v128.load64_splat(y1 + at, 8);
        s01 = addProduct(s01, first, part);
        s11 = addProduct(s11, second, part);
      }
      const upper = out + n * width;
      const lower = out + n1 * width;
      putMirrored(upper + half * SIZE, d, upper + width, c00, s00);
      putMirrored(upper + half * SIZE, d1, upper + width, c01, s01);
      putMirrored(lower + half * SIZE, d, lower + width, c10, s10);
      putMirrored(lower + half * SIZE, d1, lower + width, c11, s11);
    }
  }
}
