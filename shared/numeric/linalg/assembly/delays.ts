// The heart of the enhanced Type II search. A layer is A, n subbands × `cols` coefficients, with `cols` a multiple of 4.
// Each subband may be turned by any phase, and a good choice gathers the power in few entries of the DFT over subbands.
import {
  addMultiple,
  addProduct,
  conjugate,
  energy,
  innerProduct,
  laneSum,
  SIZE,
  scale,
  times,
  timesJ,
} from './complex';

/** Three phase references, each at four delays. */
const STARTS: usize = 12;
/** All starts get one round, the best few of them two more, and the best one five more. */
const FINALISTS: usize = 4;
/** The weight of a term that keeps the fit from neglecting some subbands. */
const EVENNESS: f64 = 0.3;
const POWER_ITERATIONS = 6;

// The problem at hand, and its room.
let n: usize = 0;
let cols: usize = 0;
let taps: usize = 0;
let keep: usize = 0;
let layer: usize = 0;
let stride: usize = 0;
let roots: usize = 0;
let x: usize = 0;
let folded: usize = 0;
let powers: usize = 0;
let tapPowers: usize = 0;
let candidates: usize = 0;

function unit(z: v128): v128 {
  const size = Math.sqrt(laneSum(f64x2.mul(z, z)));
  return size > 0 ? f64x2.mul(z, f64x2.splat(1 / size)) : f64x2(1, 0);
}

function storePair(low: usize, high: usize, even: v128, odd: v128): void {
  v128.store(high, f64x2.sub(even, timesJ(odd)));
  v128.store(low, f64x2.add(even, timesJ(odd)));
}

/** The DFT of each column of x, in place. Sums and differences of the rows t and n − t need only real factors. */
function transform(inverse: bool): void {
  const row = cols * SIZE;
  const half = n >> 1;
  const zero = f64x2(0, 0);
  for (let t: usize = 1; t <= half; t++) {
    for (let at: usize = 0; at < row; at += SIZE) {
      const low = v128.load(x + t * row + at);
      const high = t + t < n ? v128.load(x + (n - t) * row + at) : zero;
      v128.store(folded + 2 * (t * row + at), f64x2.add(low, high));
      v128.store(folded + 2 * (t * row + at), inverse ? f64x2.sub(high, low) : f64x2.sub(low, high), 16);
    }
  }
  // Row 0 is read throughout, and so is written last.
  for (let k = isize(half); k >= 0; k--) {
    for (let at: usize = 0; at < row; at += 4 * SIZE) {
      let e0 = v128.load(x + at);
      let e1 = v128.load(x + at, 16);
      let e2 = v128.load(x + at, 32);
      let e3 = v128.load(x + at, 48);
      let o0 = zero;
      let o1 = zero;
      let o2 = zero;
      let o3 = zero;
      let root: usize = 0;
      let from = folded + 2 * at;
      for (let t = half; t > 0; t--) {
        root += usize(k);
        root -= select<usize>(n, 0, root >= n);
        from += 2 * row;
        const cosine = v128.load64_splat(roots + root * SIZE);
        const sine = v128.load64_splat(roots + root * SIZE, 8);
        e0 = addProduct(e0, cosine, v128.load(from));
        o0 = addProduct(o0, sine, v128.load(from, 16));
        e1 = addProduct(e1, cosine, v128.load(from, 32));
        o1 = addProduct(o1, sine, v128.load(from, 48));
        e2 = addProduct(e2, cosine, v128.load(from, 64));
        o2 = addProduct(o2, sine, v128.load(from, 80));
        e3 = addProduct(e3, cosine, v128.load(from, 96));
        o3 = addProduct(o3, sine, v128.load(from, 112));
      }
      const low = x + usize(k) * row + at;
      const high = k > 0 ? x + (n - usize(k)) * row + at : low;
      storePair(low, high, e0, o0);
      storePair(low + 16, high + 16, e1, o1);
      storePair(low + 32, high + 32, e2, o2);
      storePair(low + 48, high + 48, e3, o3);
    }
  }
}

/** How many of the `count` f32 values, padded with zeros to a multiple of 4, reach `level`. */
function countFrom(values: usize, count: usize, level: i32): usize {
  const all = i32x4.splat(level);
  let sum = i32x4(0, 0, 0, 0);
  for (let at = values; at < values + 4 * count; at += 16) sum = i32x4.sub(sum, i32x4.ge_s(v128.load(at), all));
  sum = i32x4.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
  return usize(i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1));
}

/** A level that the `wanted` largest values reach, by bisection. Positive f32 values sort as their bits do. */
function levelOf(values: usize, count: usize, wanted: usize): i32 {
  let level: i32 = 0;
  for (let bit: i32 = 1 << 30; bit >= 1 << 14; bit >>= 1) {
    const reached = countFrom(values, count, level | bit);
    level |= select<i32>(bit, 0, reached >= wanted);
    if (reached === wanted) break;
  }
  return level;
}

/** x = the DFT of the layer, with its subbands turned by `phases`. */
function spread(phases: usize): void {
  for (let t: usize = 0; t < n; t++) {
    const phase = v128.load(phases + t * SIZE);
    for (let i: usize = 0; i < cols; i++) {
      v128.store(x + (t * cols + i) * SIZE, times(phase, v128.load(layer + t * stride + i * SIZE)));
    }
  }
  transform(false);
}

/** Clears all of x but the `keep` largest entries on the `taps` strongest rows. */
function thin(): void {
  v128.store(tapPowers + 4 * n, i32x4(0, 0, 0, 0));
  for (let t: usize = 0; t < n; t++) {
    let sum: f64 = 0;
    for (let cell = t * cols; cell < (t + 1) * cols; cell++) {
      const z = v128.load(x + cell * SIZE);
      const power = laneSum(f64x2.mul(z, z));
      store<f32>(powers + 4 * cell, f32(power));
      sum += power;
    }
    store<f32>(tapPowers + 4 * t, f32(sum));
  }
  const tapLevel = levelOf(tapPowers, n, taps);
  let count: usize = 0;
  for (let t: usize = 0; t < n; t++) {
    const chosen = load<i32>(tapPowers + 4 * t) >= tapLevel;
    const mask = i32x4.splat(-i32(chosen));
    for (let at: usize = 0; at < 4 * cols; at += 16) {
      const four = v128.and(v128.load(powers + 4 * t * cols + at), mask);
      v128.store(powers + 4 * t * cols + at, four);
      v128.store(candidates + 4 * count + at, four);
    }
    count += select<usize>(cols, 0, chosen);
  }
  const level = levelOf(candidates, count, keep);
  for (let cell: usize = 0; cell < n * cols; cell++) {
    const mask = i32x4.ge_s(v128.load32_splat(powers + 4 * cell), i32x4.splat(level));
    v128.store(x + cell * SIZE, v128.and(v128.load(x + cell * SIZE), mask));
  }
}

/** Turns each subband towards the sparse fit of the layer, `rounds` times over. Returns how well the last fit matched. */
function refine(phases: usize, rounds: i32): f64 {
  let score: f64 = 0;
  for (let round = 0; round < rounds; round++) {
    spread(phases);
    thin();
    transform(true);
    score = 0;
    for (let t: usize = 0; t < n; t++) {
      const fit = x + t * cols * SIZE;
      const overlap = innerProduct(layer + t * stride, fit, cols);
      v128.store(phases + t * SIZE, unit(overlap));
      if (round + 1 < rounds) continue;
      const power = laneSum(f64x2.mul(overlap, overlap));
      score += power / max(energy(fit, SIZE, cols), 1e-30) + (EVENNESS * Math.sqrt(power)) / f64(n);
    }
  }
  return score;
}

/** The place of the largest of `count` real numbers. It is struck out, so that the next call finds the runner-up. */
function takeLargest(values: usize, count: usize): usize {
  let best: usize = 0;
  for (let i: usize = 1; i < count; i++) if (load<f64>(values + 8 * i) > load<f64>(values + 8 * best)) best = i;
  store<f64>(values + 8 * best, -1);
  return best;
}

/** Starts 0, 1 and 2: the two strongest coefficients, and the projection on the layer's dominant direction. */
function findReferences(starts: usize): void {
  for (let i: usize = 0; i < cols; i++) store<f64>(powers + 8 * i, energy(layer + i * SIZE, stride, n));
  for (let start: usize = 0; start < 2; start++) {
    const column = layer + takeLargest(powers, cols) * SIZE;
    for (let t: usize = 0; t < n; t++) v128.store(starts + (start * n + t) * SIZE, v128.load(column + t * stride));
  }
  const projections = starts + 2 * n * SIZE;
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    for (let i: usize = 0; i < cols; i++) v128.store(x + i * SIZE, f64x2(0, 0));
    for (let t: usize = 0; t < n; t++) {
      addMultiple(x, layer + t * stride, cols, conjugate(v128.load((iteration ? projections : starts) + t * SIZE)));
    }
    scale(x, SIZE, cols, 1 / Math.sqrt(energy(x, SIZE, cols) + 1e-30));
    for (let t: usize = 0; t < n; t++) v128.store(projections + t * SIZE, innerProduct(x, layer + t * stride, cols));
  }
}

/** Makes each reference real, and adds delays of 0, 1/4, −1/4 and 1/2 of a tap. */
function makeStarts(starts: usize, ramps: usize): void {
  findReferences(starts);
  for (let reference: usize = 0; reference < 3; reference++) {
    for (let t: usize = 0; t < n; t++) {
      const at = starts + (reference * n + t) * SIZE;
      const phase = conjugate(unit(v128.load(at)));
      v128.store(at, phase);
      v128.store(at + 3 * n * SIZE, times(phase, conjugate(v128.load(ramps + t * SIZE))));
      v128.store(at + 6 * n * SIZE, times(phase, v128.load(ramps + t * SIZE)));
      v128.store(at + 9 * n * SIZE, times(phase, conjugate(v128.load(ramps + 2 * t * SIZE))));
    }
  }
}

/**
 * `out` (subbands × columns) = the DFT over the rows of A, each turned so that `kept` entries on `tapCount` rows fit it
 * well, and shifted so that the largest entry lies in row 0. Returns that entry's column. The tables hold the roots of
 * unity of the orders `subbands` and 4·`subbands`, and `scratch` holds (4·columns + 16)·(subbands + 2) numbers.
 */
export function sparseDelays(
  out: usize,
  a: usize,
  aRow: usize,
  subbands: usize,
  columns: usize,
  tapCount: usize,
  kept: usize,
  rootTable: usize,
  rampTable: usize,
  scratch: usize,
): usize {
  n = subbands;
  cols = columns;
  taps = tapCount;
  keep = kept;
  layer = a;
  stride = aRow;
  roots = rootTable;
  const block = (n + 2) * cols * SIZE;
  x = scratch;
  folded = x + block;
  powers = folded + block;
  candidates = powers + block;
  tapPowers = candidates + block;
  const starts = tapPowers + (n + 2) * SIZE;
  const scores = starts + STARTS * n * SIZE;

  makeStarts(starts, rampTable);
  for (let start: usize = 0; start < STARTS; start++)
    store<f64>(scores + 8 * start, refine(starts + start * n * SIZE, 1));
  let best = starts;
  let bestScore: f64 = -1;
  for (let finalist: usize = 0; finalist < FINALISTS; finalist++) {
    const phases = starts + takeLargest(scores, STARTS) * n * SIZE;
    const score = refine(phases, 2);
    if (score <= bestScore) continue;
    best = phases;
    bestScore = score;
  }
  refine(best, 5);

  spread(best);
  for (let cell: usize = 0; cell < n * cols; cell++) store<f64>(powers + 8 * cell, energy(x + cell * SIZE, SIZE, 1));
  const peak = takeLargest(powers, n * cols);
  const first = peak - (peak % cols);
  memory.copy(out, x + first * SIZE, (n * cols - first) * SIZE);
  memory.copy(out + (n * cols - first) * SIZE, x, first * SIZE);
  return peak % cols;
}
