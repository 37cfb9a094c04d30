import { addProduct, SIZE, swap, timesJ, timesStored } from './complex';

// `roots` is the table exp(−2πj·i/n) for i = 0 … n − 1. A pass of Stockham's algorithm splits `width` interleaved
// transforms of length radix·m into radix·width transforms of length m, and needs no reordering at the end.

function twiddled(z: v128, root: usize): v128 {
  return timesStored(z, timesJ(z), root);
}

/** The butterflies of `passOfFour` whose roots are all 1. */
function firstButterflies(x: usize, y: usize, part: usize, run: usize): void {
  for (let at: usize = 0; at < run; at += SIZE) {
    const a = v128.load(x + at);
    const b = v128.load(x + part + at);
    const c = v128.load(x + 2 * part + at);
    const d = v128.load(x + 3 * part + at);
    const oddGap = timesJ(f64x2.sub(b, d));
    v128.store(y + at, f64x2.add(f64x2.add(a, c), f64x2.add(b, d)));
    v128.store(y + run + at, f64x2.sub(f64x2.sub(a, c), oddGap));
    v128.store(y + 2 * run + at, f64x2.sub(f64x2.add(a, c), f64x2.add(b, d)));
    v128.store(y + 3 * run + at, f64x2.add(f64x2.sub(a, c), oddGap));
  }
}

/** z·(c + js), given (c, c) and (−s, s). */
function turned(z: v128, cosine: v128, sine: v128): v128 {
  return addProduct(f64x2.mul(z, cosine), swap(z), sine);
}

function passOfFour(x: usize, y: usize, m: usize, width: usize, roots: usize): void {
  const run = width * SIZE;
  const part = m * run;
  firstButterflies(x, y, part, run);
  for (let turn = run; turn < part; turn += run) {
    const c1 = v128.load64_splat(roots + turn);
    const s1 = timesJ(v128.load64_splat(roots + turn, 8));
    const c2 = v128.load64_splat(roots + 2 * turn);
    const s2 = timesJ(v128.load64_splat(roots + 2 * turn, 8));
    const c3 = v128.load64_splat(roots + 3 * turn);
    const s3 = timesJ(v128.load64_splat(roots + 3 * turn, 8));
    let out = y + 4 * turn;
    for (let source = x + turn; source < x + turn + run; source += SIZE, out += SIZE) {
      const a = v128.load(source);
      const b = v128.load(source + part);
      const c = v128.load(source + 2 * part);
      const d = v128.load(source + 3 * part);
      const oddGap = timesJ(f64x2.sub(b, d));
      v128.store(out, f64x2.add(f64x2.add(a, c), f64x2.add(b, d)));
      v128.store(out + run, turned(f64x2.sub(f64x2.sub(a, c), oddGap), c1, s1));
      v128.store(out + 2 * run, turned(f64x2.sub(f64x2.add(a, c), f64x2.add(b, d)), c2, s2));
      v128.store(out + 3 * run, turned(f64x2.add(f64x2.sub(a, c), oddGap), c3, s3));
    }
  }
}

/** The first pass of a row whose last three quarters are zero, and are not read. */
function firstPassOfQuarter(x: usize, y: usize, m: usize, roots: usize): void {
  for (let turn: usize = 0; turn < m * SIZE; turn += SIZE) {
    const z = v128.load(x + turn);
    const jz = timesJ(z);
    const out = y + 4 * turn;
    v128.store(out, z);
    v128.store(out, timesStored(z, jz, roots + turn), 16);
    v128.store(out, timesStored(z, jz, roots + 2 * turn), 32);
    v128.store(out, timesStored(z, jz, roots + 3 * turn), 48);
  }
}

/** Sums and differences of the inputs i and radix − i need only real factors, and give two outputs. x is overwritten. */
function passOfOdd(x: usize, y: usize, radix: usize, m: usize, width: usize, roots: usize): void {
  const run = width * SIZE;
  const part = m * run;
  const whole = radix * part;
  for (let turn: usize = 0; turn < part; turn += run) {
    let out = y + radix * turn;
    for (let source = x + turn; source < x + turn + run; source += SIZE, out += SIZE) {
      const first = v128.load(source);
      let total = first;
      for (let at = part; at * 2 < whole; at += part) {
        const low = v128.load(source + at);
        const high = v128.load(source + whole - at);
        total = f64x2.add(total, f64x2.add(low, high));
        v128.store(source + at, f64x2.add(low, high));
        v128.store(source + whole - at, timesJ(f64x2.sub(low, high)));
      }
      v128.store(out, total);
      for (let k: usize = 1; k * 2 < radix; k++) {
        let even = first;
        let odd = f64x2(0, 0);
        for (let at = part, root: usize = 0; at * 2 < whole; at += part) {
          root += k * part;
          root -= select<usize>(whole, 0, root >= whole);
          even = addProduct(even, v128.load(source + at), v128.load64_splat(roots + root));
          odd = addProduct(odd, v128.load(source + whole - at), v128.load64_splat(roots + root, 8));
        }
        v128.store(out + k * run, twiddled(f64x2.add(even, odd), roots + k * turn));
        v128.store(out + (radix - k) * run, twiddled(f64x2.sub(even, odd), roots + (radix - k) * turn));
      }
    }
  }
}

/** Writes the first `bins` of the n entries at x, times a factor. An inverse transform has them in reverse order. */
function finish(out: usize, x: usize, n: usize, bins: usize, inverse: bool, factor: v128): void {
  v128.store(out, f64x2.mul(v128.load(x), factor));
  const step = inverse ? -SIZE : SIZE;
  let source = inverse ? x + n * SIZE : x;
  for (let at = out + SIZE; at < out + bins * SIZE; at += SIZE) {
    source += step;
    v128.store(at, f64x2.mul(v128.load(source), factor));
  }
}

/** With the other factors taken out first, a factor of two is left for the last pass, which is made while finishing. */
function finishPairs(out: usize, x: usize, n: usize, bins: usize, inverse: bool, factor: v128): void {
  const half = (n >> 1) * SIZE;
  const end = out + bins * SIZE;
  const step = inverse ? -SIZE : SIZE;
  let sign = factor;
  for (let at = out, source = x; at < min(end, out + half); at += SIZE, source += step) {
    const a = f64x2.mul(v128.load(source), factor);
    const b = f64x2.mul(v128.load(source + half), sign);
    v128.store(at, f64x2.add(a, b));
    if (at + half < end) v128.store(at + half, f64x2.sub(a, b));
    if (inverse && at === out) {
      source += half;
      sign = f64x2.neg(factor);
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
 * x is rows × cols, padded with zeros to n. x is overwritten. `spare` is scratch space of 2n.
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
  const both = f64x2.splat(factor);
  if (cols === 2 && bins === 2 && n === 2) {
    // A panel of two rows has very many of these.
    for (let at: usize = 0; at < rows * row; at += row) {
      const a = f64x2.mul(v128.load(x + at), both);
      const b = f64x2.mul(v128.load(x + at, 16), both);
      v128.store(out + at, f64x2.add(a, b));
      v128.store(out + at, f64x2.sub(a, b), 16);
    }
    return;
  }
  let plan = PASSES;
  for (let rest = n; rest > 1; plan += 8) {
    const radix = nextRadix(rest);
    rest /= radix;
    store<usize>(plan, radix);
    store<usize>(plan, rest, 4);
  }
  const paired = n > 1 && load<usize>(plan - 8) === 2;
  if (paired) plan -= 8;
  const quarter = cols * 4 <= n && n % 4 === 0;
  const padded = quarter ? n >> 2 : n;
  for (let r: usize = 0; r < rows; r++) {
    let source = x + r * cols * SIZE;
    if (cols < padded) {
      for (let at: usize = 0; at < cols * SIZE; at += SIZE) v128.store(spare + at, v128.load(source + at));
      for (let at = cols * SIZE; at < padded * SIZE; at += SIZE) v128.store(spare + at, f64x2(0, 0));
      source = spare;
    }
    let width: usize = 1;
    for (let pass = PASSES; pass < plan; pass += 8) {
      const radix = load<usize>(pass);
      const m = load<usize>(pass, 4);
      const target = source === spare ? spare + row : spare;
      if (radix !== 4) passOfOdd(source, target, radix, m, width, roots);
      else if (quarter && pass === PASSES) firstPassOfQuarter(source, target, m, roots);
      else passOfFour(source, target, m, width, roots);
      source = target;
      width *= radix;
    }
    if (paired) finishPairs(out + r * bins * SIZE, source, n, bins, inverse, both);
    else finish(out + r * bins * SIZE, source, n, bins, inverse, both);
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
