// Aligns the subbands' free phases, goes to the delay domain, keeps the largest coefficients there, and rounds them.
import { rootsOfUnity } from '../../../../numeric/linalg/fourier.js';
import type { Matrix } from '../../../../numeric/linalg/index.js';
import { kernels } from '../../../../numeric/linalg/kernels.js';
import { begin, copyOut, place, reserve, SIZE } from '../../../../numeric/linalg/workspace.js';
import { chooseBasis, project } from '../beams.js';
import { coefficientLimit, type NrConfig, tapCount } from '../config.js';
import { ascending, largest } from '../subsets.js';
import { nearestLevel } from '../vectors.js';
import {
  ABSENT,
  AMPLITUDE_LEVELS,
  type EType2Indices,
  type EType2Layer,
  PHASE_STEPS,
  POLARIZATION_LEVELS,
  tapPool,
  windowCount,
} from './coefficients.js';

/** A layer is rounded at each of these gains and turns, the latter in thirds of a phase step, and keeps the best. */
const GAINS = [1, 0.88, 1.12];
const NUDGES = [0, -1, 1];

/** A layer's coefficients as N3 × 2L, shifted so that the largest lies on tap 0. */
interface Delays {
  parts: Float64Array;
  strongest: number;
  tapPowers: number[];
}

/** A layer's cells on its chosen taps. */
interface Candidates {
  delays: Delays;
  taps: number[];
  powers: number[];
}

function toDelays(coefficients: Matrix, rank: number, layer: number, taps: number, keep: number): Delays {
  const [subbands, n] = [coefficients.rows / rank, coefficients.cols];
  const [roots, ramps] = [rootsOfUnity(subbands), rootsOfUnity(4 * subbands)];
  begin();
  const out = reserve(subbands * n);
  // biome-ignore format: operands, sizes, then tables and room
  const strongest = kernels.sparseDelays(
    out, place(coefficients) + layer * n * SIZE, rank * n * SIZE,
    subbands, n, taps, keep,
    place(roots), place(ramps), reserve((4 * n + 16) * (subbands + 2)),
  );
  const parts = copyOut(out, subbands, n).data;
  const tapPowers: number[] = [];
  for (let tap = 0, at = 0; tap < subbands; tap++) {
    let power = 0;
    for (const end = at + 2 * n; at < end; at++) power += parts[at] * parts[at];
    tapPowers.push(power);
  }
  return { parts, strongest, tapPowers };
}

/** The window, and each layer's taps in it, that hold most power. */
function chooseTaps(config: NrConfig, layers: Delays[], count: number): { i15: number; taps: number[][] } {
  let best = { i15: 0, taps: [[0]] };
  let bestPower = -1;
  for (let i15 = 0; i15 < windowCount(config, count); i15++) {
    const pool = tapPool(config, count, i15);
    let power = 0;
    const taps = layers.map(({ tapPowers }) => {
      const powers = pool.map((tap) => tapPowers[tap]);
      const places = largest(powers, count - 1);
      for (const at of places) power += powers[at];
      return [0, ...ascending(places).map((at) => pool[at])];
    });
    if (power <= bestPower) continue;
    best = { i15, taps };
    bestPower = power;
  }
  return best;
}

/** Sets all but the `count` largest powers of these lists to 0. */
function prune(lists: number[][], count: number): void {
  const sorted = new Float64Array(lists.length * lists[0].length);
  for (const [i, powers] of lists.entries()) sorted.set(powers, i * powers.length);
  if (count >= sorted.length) return;
  const floor = sorted.sort()[sorted.length - count];
  let ties = sorted.lastIndexOf(floor) + 1 - (sorted.length - count);
  for (const powers of lists) {
    for (let cell = 0; cell < powers.length; cell++) {
      if (powers[cell] < floor || (powers[cell] === floor && ties-- <= 0)) powers[cell] = 0;
    }
  }
}

function candidatesOf(delays: Delays, taps: number[], n: number): Candidates {
  const { parts } = delays;
  const powers: number[] = [];
  for (const tap of taps) {
    for (let at = 2 * tap * n; at < 2 * (tap + 1) * n; at += 2) powers.push(parts[at] ** 2 + parts[at + 1] ** 2);
  }
  powers[delays.strongest] = Infinity;
  return { delays, taps, powers };
}

/** A kept coefficient over the strongest one. */
interface Ratio {
  cell: number;
  re: number;
  im: number;
  size: number;
  /** The angle, in phase steps. */
  steps: number;
  /** It is on the strongest one's polarization. */
  own: boolean;
}

function ratiosOf({ delays: { parts, strongest }, taps, powers }: Candidates): Ratio[] {
  const n = powers.length / taps.length;
  const [a, b] = [parts[2 * strongest], parts[2 * strongest + 1]];
  const ratios: Ratio[] = [];
  for (let cell = 0; cell < powers.length; cell++) {
    if (powers[cell] === 0 || cell === strongest) continue;
    const at = 2 * (taps[Math.floor(cell / n)] * n + (cell % n));
    const re = (parts[at] * a + parts[at + 1] * b) / (a * a + b * b);
    const im = (parts[at + 1] * a - parts[at] * b) / (a * a + b * b);
    const steps = (Math.atan2(im, re) * PHASE_STEPS) / (2 * Math.PI);
    ratios.push({
      cell,
      re,
      im,
      size: Math.sqrt(re * re + im * im),
      steps,
      own: cell % n < n / 2 === strongest < n / 2,
    });
  }
  return ratios;
}

function phaseCode({ steps }: Ratio, nudge: number): number {
  return Math.floor(steps + nudge / 3 + 0.5) & (PHASE_STEPS - 1);
}

function quantize(candidates: Candidates): EType2Layer {
  const { delays, taps, powers } = candidates;
  const ratios = ratiosOf(candidates);
  const roots = rootsOfUnity(PHASE_STEPS).data;
  const otherPeak = ratios.reduce((peak, { size, own }) => (own ? peak : Math.max(peak, size)), 0);
  let best = { k1: 1, codes: [0], nudge: 0 };
  let bestMatch = -1;
  for (const gain of GAINS) {
    const k1 = Math.max(1, nearestLevel(POLARIZATION_LEVELS, gain * otherPeak));
    const codes = ratios.map(({ size, own }) => {
      const share = (gain * size) / (own ? 1 : POLARIZATION_LEVELS[k1]);
      return share > AMPLITUDE_LEVELS[0] / 2 ? nearestLevel(AMPLITUDE_LEVELS, share) : ABSENT;
    });
    for (const nudge of NUDGES) {
      let along = 1;
      let across = 0;
      let energy = 1;
      for (let j = 0; j < ratios.length; j++) {
        if (codes[j] === ABSENT) continue;
        const { re, im, own } = ratios[j];
        const amplitude = AMPLITUDE_LEVELS[codes[j]] * (own ? 1 : POLARIZATION_LEVELS[k1]);
        const root = 2 * phaseCode(ratios[j], nudge);
        along += amplitude * (re * roots[root] - im * roots[root + 1]);
        across += amplitude * (re * roots[root + 1] + im * roots[root]);
        energy += amplitude * amplitude;
      }
      const match = (along * along + across * across) / energy;
      if (match <= bestMatch) continue;
      best = { k1, codes, nudge };
      bestMatch = match;
    }
  }
  const [k2, c] = [new Array<number>(powers.length).fill(ABSENT), new Array<number>(powers.length).fill(0)];
  k2[delays.strongest] = AMPLITUDE_LEVELS.length - 1;
  ratios.forEach((ratio, j) => {
    k2[ratio.cell] = best.codes[j];
    if (best.codes[j] !== ABSENT) c[ratio.cell] = phaseCode(ratio, best.nudge);
  });
  return { taps, strongest: delays.strongest, k1: best.k1, k2, c };
}

export function search(config: NrConfig, vectors: Matrix, rank: number): EType2Indices {
  const basis = chooseBasis(config, vectors);
  const coefficients = project(config, basis, vectors);
  const [count, k0, n] = [tapCount(config, rank), coefficientLimit(config), coefficients.cols];
  const keep = Math.min(k0, Math.floor((2 * k0) / rank), n * count);
  const delays = Array.from({ length: rank }, (_, layer) => toDelays(coefficients, rank, layer, count, keep));
  const { i15, taps } = chooseTaps(config, delays, count);
  const candidates = delays.map((layer, l) => candidatesOf(layer, taps[l], n));
  const powers = candidates.map((layer) => layer.powers);
  for (const layer of powers) prune([layer], k0);
  if (rank > 2) prune(powers, 2 * k0);
  return { rank, ...basis, i15, layers: candidates.map(quantize) };
}
