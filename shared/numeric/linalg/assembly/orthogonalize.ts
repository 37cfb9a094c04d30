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
/** What is left of a row after this much has cancelled needs a second pass to be orthogonal. */
const CANCELLED: f64 = 1e-3;
const MAX_SWEEPS = 60;

/** Takes the part along the unit vector q out of x, and adds its coefficient to the number at `share`. */
function removeShare(x: usize, q: usize, count: usize, share: usize): void {
  const found = innerProduct(q, x, count);
  v128.store(share, f64x2.add(v128.load(share), found));
  addMultiple(x, q, count, f64x2.neg(found));
}

/**
 * A (rows × cols) = L·Q by modified Gram-Schmidt. Q replaces A, and `l` (rows × rows) is lower triangular.
 * A row that depends on the earlier ones gives a zero row of Q.
 */
export function gramSchmidt(a: usize, rows: usize, cols: usize, l: usize): void {
  const row = cols * SIZE;
  memory.fill(l, 0, rows * rows * SIZE);
  for (let i: usize = 0; i < rows; i++) {
    const q = a + i * row;
    const shares = l + i * rows * SIZE;
    const removed = energy(shares, SIZE, i);
    let left = energy(q, SIZE, cols);
    if (left < CANCELLED * removed) {
      for (let j: usize = 0; j < i; j++) removeShare(q, a + j * row, cols, shares + j * SIZE);
      left = energy(q, SIZE, cols);
    }
    if (left <= ROUNDING * removed) {
      memory.fill(q, 0, row);
      continue;
    }
    store<f64>(l + i * (rows + 1) * SIZE, sqrt(left));
    scale(q, SIZE, cols, 1 / sqrt(left));
    for (let j = i + 1; j < rows; j++) removeShare(a + j * row, q, cols, l + (j * rows + i) * SIZE);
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
