// Rel-16 enhanced Type II (TS 38.214, 5.2.2.2.5): a few coefficients over 2L beams and M delay taps.
import { rootsOfUnity } from '../../../../numeric/linalg/fourier.js';
import { type Matrix, zeros } from '../../../../numeric/linalg/index.js';
import type { PmiCoefficient } from '../../codebook.js';
import { type Basis, coefficientPlace, combine, placesOf } from '../beams.js';
import { MAX_SUBBANDS, type NrConfig } from '../config.js';
import type { Picture } from '../family.js';
import { ascending } from '../subsets.js';

/** In `k2`, for a coefficient whose bit in the bitmap is 0. */
export const ABSENT = -1;

/** A layer's cells are numbered f·2L + i, for its f-th tap and coefficient i. */
export interface EType2Layer {
  /** Ascending from 0. */
  taps: number[];
  /** It lies on tap 0, with amplitude 1 and phase 0. */
  strongest: number;
  /** The amplitude of the polarization without the strongest coefficient. */
  k1: number;
  /** Each cell's amplitude. */
  k2: number[];
  /** Each cell's phase. */
  c: number[];
}

export interface EType2Indices extends Basis {
  rank: number;
  /** Places the window from which the layers take their taps. */
  i15: number;
  layers: EType2Layer[];
}

/** Table 5.2.2.2.5-2. Code 0 is reserved. */
export const POLARIZATION_LEVELS = Array.from({ length: 16 }, (_, k1) => 2 ** ((k1 - 15) / 4));
/** Table 5.2.2.2.5-3. */
export const AMPLITUDE_LEVELS = Array.from({ length: 8 }, (_, k2) => 2 ** ((k2 - 7) / 2));
export const PHASE_STEPS = 16;

/** How many values i15 takes. */
export function windowCount({ subbands }: NrConfig, taps: number): number {
  return subbands > MAX_SUBBANDS ? 2 * taps : 1;
}

/** The taps besides 0 that a layer with `taps` of them may choose from, ascending. */
export function tapPool({ subbands }: NrConfig, taps: number, i15: number): number[] {
  const windowed = subbands > MAX_SUBBANDS;
  const first = i15 > 0 ? subbands + i15 - 2 * taps : 0;
  const pool: number[] = [];
  for (let k = 0; k < (windowed ? 2 * taps : subbands); k++)
    if ((first + k) % subbands) pool.push((first + k) % subbands);
  return windowed ? ascending(pool) : pool;
}

export function amplitudeOf({ strongest, k1, k2 }: EType2Layer, cell: number, beams: number): number {
  const own = cell % (2 * beams) < beams === strongest < beams;
  return (own ? 1 : POLARIZATION_LEVELS[k1]) * AMPLITUDE_LEVELS[k2[cell]];
}

/** In subband t, coefficient i is Σf amplitude·exp(2πj·(c/16 + t·taps[f]/N3)). */
export function precoders(config: NrConfig, indices: EType2Indices): Matrix {
  const { subbands } = config;
  const { rank, beams, layers } = indices;
  const n = 2 * beams.length;
  const phases = rootsOfUnity(PHASE_STEPS).data;
  const delays = rootsOfUnity(subbands).data;
  const coefficients = zeros(subbands * rank, n);
  const x = coefficients.data;
  layers.forEach((layer, l) => {
    const { taps, k2, c } = layer;
    for (let cell = 0; cell < k2.length; cell++) {
      if (k2[cell] === ABSENT) continue;
      const amplitude = amplitudeOf(layer, cell, beams.length);
      const re = amplitude * phases[2 * c[cell]];
      const im = -amplitude * phases[2 * c[cell] + 1];
      const tap = taps[Math.floor(cell / n)];
      for (let at = 2 * (l * n + (cell % n)), root = 0; at < x.length; at += 2 * rank * n) {
        x[at] += re * delays[2 * root] + im * delays[2 * root + 1];
        x[at + 1] += im * delays[2 * root] - re * delays[2 * root + 1];
        root += root + tap < subbands ? tap : tap - subbands;
      }
    }
  });
  return combine(config, indices, coefficients);
}

export function picture(config: NrConfig, indices: EType2Indices): Picture {
  const beams = indices.beams.length;
  const values: PmiCoefficient[] = [];
  for (const [l, layer] of indices.layers.entries()) {
    for (const [cell, k2] of layer.k2.entries()) {
      if (k2 === ABSENT) continue;
      values.push({
        layer: l,
        ...coefficientPlace(indices, cell % (2 * beams)),
        at: layer.taps[Math.floor(cell / (2 * beams))],
        amplitude: amplitudeOf(layer, cell, beams),
        phaseDeg: (360 * layer.c[cell]) / PHASE_STEPS,
      });
    }
  }
  return { beams: placesOf(config, indices), coefficients: { over: 'delays', size: config.subbands, values } };
}
