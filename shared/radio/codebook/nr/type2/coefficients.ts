// Rel-15 Type II (TS 38.214, 5.2.2.2.3): each subband has its own phases on 2L coefficients.
import { rootsOfUnity } from '../../../../numeric/linalg/fourier.js';
import { type Matrix, zeros } from '../../../../numeric/linalg/index.js';
import type { PmiCoefficient } from '../../codebook.js';
import { type Basis, coefficientPlace, combine, placesOf } from '../beams.js';
import type { NrConfig } from '../config.js';
import type { Picture } from '../family.js';
import { largest } from '../subsets.js';

/** What a layer's subbands carry. It follows from the strongest coefficient and the wideband amplitudes. */
export interface Detail {
  /** The steps of each coefficient's phase, or 1 where none is sent. */
  steps: number[];
  hasAmplitude: boolean[];
}

export interface Type2Layer extends Detail {
  strongest: number;
  /** The wideband amplitude of each coefficient. */
  k1: number[];
  /** Subband amplitudes, at t·2L + i. They are 1 where none is sent. */
  k2: number[];
  /** Phases, likewise. They are 0 where none is sent. */
  c: number[];
}

export interface Type2Indices extends Basis {
  rank: number;
  layers: Type2Layer[];
}

/** Table 5.2.2.2.3-2. */
export const WIDEBAND_LEVELS = Array.from({ length: 8 }, (_, k1) => (k1 === 0 ? 0 : 2 ** ((k1 - 7) / 2)));
/** Table 5.2.2.2.3-3. */
export const SUBBAND_LEVELS = [Math.SQRT1_2, 1];

/** With subband amplitudes, only the strongest few others have one, and the rest have QPSK phases (Table 5.2.2.2.3-4). */
export function detailOf({ beams, phases, subbandAmplitude }: NrConfig, k1: number[], strongest: number): Detail {
  const others = k1.map((level, i) => (i === strongest ? 0 : level));
  const fine = subbandAmplitude ? largest(others, beams === 4 ? 5 : 3) : [];
  const hasAmplitude = others.map((level, i) => level > 0 && fine.includes(i));
  const steps = others.map((level, i) => (level === 0 ? 1 : subbandAmplitude && !hasAmplitude[i] ? 4 : phases));
  return { steps, hasAmplitude };
}

export function precoders(config: NrConfig, indices: Type2Indices): Matrix {
  const n = 2 * config.beams;
  const roots = rootsOfUnity(8).data;
  const x = zeros(config.subbands * indices.rank, n);
  for (let t = 0, at = 0; t < config.subbands; t++) {
    for (const { k1, k2, c, steps } of indices.layers) {
      for (let i = 0; i < n; i++, at += 2) {
        const amplitude = WIDEBAND_LEVELS[k1[i]] * SUBBAND_LEVELS[k2[t * n + i]];
        const root = (16 * c[t * n + i]) / steps[i];
        x.data[at] = amplitude * roots[root];
        x.data[at + 1] = -amplitude * roots[root + 1];
      }
    }
  }
  return combine(config, indices, x);
}

export function picture(config: NrConfig, indices: Type2Indices): Picture {
  const n = 2 * config.beams;
  const values = indices.layers.flatMap(({ k1, k2, c, steps }, layer) =>
    c.map(
      (phase, cell): PmiCoefficient => ({
        layer,
        ...coefficientPlace(indices, cell % n),
        at: Math.floor(cell / n),
        amplitude: WIDEBAND_LEVELS[k1[cell % n]] * SUBBAND_LEVELS[k2[cell]],
        phaseDeg: (360 * phase) / steps[cell % n],
      }),
    ),
  );
  return {
    beams: placesOf(config, indices),
    coefficients: { over: 'subbands', size: config.subbands, values: values.filter(({ amplitude }) => amplitude > 0) },
  };
}
