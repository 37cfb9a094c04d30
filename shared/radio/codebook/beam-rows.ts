import { type Matrix, multiplyConjugate, principalRows, zeros } from '../../numeric/linalg/index.js';
import { kernels } from '../../numeric/linalg/kernels.js';
import { begin, copyOut, place, reals, reserve } from '../../numeric/linalg/workspace.js';

/** The content of a report: L beams in ascending order, and rows of L coefficients on them. */
export interface BeamRows {
  beams: readonly number[];
  rows: Matrix;
}

/** f_s = Gᴴc_s, one a row (S × M), from a channel G (N × M) and combiners c_s (S × N), on each subband. */
export function effectiveChannels(channel: Matrix, combiners: Matrix, subbands = 1): Matrix {
  return multiplyConjugate(combiners, channel, subbands);
}

/** Keeps the `count` beams with the most energy over all rows. The lower index wins a tie. */
export function strongestBeams(full: Matrix, count: number): BeamRows {
  if (count > full.cols) throw new RangeError(`Cannot choose ${count} of ${full.cols} beams.`);
  begin();
  const out = reserve(full.rows * count);
  const indices = reserve(full.cols);
  kernels.strongestColumns(out, indices, place(full), full.rows, full.cols, count, reserve(full.cols));
  const memory = reals();
  const beams = new Array<number>(count);
  for (let i = 0; i < count; i++) beams[i] = memory[(indices >> 3) + i] | 0;
  return { beams, rows: copyOut(out, full.rows, count) };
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

/** A later coefficient must beat the peak by more than rounding, so that the first of equals is turned. */
const ABOVE_TIE = 1 + 1e-12;

function turnPeaksReal({ cols, data }: Matrix): void {
  for (let first = 0; first < data.length; first += 2 * cols) {
    let peak = first;
    let peakPower = 0;
    for (let at = first; at < first + 2 * cols; at += 2) {
      const power = data[at] * data[at] + data[at + 1] * data[at + 1];
      if (power > peakPower * ABOVE_TIE) {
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
 * columns, each turned so that its largest coefficient has phase 0. Rows beyond the rank are zero. Subbands,
 * stacked by rows, share their beams and have an SVD each.
 */
export function csiRows(estimate: Matrix, format: { beams: number; rows: number }, subbands = 1): BeamRows {
  const selected = strongestBeams(estimate, format.beams);
  const rows = principalRows(selected.rows, format.rows, subbands);
  turnPeaksReal(rows);
  return { beams: selected.beams, rows };
}
