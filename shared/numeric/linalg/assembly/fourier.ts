import { SIZE, timesJ, timesStored } from './complex';

// `roots` is the table exp(−2πj·i/n) for i = 0 … n − 1. A pass of Stockham's algorithm splits `width` interleaved
// transforms of length radix·m into radix·width transforms of length m, and needs no reordering at the end.

function twiddled(z: v128, root: usize): v128 {
  return timesStored(z, timesJ(z), root);
}

function passOfFour(x: usize, y: usize, m: usize, width: usize, roots: usize): void {
  const run = width * SIZE;
  const part = m * run;
  for (let turn: usize = 0; turn < part; turn += run) {
    let out = y + 4 * turn;
    for (let source = x + turn; source < x + turn + run; source += SIZE) {
      const a = v128.load(source);
      const b = v128.load(source + part);
      const c = v128.load(source + 2 * part);
      const d = v128.load(source + 3 * part);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddGap = timesJ(f64x2.sub(b, d));
      const one = f64x2.sub(evenGap, oddGap);
      const two = f64x2.sub(evenSum, oddSum);
      const three = f64x2.add(evenGap, oddGap);
      v128.store(out, f64x2.add(evenSum, oddSum));
      if (turn === 0) {
        v128.store(out + run, one);
        v128.store(out + 2 * run, two);
        v128.store(out + 3 * run, three);
      } else {
        v128.store(out + run, twiddled(one, roots + turn));
        v128.store(out + 2 * run, twiddled(two, roots + 2 * turn));
        v128.store(out + 3 * run, twiddled(three, roots + 3 * turn));
      }
      out += SIZE;
    }
  }
}

/** With the factors of four taken out first, a factor of two is left for the last pass, where no twiddle remains. */
function lastPassOfTwo(x: usize, y: usize, width: usize): void {
  const run = width * SIZE;
  for (let q: usize = 0; q < run; q += SIZE) {
    const a = v128.load(x + q);
    const b = v128.load(x + run + q);
    v128.store(y + q, f64x2.add(a, b));
    v128.store(y + run + q, f64x2.sub(a, b));
  }
}

function passOfAny(x: usize, y: usize, radix: usize, m: usize, width: usize, roots: usize): void {
  const run = width * SIZE;
  const part = m * run;
  const whole = radix * part;
  for (let p: usize = 0; p < m; p++) {
    for (let k: usize = 0; k < radix; k++) {
      for (let q: usize = 0; q < run; q += SIZE) {
        let sum = f64x2(0, 0);
        let turn: usize = 0;
        for (let i: usize = 0; i < radix; i++) {
          sum = f64x2.add(sum, twiddled(v128.load(x + i * part + p * run + q), roots + turn));
          turn += k * part;
          if (turn >= whole) turn -= whole;
        }
        v128.store(y + (radix * p + k) * run + q, twiddled(sum, roots + k * p * run));
      }
    }
  }
}

function nextRadix(length: usize): usize {
  if (length % 4 === 0) return 4;
  for (let factor: usize = 3; factor <= length; factor += 2) if (length % factor === 0) return factor;
  return 2;
}

/** The radix and m of each pass, so that no row has to divide. A length below 2^32 has fewer than 32 passes. */
const PASSES = memory.data(8 * 32, 4);

/**
 * out[r,i] = factor·Σt x[r,t]·exp(∓2πj·i·t/n) for the first `bins` values of i, with + if `inverse`.
 * x is rows × cols, padded with zeros to n. Without padding, `out` may be x itself. `spare` is scratch space of 2n.
 */
export function fourierRows(
  out: usize,
  x: usize,
  rows: usize,
  cols: usize,
  n: usize,
  bins: usize,
  inverse: bool,
  factor: f64,
  roots: usize,
  spare: usize,
): void {
  const row = n * SIZE;
  let plan = PASSES;
  for (let rest = n; rest > 1; plan += 8) {
    const radix = nextRadix(rest);
    rest /= radix;
    store<usize>(plan, radix);
    store<usize>(plan, rest, 4);
  }
  const both = f64x2.splat(factor);
  for (let r: usize = 0; r < rows; r++) {
    let source = x + r * cols * SIZE;
    if (cols < n) {
      for (let at: usize = 0; at < cols * SIZE; at += SIZE) v128.store(spare + at, v128.load(source + at));
      for (let at = cols * SIZE; at < row; at += SIZE) v128.store(spare + at, f64x2(0, 0));
      source = spare;
    }
    let width: usize = 1;
    for (let pass = PASSES; pass < plan; pass += 8) {
      const radix = load<usize>(pass);
      const m = load<usize>(pass, 4);
      const target = source === spare ? spare + row : spare;
      if (radix === 4) passOfFour(source, target, m, width, roots);
      else if (radix === 2) lastPassOfTwo(source, target, width);
      else passOfAny(source, target, radix, m, width, roots);
      source = target;
      width *= radix;
    }
    const first = out + r * bins * SIZE;
    v128.store(first, f64x2.mul(v128.load(source), both));
    const step = inverse ? -SIZE : SIZE;
    if (inverse) source += row;
    for (let at = first + SIZE; at < first + bins * SIZE; at += SIZE) {
      source += step;
      v128.store(at, f64x2.mul(v128.load(source), both));
    }
  }
}

/** out[t] = exp(−2πj·t·index/n) for t = 0 … n − 1, with index < n. */
export function fourierColumn(out: usize, index: usize, n: usize, roots: usize): void {
  let turn: usize = 0;
  for (let t: usize = 0; t < n; t++) {
    v128.store(out + t * SIZE, v128.load(roots + turn * SIZE));
    turn += index;
    turn = select(turn - n, turn, turn >= n);
  }
}
