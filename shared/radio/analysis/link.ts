import { InputError } from '../../errors.js';
import {
  innerProducts,
  type Matrix,
  multiply,
  normSquared,
  principalRows,
  rowBlock,
  scale,
  stackRows,
  transpose,
} from '../../numeric/linalg/index.js';
import { checkPositive, checkWhole } from './checks.js';

/** Singular values this far below the whole, in energy, are rounding errors and have no direction. */
const NEGLIGIBLE_ENERGY = 1e-24;

/** One link and one stream, with the channel and the combiner held fixed. Only the estimation noise is random. */
export interface AnalysisLink {
  /** G = H·B, the true channel in the beam domain: N × M. */
  channel: Matrix;
  /** c, as one row of N. It need not have unit length. */
  combiner: Matrix;
  /** L, the beams in a report. */
  beams: number;
  /** R, the rank of a conventional report. ECSI ignores it. */
  rank: number;
  /** The variance of the noise in each entry of the UE's estimate of G. */
  noiseVariance: number;
}

export function checkLink({ channel, combiner, beams, noiseVariance }: AnalysisLink): void {
  if (combiner.rows !== 1 || combiner.cols !== channel.rows) {
    throw new InputError(
      `The combiner is ${combiner.rows} × ${combiner.cols}, but a channel of ${channel.rows} × ${channel.cols} ` +
        `needs one of 1 × ${channel.rows}.`,
    );
  }
  if (!Number.isFinite(normSquared(channel))) throw new InputError('The channel holds a value that is not finite.');
  checkPositive("The combiner's squared length", normSquared(combiner));
  checkWhole('beams', beams, 1, channel.cols);
  checkPositive('noiseVariance', noiseVariance);
}

export function checkRank({ channel, beams, rank }: AnalysisLink): void {
  checkWhole('rank', rank, 1, Math.min(channel.rows, beams));
}

/** The squared length of each column. */
export function beamEnergies({ rows, cols, data }: Matrix): Float64Array {
  const energies = new Float64Array(cols);
  for (let at = 0; at < rows * cols; at++) energies[at % cols] += data[2 * at] ** 2 + data[2 * at + 1] ** 2;
  return energies;
}

/** The left singular vectors u_r of the `rank` largest singular values, one a row. A matrix of lower rank gives fewer. */
export function retainedSpan(matrix: Matrix, rank: number): Matrix {
  const scaled = principalRows(transpose(matrix), rank);
  const least = NEGLIGIBLE_ENERGY * normSquared(matrix);
  const rows = Array.from({ length: rank }, (_, r) => rowBlock(scaled, r, 1)).filter((row) => normSquared(row) > least);
  return stackRows(rows.map(toUnitLength), matrix.rows);
}

export function toUnitLength(matrix: Matrix): Matrix {
  return scale(matrix, 1 / Math.sqrt(normSquared(matrix)));
}

/** Σ u (uᴴc) over the orthonormal rows u of `span`. */
export function project(combiner: Matrix, span: Matrix): Matrix {
  return span.rows === 0 ? scale(combiner, 0) : multiply(transpose(innerProducts(span, combiner)), span);
}
