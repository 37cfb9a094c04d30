import { addProduct, laneSum, SIZE, scale, trace } from './complex';
import { reflect, tridiagonalize } from './tridiagonal';

const MAX_STEPS = 100;
const TOLERANCE: f64 = 1e-12;

/** T + νI = L D Lᵀ. `factors` gets n pairs (1/D[k], L[k+1,k]). */
function factorize(bands: usize, n: usize, nu: f64, factors: usize): void {
  let carried: f64 = 0;
  for (let at: usize = 0; at < n * SIZE; at += SIZE) {
    const off = load<f64>(bands + at, 8);
    const inverse = 1 / (load<f64>(bands + at) + nu - carried);
    store<f64>(factors + at, inverse);
    store<f64>(factors + at, off * inverse, 8);
    carried = off * off * inverse;
  }
}

/** Y = L⁻¹X, both n × count. Returns Σ xᴴ(L D Lᵀ)⁻¹x over the columns. */
function forward(factors: usize, n: usize, x: usize, y: usize, count: usize): f64 {
  const row = count * SIZE;
  let total = f64x2(0, 0);
  for (let k: usize = 0; k < n; k++) {
    const lower = k ? v128.load64_splat(factors + (k - 1) * SIZE, 8) : f64x2(0, 0);
    const previous = k ? y - row : x;
    let sum = f64x2(0, 0);
    for (let at = k * row; at < (k + 1) * row; at += SIZE) {
      const z = f64x2.sub(v128.load(x + at), f64x2.mul(lower, v128.load(previous + at)));
      v128.store(y + at, z);
      sum = addProduct(sum, z, z);
    }
    total = addProduct(total, sum, v128.load64_splat(factors + k * SIZE));
  }
  return laneSum(total);
}

/** Y ← L⁻ᵀD⁻¹Y. Returns ‖Y‖². */
function backward(factors: usize, n: usize, y: usize, count: usize): f64 {
  const row = count * SIZE;
  let total = f64x2(0, 0);
  for (let done: usize = 0; done < n; done++) {
    const k = n - 1 - done;
    const inverse = v128.load64_splat(factors + k * SIZE);
    const lower = v128.load64_splat(factors + k * SIZE, 8);
    const next = done ? row : 0;
    let sum = f64x2(0, 0);
    for (let at = y + k * row; at < y + (k + 1) * row; at += SIZE) {
      const z = f64x2.sub(f64x2.mul(v128.load(at), inverse), f64x2.mul(lower, v128.load(at + next)));
      v128.store(at, z);
      sum = addProduct(sum, z, z);
    }
    total = f64x2.add(total, sum);
  }
  return laneSum(total);
}

/**
 * Y = (A + νI)⁻¹X with the smallest ν ≥ floor·trace(A) for which ‖Y‖² ≤ limit. A (n × n) is positive semidefinite
 * and not zero; X and Y are n × count. After one tridiagonalization, each trial of ν costs O(n·count).
 * A and X are overwritten. `scratch` holds (n + 1)·count + 3n numbers. Returns ν.
 */
export function solveWithinLimit(
  a: usize,
  n: usize,
  x: usize,
  y: usize,
  count: usize,
  limit: f64,
  floor: f64,
  scratch: usize,
): f64 {
  const bands = scratch;
  const factors = bands + n * SIZE;
  const spare = factors + n * SIZE;
  let nu = floor * trace(a, n);
  tridiagonalize(a, n, bands, spare);
  reflect(a, n, x, count, true, spare);
  let used: f64 = 0;
  // Newton's method on 1/‖Y‖, which is concave in ν, rises to the root from the left.
  for (let trial = 0; trial < MAX_STEPS; trial++) {
    factorize(bands, n, nu, factors);
    forward(factors, n, x, y, count);
    used = backward(factors, n, y, count);
    if (used <= limit * (1 + TOLERANCE)) break;
    const step = (used / forward(factors, n, y, spare, count)) * (sqrt(used / limit) - 1);
    if (!(step > TOLERANCE * nu)) break;
    nu += step;
  }
  if (used > limit) scale(y, SIZE, n * count, sqrt(limit / used));
  reflect(a, n, y, count, false, spare);
  return nu;
}
