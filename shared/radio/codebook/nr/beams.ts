// The oversampled DFT beams, and the L of them on which both Type II codebooks build (TS 38.214, 5.2.2.2.3).
import { rootsOfUnity } from '../../../numeric/linalg/fourier.js';
import { type Matrix, multiply, multiplyConjugate, outerSum, transpose, zeros } from '../../../numeric/linalg/index.js';
import { beamCount, type NrConfig, O1, rowOversampling } from './config.js';
import type { Picture } from './family.js';
import { type FieldReader, type FieldWriter, width } from './fields.js';
import { ascending, binomial, largest, subsetIndex, subsetMembers } from './subsets.js';
import { reshaped, unitRows } from './vectors.js';

/** All layers and both polarizations share it. */
export interface Basis {
  q1: number;
  q2: number;
  /** Ascending. Beam n lies in column n mod N1 and row ⌊n/N1⌋ of the rotated grid. */
  beams: number[];
}

/** A slight preference for the rotation that gathers its power in fewer beams. */
const TILT = 0.01;

/** Row `row` of `out` becomes exp(2πj·(m1·a/(O1·N1) + m2·b/(O2·N2)))/√(N1·N2), for column a and row b of the panel. */
export function setBeam(config: NrConfig, out: Matrix, row: number, m1: number, m2: number): void {
  const { columns, rows } = config;
  const [across, down] = [O1 * columns, rowOversampling(config) * rows];
  const turn = across * down;
  const roots = rootsOfUnity(turn).data;
  const gain = 1 / Math.sqrt(columns * rows);
  for (let a = 0, at = 2 * row * out.cols; a < columns; a++) {
    for (let b = 0; b < rows; b++, at += 2) {
      const root = 2 * ((m1 * a * down + m2 * b * across) % turn);
      out.data[at] = gain * roots[root];
      out.data[at + 1] = -gain * roots[root + 1];
    }
  }
}

export function placesOf(config: NrConfig, { q1, q2, beams }: Basis): Picture['beams'] {
  return beams.map((beam) => ({
    beam,
    column: O1 * (beam % config.columns) + q1,
    row: rowOversampling(config) * Math.floor(beam / config.columns) + q2,
  }));
}

/** L × N1·N2, with orthonormal rows. */
function beamsOf(config: NrConfig, basis: Basis): Matrix {
  const beams = zeros(basis.beams.length, config.columns * config.rows);
  for (const [i, { column, row }] of placesOf(config, basis).entries()) setBeam(config, beams, i, column, row);
  return beams;
}

/** Σ x[p]·conj(x[q]) over the pairs of ports that lie a ≥ 0 columns and b rows apart, as [a][b + N2 − 1]. */
function correlations({ columns, rows }: NrConfig, vectors: Matrix): Float64Array {
  const n = columns * rows;
  const covariance = outerSum(reshaped(vectors, n)).data;
  const lags = zeros(columns, 2 * rows - 1).data;
  for (let p = 0; p < n; p++) {
    const a = Math.floor(p / rows);
    for (let c = 0, q = 0; c <= a; c++) {
      for (let d = 0; d < rows; d++, q++) {
        const at = 2 * ((a - c) * (2 * rows - 1) + p - a * rows - d + rows - 1);
        lags[at] += covariance[2 * (p * n + q)];
        lags[at + 1] += covariance[2 * (p * n + q) + 1];
      }
    }
  }
  return lags;
}

/** The power of all vectors on every oversampled beam, as [m2][m1]: the 2-D DFT of the ports' correlations. */
function beamPowers(config: NrConfig, vectors: Matrix): Float64Array {
  const { columns, rows } = config;
  const across = O1 * columns;
  const down = rowOversampling(config) * rows;
  const acrossRoots = rootsOfUnity(across).data;
  const downRoots = rootsOfUnity(down).data;
  const lags = correlations(config, vectors);
  const powers = zeros(down, across / 2).data;
  for (let m2 = 0; m2 < down; m2++) {
    for (let a = 0, at = 0; a < columns; a++) {
      let re = 0;
      let im = 0;
      for (let b = 1 - rows; b < rows; b++, at += 2) {
        const root = 2 * ((m2 * (b + down)) % down);
        re += lags[at] * downRoots[root] - lags[at + 1] * downRoots[root + 1];
        im += lags[at] * downRoots[root + 1] + lags[at + 1] * downRoots[root];
      }
      // The lag −a adds the conjugate.
      const both = a > 0 ? 2 : 1;
      for (let m1 = 0, root = 0; m1 < across; m1++) {
        powers[m2 * across + m1] += both * (re * acrossRoots[2 * root] - im * acrossRoots[2 * root + 1]);
        root += root + a < across ? a : a - across;
      }
    }
  }
  return powers;
}

/** The rotation and the L beams that hold most power. */
export function chooseBasis(config: NrConfig, vectors: Matrix): Basis {
  const { columns, rows } = config;
  const [count, o2] = [beamCount(config), rowOversampling(config)];
  const powers = beamPowers(config, vectors);
  const rotated = zeros(1, columns * rows).data.subarray(0, columns * rows);
  let best: Basis = { q1: 0, q2: 0, beams: [] };
  let bestScore = -Infinity;
  for (let q1 = 0; q1 < O1; q1++) {
    for (let q2 = 0; q2 < o2; q2++) {
      for (let b = 0, n = 0; b < rows; b++) {
        for (let a = 0; a < columns; a++) rotated[n++] = powers[O1 * ((o2 * b + q2) * columns + a) + q1];
      }
      const beams = largest(rotated, count);
      let score = 0;
      for (let i = 0; i < count; i++) score += rotated[beams[i]] * (1 + TILT * (count - 1 - i));
      if (score <= bestScore) continue;
      best = { q1, q2, beams };
      bestScore = score;
    }
  }
  ascending(best.beams);
  return best;
}

/** Each vector's 2L coefficients. Coefficient i belongs to beam i mod L on polarization ⌊i/L⌋. */
export function project(config: NrConfig, basis: Basis, vectors: Matrix): Matrix {
  const beams = beamsOf(config, basis);
  return reshaped(multiplyConjugate(reshaped(vectors, beams.cols), transpose(beams)), 2 * beams.rows);
}

/** The unit vector of each row of 2L coefficients. */
export function combine(config: NrConfig, basis: Basis, coefficients: Matrix): Matrix {
  const beams = beamsOf(config, basis);
  return reshaped(multiply(reshaped(unitRows(coefficients, 1), beams.rows), beams), 2 * beams.cols);
}

export function coefficientPlace({ beams }: Basis, i: number): { polarization: number; beam: number } {
  return { polarization: i < beams.length ? 0 : 1, beam: beams[i % beams.length] };
}

export function writeBasis(config: NrConfig, { q1, q2, beams }: Basis, out: FieldWriter): void {
  const n = config.columns * config.rows;
  out.write(q1, width(O1));
  out.label?.({ name: 'q1', meaning: `beams shifted by ${q1}/4 of a column` });
  out.write(q2, width(rowOversampling(config)));
  out.label?.({ name: 'q2', meaning: `beams shifted by ${q2}/4 of a row` });
  out.write(subsetIndex(beams, n), width(binomial(n, beams.length)));
  out.label?.({ name: 'i1,2', meaning: `beams ${beams.join(' ')}` });
}

export function readBasis(config: NrConfig, bits: FieldReader): Basis {
  const [n, count] = [config.columns * config.rows, beamCount(config)];
  const q1 = bits.read('q1', O1);
  const q2 = bits.read('q2', rowOversampling(config));
  return { q1, q2, beams: subsetMembers(bits.read('i1,2', binomial(n, count)), n, count) };
}
