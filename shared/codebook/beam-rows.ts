import { type Matrix, multiplyConjugate, principalRows, zeros } from '../linalg/index.js';
import type { ReportFormat } from './format.js';

/** The content of a report: L beams in ascending order, and rows of L coefficients on them. */
export interface BeamRows {
  beams: readonly number[];
  rows: Matrix;
}

/** f_s = Gᴴc_s, one a row (S × M), from a channel G (N × M) and combiners c_s (S × N). */
export function effectiveChannels(channel: Matrix, combiners: Matrix): Matrix {
  return multiplyConjugate(combiners, channel);
}

function strongestColumns({ rows, cols, data }: Matrix, count: number): number[] {
  const energies = zeros(1, cols).data;
  for (let row = 0; row < rows; row++) {
    for (let beam = 0, at = 2 * row * cols; beam < cols; beam++, at += 2) {
      energies[beam] += data[at] * data[at] + data[at + 1] * data[at + 1];
    }
  }
  const beams: number[] = [];
  for (let beam = 0; beam < cols && beams.length < count; beam++) {
    let stronger = 0;
    for (let other = 0; other < beam; other++) stronger += +(energies[other] >= energies[beam]);
    for (let other = beam + 1; other < cols; other++) stronger += +(energies[other] > energies[beam]);
    if (stronger < count) beams.push(beam);
  }
  return beams;
}

/** Keeps the `count` beams with the most energy over all rows. The lower index wins a tie. */
export function strongestBeams(full: Matrix, count: number): BeamRows {
  if (count > full.cols) throw new RangeError(`Cannot choose ${count} of ${full.cols} beams.`);
  const beams = strongestColumns(full, count);
  const rows = zeros(full.rows, count);
  const source = full.data;
  const out = rows.data;
  for (let row = 0, at = 0; row < full.rows; row++) {
    for (let i = 0; i < count; i++, at += 2) {
      const from = 2 * (row * full.cols + beams[i]);
      out[at] = source[from];
      out[at + 1] = source[from + 1];
    }
  }
  return { beams, rows };
}

/** The rows over all M beams, with zeros on those not reported. */
export function expandBeams({ beams, rows }: BeamRows, antennas: number): Matrix {
  const full = zeros(rows.rows, antennas);
  const source = rows.data;
  const out = full.data;
  for (let row = 0, at = 0; row < rows.rows; row++) {
    for (let i = 0; i < beams.length; i++, at += 2) {
      const to = 2 * (row * antennas + beams[i]);
      out[to] = source[at];
      out[to + 1] = source[at + 1];
    }
  }
  return full;
}

function turnPeaksReal({ cols, data }: Matrix): void {
  for (let first = 0; first < data.length; first += 2 * cols) {
    let peak = first;
    let peakPower = 0;
    for (let at = first; at < first + 2 * cols; at += 2) {
      const power = data[at] * data[at] + data[at + 1] * data[at + 1];
      if (power > peakPower) {
        peak = at;
        peakPower = power;
      }
    }
    if (peakPower === 0) continue;
    const cosine = data[peak] / Math.sqrt(peakPower);
    const sine = data[peak + 1] / Math.sqrt(peakPower);
    for (let at = first; at < first + 2 * cols; at += 2) {
      const real = data[at];
      data[at] = real * cosine + data[at + 1] * sine;
      data[at + 1] = data[at + 1] * cosine - real * sine;
    }
  }
}

/**
 * Conventional CSI from an estimate Ĝ (N × M): its L strongest beams, and the first R rows of ΛVᴴ from the SVD of those
 * columns, each turned so that its largest coefficient has phase 0. Rows beyond the rank are zero.
 */
export function csiRows(estimate: Matrix, format: Pick<ReportFormat, 'beams' | 'rows'>): BeamRows {
  const selected = strongestBeams(estimate, format.beams);
  const rows = principalRows(selected.rows, format.rows);
  turnPeaksReal(rows);
  return { beams: selected.beams, rows };
}
