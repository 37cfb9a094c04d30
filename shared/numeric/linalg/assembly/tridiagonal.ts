import {
  addMultiple,
  addProduct,
  conjugate,
  energy,
  imaginary,
  innerProduct,
  pair,
  real,
  SIZE,
  times,
  timesJ,
  timesStored,
} from './complex';
import { CONJUGATE_A, CONJUGATE_B, product } from './product';

/** A column with less energy is taken as zero, before its square underflows. */
const NEGLIGIBLE: f64 = 1e-290;

/** A (m × m, Hermitian) −= v wᴴ + w vᴴ. Half is computed and the other half mirrored. */
function subtractRankTwo(a: usize, row: usize, m: usize, v: usize, w: usize): void {
  for (let i: usize = 0; i < m; i++) {
    const vi = conjugate(v128.load(v + i * SIZE));
    const wi = conjugate(v128.load(w + i * SIZE));
    const jvi = timesJ(vi);
    const jwi = timesJ(wi);
    const across = a + i * row;
    let down = a + i * SIZE;
    for (let at: usize = 0; at <= i * SIZE; at += SIZE) {
      const change = f64x2.add(timesStored(vi, jvi, w + at), timesStored(wi, jwi, v + at));
      const value = f64x2.sub(v128.load(down), change);
      v128.store(down, value);
      v128.store(across + at, conjugate(value));
      down += row;
    }
  }
}

/**
 * A = Q T Qᴴ by Householder reflections, with A (n × n) Hermitian and T real and tridiagonal.
 * `bands` gets n pairs (T[k,k], T[k,k+1]). Q is the product of the I − τ v vᴴ: row k of `a` keeps τ on the diagonal
 * and v after it. `w` is scratch space of n.
 */
export function tridiagonalize(a: usize, n: usize, bands: usize, w: usize): void {
  const row = n * SIZE;
  for (let k: usize = 0; k < n; k++) {
    const diagonal = a + k * (row + SIZE);
    const v = diagonal + SIZE;
    const m = n - k - 1;
    const columnEnergy = energy(v, SIZE, m);
    v128.store(bands + k * SIZE, pair(load<f64>(diagonal), 0));
    v128.store(diagonal, f64x2(0, 0));
    if (columnEnergy < NEGLIGIBLE) continue;

    const head = conjugate(v128.load(v));
    const beta = -copysign(sqrt(columnEnergy), real(head));
    const gap = pair(real(head) - beta, imaginary(head));
    const tau = f64x2.div(gap, f64x2.splat(-beta));
    const inverse = f64x2.div(gap, f64x2.splat(real(gap) * real(gap) + imaginary(gap) * imaginary(gap)));
    const turned = timesJ(inverse);
    for (let at = v + SIZE; at < v + m * SIZE; at += SIZE) v128.store(at, conjugate(timesStored(inverse, turned, at)));
    v128.store(v, f64x2(1, 0));
    v128.store(diagonal, tau);
    store<f64>(bands + k * SIZE, beta, 8);

    const rest = v + row;
    product(w, 0, SIZE, v, 0, SIZE, rest, row, SIZE, 1, m, m, CONJUGATE_B);
    const jtau = timesJ(tau);
    for (let at = w; at < w + m * SIZE; at += SIZE) v128.store(at, timesStored(tau, jtau, at));
    addMultiple(w, v, m, f64x2.mul(times(tau, innerProduct(w, v, m)), f64x2(-0.5, -0.5)));
    subtractRankTwo(rest, row, m, v, w);
  }
}

/** Four adjacent columns x of m entries get x + τ·v·(vᴴx), with their sums kept in registers. */
function reflectFour(x: usize, row: usize, v: usize, m: usize, tau: v128): void {
  const zero = f64x2(0, 0);
  // biome-ignore format: one tile
  let r0 = zero, r1 = zero, r2 = zero, r3 = zero, i0 = zero, i1 = zero, i2 = zero, i3 = zero;
  const end = v + m * SIZE;
  for (let at = v, y = x; at < end; at += SIZE, y += row) {
    const re = v128.load64_splat(at);
    const im = v128.load64_splat(at, 8);
    let z = v128.load(y);
    r0 = addProduct(r0, re, z);
    i0 = addProduct(i0, im, z);
    z = v128.load(y, 16);
    r1 = addProduct(r1, re, z);
    i1 = addProduct(i1, im, z);
    z = v128.load(y, 32);
    r2 = addProduct(r2, re, z);
    i2 = addProduct(i2, im, z);
    z = v128.load(y, 48);
    r3 = addProduct(r3, re, z);
    i3 = addProduct(i3, im, z);
  }
  const s0 = times(tau, f64x2.sub(r0, timesJ(i0)));
  const s1 = times(tau, f64x2.sub(r1, timesJ(i1)));
  const s2 = times(tau, f64x2.sub(r2, timesJ(i2)));
  const s3 = times(tau, f64x2.sub(r3, timesJ(i3)));
  const j0 = timesJ(s0);
  const j1 = timesJ(s1);
  const j2 = timesJ(s2);
  const j3 = timesJ(s3);
  for (let at = v, y = x; at < end; at += SIZE, y += row) {
    const re = v128.load64_splat(at);
    const im = v128.load64_splat(at, 8);
    v128.store(y, f64x2.add(v128.load(y), addProduct(f64x2.mul(s0, re), j0, im)));
    v128.store(y, f64x2.add(v128.load(y, 16), addProduct(f64x2.mul(s1, re), j1, im)), 16);
    v128.store(y, f64x2.add(v128.load(y, 32), addProduct(f64x2.mul(s2, re), j2, im)), 32);
    v128.store(y, f64x2.add(v128.load(y, 48), addProduct(f64x2.mul(s3, re), j3, im)), 48);
  }
}

/** X (n × count) ← QᴴX if `adjoint`, or else QX, with Q as `tridiagonalize` left it. `s` is scratch space of count. */
export function reflect(a: usize, n: usize, x: usize, count: usize, adjoint: bool, s: usize): void {
  const row = count * SIZE;
  for (let step: usize = 0; step + 1 < n; step++) {
    const k = adjoint ? step : n - 2 - step;
    const diagonal = a + k * (n + 1) * SIZE;
    const v = diagonal + SIZE;
    const m = n - k - 1;
    const rest = x + (k + 1) * row;
    const tau = f64x2.neg(adjoint ? conjugate(v128.load(diagonal)) : v128.load(diagonal));
    const jtau = timesJ(tau);
    let first: usize = 0;
    for (; first + 4 * SIZE <= row; first += 4 * SIZE) reflectFour(rest + first, row, v, m, tau);
    if (first === row) continue;
    product(s + first, 0, SIZE, v, 0, SIZE, rest + first, row, SIZE, 1, m, count & 3, CONJUGATE_A);
    for (let j = first; j < row; j += SIZE) {
      const factor = timesStored(tau, jtau, s + j);
      const turned = timesJ(factor);
      let out = rest + j;
      for (let at = v; at < v + m * SIZE; at += SIZE) {
        v128.store(out, f64x2.add(v128.load(out), timesStored(factor, turned, at)));
        out += row;
      }
    }
  }
}
