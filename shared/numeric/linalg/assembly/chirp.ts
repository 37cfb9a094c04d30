// Bluestein's algorithm: a transform of any length n as a convolution with a chirp, by FFTs of length 2h, with h ≥ n a
// power of two. The input's upper half is zero, so such an FFT is two of length h, for the even and the odd bins. They
// run side by side: an entry here is a vector of their two real parts, and then one of their two imaginary parts.
import { addProduct, laneSum, pair, SIZE } from './complex';

const ENTRY: usize = 2 * SIZE;

function put(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

function putTimes(at: usize, re: v128, im: v128, c: v128, s: v128): void {
  v128.store(at, f64x2.sub(f64x2.mul(re, c), f64x2.mul(im, s)));
  v128.store(at, addProduct(f64x2.mul(re, s), im, c), 16);
}

function putTurned(at: usize, re: v128, im: v128, root: usize): void {
  putTimes(at, re, im, v128.load64_splat(root), v128.load64_splat(root, 8));
}

/** The parts of an entry times the conjugate of a root. */
function realBack(at: usize, root: usize): v128 {
  return addProduct(f64x2.mul(v128.load(at), v128.load64_splat(root)), v128.load(at, 16), v128.load64_splat(root, 8));
}

function imaginaryBack(at: usize, root: usize): v128 {
  const straight = f64x2.mul(v128.load(at, 16), v128.load64_splat(root));
  return f64x2.sub(straight, f64x2.mul(v128.load(at), v128.load64_splat(root, 8)));
}

/** Splits each transform of 4·`part` bytes into four, in place and in bit-reversed order. */
function split(x: usize, end: usize, part: usize, roots: usize, step: usize): void {
  for (let block = x; block < end; block += 4 * part) {
    for (let a = block, turn: usize = 0; a < block + part; a += ENTRY, turn += step) {
      const b = a + part;
      const c = b + part;
      const d = c + part;
      const evenRe = f64x2.add(v128.load(a), v128.load(c));
      const evenIm = f64x2.add(v128.load(a, 16), v128.load(c, 16));
      const gapRe = f64x2.sub(v128.load(a), v128.load(c));
      const gapIm = f64x2.sub(v128.load(a, 16), v128.load(c, 16));
      const oddRe = f64x2.add(v128.load(b), v128.load(d));
      const oddIm = f64x2.add(v128.load(b, 16), v128.load(d, 16));
      const sideRe = f64x2.sub(v128.load(b, 16), v128.load(d, 16));
      const sideIm = f64x2.sub(v128.load(d), v128.load(b));
      put(a, f64x2.add(evenRe, oddRe), f64x2.add(evenIm, oddIm));
      if (turn === 0) {
        put(b, f64x2.sub(evenRe, oddRe), f64x2.sub(evenIm, oddIm));
        put(c, f64x2.add(gapRe, sideRe), f64x2.add(gapIm, sideIm));
        put(d, f64x2.sub(gapRe, sideRe), f64x2.sub(gapIm, sideIm));
      } else {
        putTurned(b, f64x2.sub(evenRe, oddRe), f64x2.sub(evenIm, oddIm), roots + 2 * turn);
        putTurned(c, f64x2.add(gapRe, sideRe), f64x2.add(gapIm, sideIm), roots + turn);
        putTurned(d, f64x2.sub(gapRe, sideRe), f64x2.sub(gapIm, sideIm), roots + 3 * turn);
      }
    }
  }
}

/** Four times the inverse of `split`. */
function join(x: usize, end: usize, part: usize, roots: usize, step: usize): void {
  for (let block = x; block < end; block += 4 * part) {
    for (let a = block, turn: usize = 0; a < block + part; a += ENTRY, turn += step) {
      const b = a + part;
      const c = b + part;
      const d = c + part;
      let bRe = v128.load(b);
      let bIm = v128.load(b, 16);
      let cRe = v128.load(c);
      let cIm = v128.load(c, 16);
      let dRe = v128.load(d);
      let dIm = v128.load(d, 16);
      if (turn > 0) {
        bRe = realBack(b, roots + 2 * turn);
        bIm = imaginaryBack(b, roots + 2 * turn);
        cRe = realBack(c, roots + turn);
        cIm = imaginaryBack(c, roots + turn);
        dRe = realBack(d, roots + 3 * turn);
        dIm = imaginaryBack(d, roots + 3 * turn);
      }
      const evenRe = f64x2.add(v128.load(a), bRe);
      const evenIm = f64x2.add(v128.load(a, 16), bIm);
      const oddRe = f64x2.sub(v128.load(a), bRe);
      const oddIm = f64x2.sub(v128.load(a, 16), bIm);
      const gapRe = f64x2.add(cRe, dRe);
      const gapIm = f64x2.add(cIm, dIm);
      const sideRe = f64x2.sub(cRe, dRe);
      const sideIm = f64x2.sub(cIm, dIm);
      put(a, f64x2.add(evenRe, gapRe), f64x2.add(evenIm, gapIm));
      put(c, f64x2.sub(evenRe, gapRe), f64x2.sub(evenIm, gapIm));
      put(b, f64x2.sub(oddRe, sideIm), f64x2.add(oddIm, sideRe));
      put(d, f64x2.add(oddRe, sideIm), f64x2.sub(oddIm, sideRe));
    }
  }
}

/** Each two adjacent entries become their sum and their difference. */
function splitPairs(x: usize, end: usize): void {
  for (let at = x; at < end; at += 2 * ENTRY) {
    const re = v128.load(at);
    const im = v128.load(at, 16);
    const nextRe = v128.load(at, 32);
    const nextIm = v128.load(at, 48);
    put(at, f64x2.add(re, nextRe), f64x2.add(im, nextIm));
    put(at + ENTRY, f64x2.sub(re, nextRe), f64x2.sub(im, nextIm));
  }
}

/** The cyclic convolution of h entries with a sequence, given its spectrum in bit-reversed order. */
function convolve(x: usize, h: usize, spectrum: usize, roots: usize): void {
  const end = x + h * ENTRY;
  let length = h;
  let step = SIZE;
  for (; length >= 4; length >>= 2, step <<= 2) split(x, end, (length >> 2) * ENTRY, roots, step);
  if (length === 2) splitPairs(x, end);
  for (let at = x, by = spectrum; at < end; at += ENTRY, by += ENTRY) {
    putTimes(at, v128.load(at), v128.load(at, 16), v128.load(by), v128.load(by, 16));
  }
  if (length === 2) splitPairs(x, end);
  for (; length < h; length <<= 2) {
    step >>= 2;
    join(x, end, length * ENTRY, roots, step);
  }
}

/**
 * Like `fourierRows`. `tables` has n entries that multiply the input, n that multiply the output, h of the chirp's
 * spectrum, and then the roots of unity of order h. `spare` is scratch space of 2h.
 */
// biome-ignore format: the operands of `fourierRows`, then its own
export function chirpRows(
  out: usize, x: usize, rows: usize, cols: usize, n: usize, bins: usize, inverse: bool, factor: f64,
  tables: usize, spare: usize, h: usize,
): void {
  const after = tables + n * ENTRY;
  const spectrum = after + n * ENTRY;
  const both = f64x2.splat(factor);
  for (let r: usize = 0; r < rows; r++) {
    for (let t: usize = 0; t < cols; t++) {
      const by = tables + t * ENTRY;
      putTurned(spare + t * ENTRY, v128.load(by), v128.load(by, 16), x + (r * cols + t) * SIZE);
    }
    for (let t = cols; t < h; t++) put(spare + t * ENTRY, f64x2(0, 0), f64x2(0, 0));
    convolve(spare, h, spectrum, spectrum + h * ENTRY);
    for (let i: usize = 0; i < bins; i++) {
      const at = (inverse && i > 0 ? n - i : i) * ENTRY;
      const re = v128.load(spare + at);
      const im = v128.load(spare + at, 16);
      const c = v128.load(after + at);
      const s = v128.load(after + at, 16);
      const z = pair(laneSum(f64x2.sub(f64x2.mul(re, c), f64x2.mul(im, s))), laneSum(addProduct(f64x2.mul(re, s), im, c)));
      v128.store(out + (r * bins + i) * SIZE, f64x2.mul(z, both));
    }
  }
}
