// Each layer tries three gains for its wideband amplitudes, and each subband seven common turns before it rounds.
import { rootsOfUnity } from '../../../../numeric/linalg/fourier.js';
import { type Matrix, zeros } from '../../../../numeric/linalg/index.js';
import { chooseBasis, project } from '../beams.js';
import type { NrConfig } from '../config.js';
import { largest } from '../subsets.js';
import { nearestLevel } from '../vectors.js';
import { detailOf, type Type2Indices, type Type2Layer, WIDEBAND_LEVELS } from './coefficients.js';

const GAINS = [0.85, 1, 1.15];
/** The turns lie a sixth of a phase step apart, this many to either side. */
const NUDGES = 3;
const AMPLITUDE_PASSES = 2;
const BETWEEN_LEVELS = (Math.SQRT1_2 + 1) / 2;

/** A layer's coefficients at t·2L + i. */
interface Wanted {
  /** Real and imaginary parts, turned so that the strongest coefficient is real in every subband. */
  parts: Float64Array;
  /** Their angles, in turns. */
  angles: number[];
  /** Each coefficient's magnitude, summed over the subbands. */
  levels: number[];
  strongest: number;
}

function wantedOf({ rows, cols: n, data }: Matrix, rank: number, layer: number): Wanted {
  const levels = new Array<number>(n).fill(1e-30);
  for (let row = layer; row < rows; row += rank) {
    for (let i = 0, at = 2 * row * n; i < n; i++, at += 2) levels[i] += Math.sqrt(data[at] ** 2 + data[at + 1] ** 2);
  }
  const [strongest] = largest(levels, 1);
  const parts = zeros(rows / rank, n).data;
  const angles: number[] = [];
  for (let row = layer, to = 0; row < rows; row += rank) {
    const reference = 2 * (row * n + strongest);
    const size = Math.sqrt(data[reference] ** 2 + data[reference + 1] ** 2);
    const [cosine, sine] = size > 0 ? [data[reference] / size, data[reference + 1] / size] : [1, 0];
    for (let at = 2 * row * n; at < 2 * (row + 1) * n; at += 2, to += 2) {
      parts[to] = data[at] * cosine + data[at + 1] * sine;
      parts[to + 1] = data[at + 1] * cosine - data[at] * sine;
      angles.push(Math.atan2(parts[to + 1], parts[to]) / (2 * Math.PI));
    }
  }
  return { parts, angles, levels, strongest };
}

/** Sets the phases and amplitudes of subband t to the best trial, and returns its |vᴴw|²/‖w‖². */
function fitSubband(config: NrConfig, { parts, angles }: Wanted, layer: Type2Layer, t: number, room: Matrix): number {
  const { k1, steps, hasAmplitude } = layer;
  const n = k1.length;
  const fineness = 6 * config.phases;
  const roots = rootsOfUnity(fineness).data;
  // For each coefficient: wanted·conj(sent) before the subband amplitude, that amplitude, and the phase code.
  const trial = room.data;
  let best = -1;
  for (let nudge = -NUDGES; nudge <= NUDGES; nudge++) {
    let along = 0;
    let energy = 0;
    for (let i = 0, cell = t * n; i < n; i++, cell++) {
      const p1 = WIDEBAND_LEVELS[k1[i]];
      const code = Math.floor((angles[cell] + nudge / fineness) * steps[i] + 0.5) & (steps[i] - 1);
      const back = ((code * fineness) / steps[i] - nudge) | 0;
      const root = 2 * (back < 0 ? back + fineness : back);
      trial[4 * i] = p1 * (parts[2 * cell] * roots[root] - parts[2 * cell + 1] * roots[root + 1]);
      trial[4 * i + 1] = p1 * (parts[2 * cell] * roots[root + 1] + parts[2 * cell + 1] * roots[root]);
      trial[4 * i + 2] = 1;
      trial[4 * i + 3] = code;
      along += trial[4 * i];
      energy += p1 * p1;
    }
    for (let pass = 0; config.subbandAmplitude && pass < AMPLITUDE_PASSES; pass++) {
      const threshold = (BETWEEN_LEVELS * along) / energy;
      along = 0;
      energy = 0;
      for (let i = 0; i < n; i++) {
        const power = WIDEBAND_LEVELS[k1[i]] ** 2;
        const p2 = hasAmplitude[i] ? 1 - (1 - Math.SQRT1_2) * +(trial[4 * i] <= threshold * power) : 1;
        trial[4 * i + 2] = p2;
        along += p2 * trial[4 * i];
        energy += p2 * p2 * power;
      }
    }
    let across = 0;
    for (let i = 0; i < n; i++) across += trial[4 * i + 2] * trial[4 * i + 1];
    const match = (along * along + across * across) / energy;
    if (match <= best) continue;
    best = match;
    for (let i = 0; i < n; i++) {
      layer.k2[t * n + i] = trial[4 * i + 2] | 0;
      layer.c[t * n + i] = trial[4 * i + 3] | 0;
    }
  }
  return best;
}

function searchLayer(config: NrConfig, wanted: Wanted): Type2Layer {
  const { levels, strongest, angles } = wanted;
  const room = zeros(levels.length, 2);
  const scores: number[] = [];
  const layers = GAINS.map((gain) => {
    const k1 = levels.map((level) => nearestLevel(WIDEBAND_LEVELS, (gain * level) / levels[strongest]));
    k1[strongest] = 7;
    const [k2, c] = [new Array<number>(angles.length).fill(1), new Array<number>(angles.length).fill(0)];
    const layer = { strongest, k1, k2, c, ...detailOf(config, k1, strongest) };
    let score = 0;
    for (let t = 0; t < config.subbands; t++) score += fitSubband(config, wanted, layer, t, room);
    scores.push(score);
    return layer;
  });
  return layers[largest(scores, 1)[0]];
}

export function search(config: NrConfig, vectors: Matrix, rank: number): Type2Indices {
  const basis = chooseBasis(config, vectors);
  const coefficients = project(config, basis, vectors);
  const layers = Array.from({ length: rank }, (_, layer) => searchLayer(config, wantedOf(coefficients, rank, layer)));
  return { rank, ...basis, layers };
}
