import {
  addMultiple,
  conjugate,
  energy,
  imaginary,
  innerProduct,
  pair,
  real,
  SIZE,
  scale,
  timesJ,
  timesStored,
} from './complex';

/** A row with less than this share of the energy is rounding error. */
const ROUNDING: f64 = 1e-30;
const MAX_SWEEPS = 60;

/**
 * A (rows × cols) = L·Q by modified Gram-Schmidt. Q replaces A, and `l` (rows × rows) is lower triangular.
 * A row that depends on the earlier ones gives a zero row of Q.
 */
export function gramSchmidt(a: usize, rows: usize, cols: usize, l: usize): void {
  const row = cols * SIZE;
  memory.fill(l, 0, rows * rows * SIZE);
  for (let i: usize = 0; i < rows; i++) {
    const q = a + i * row;
    const left = energy(q, SIZE, cols);
    if (left <= ROUNDING * energy(l + i * rows * SIZE, SIZE, i)) {
      memory.fill(q, 0, row);
      continue;
    }
    store<f64>(l + i * (rows + 1) * SIZE, sqrt(left));
    scale(q, SIZE, cols, 1 / sqrt(left));
    for (let j = i + 1; j < rows; j++) {
      const share = innerProduct(q, a + j * row, cols);
      v128.store(l + (j * rows + i) * SIZE, share);
      addMultiple(a + j * row, q, cols, f64x2.neg(share));
    }
  }
}

/** (x, y) ← (c·x − conj(s)·y, s·x + c·y). */
function rotate(x: usize, y: usize, count: usize, c: f64, s: v128): void {
  const cosine = f64x2.splat(c);
  const back = conjugate(s);
  const js = timesJ(s);
  const jback = timesJ(back);
  for (let at: usize = 0; at < count * SIZE; at += SIZE) {
    const first = f64x2.sub(f64x2.mul(cosine, v128.load(x + at)), timesStored(back, jback, y + at));
    v128.store(y + at, f64x2.add(f64x2.mul(cosine, v128.load(y + at)), timesStored(s, js, x + at)));
    v128.store(x + at, first);
  }
}

/**
 * Turns A = UΛVᴴ (rows × cols) into ΛVᴴ, in no particular order, by one-sided Jacobi rotations. AAᴴ is never formed,
 * so weak rows keep their accuracy. `energies` gets one real number a row: λ², or 0 beyond the rank.
 */
export function jacobiRows(a: usize, rows: usize, cols: usize, energies: usize): void {
  const row = cols * SIZE;
  const negligible = ROUNDING * energy(a, SIZE, rows * cols);
  let settled = false;
  for (let sweep = 0; ; sweep++) {
    for (let i: usize = 0; i < rows; i++) {
      const value = energy(a + i * row, SIZE, cols);
      store<f64>(energies + 8 * i, value > negligible ? value : 0);
    }
    if (settled || sweep === MAX_SWEEPS) return;
    settled = true;
    // Pairs with the same i + j share no row, so the processor can overlap their rotations.
    for (let sum: usize = 1; sum + 2 < rows * 2; sum++) {
      for (let i: usize = sum < rows ? 0 : sum - rows + 1; i * 2 < sum; i++) {
        const j = sum - i;
        const first = load<f64>(energies + 8 * i);
        const second = load<f64>(energies + 8 * j);
        if (first <= negligible || second <= negligible) continue;
        const overlap = innerProduct(a + i * row, a + j * row, cols);
        const squared = real(overlap) * real(overlap) + imaginary(overlap) * imaginary(overlap);
        if (squared <= ROUNDING * first * second) continue;
        if (squared > 1e-24 * first * second) settled = false;
        const half = (second - first) / 2;
        const tangent = 1 / (half + copysign(sqrt(half * half + squared), half));
        const c = 1 / sqrt(1 + tangent * tangent * squared);
        rotate(a + i * row, a + j * row, cols, c, f64x2.mul(overlap, pair(c * tangent, c * tangent)));
        store<f64>(energies + 8 * i, first - tangent * squared);
        store<f64>(energies + 8 * j, second + tangent * squared);
      }
    }
  }
}
