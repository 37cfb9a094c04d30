// The correlation of the large-scale parameters, over distance and with each other (TR 38.901, 7.5 step 4).
import type { Position } from '../types.js';
import type { StateTable } from './tables.js';

export const PARAMETER_COUNT = 7;

/** Keeps the factorization going where two UEs stand on one spot. */
const DIAGONAL = 1 + 1e-9;

/** The rows of the lower Cholesky factor of a correlation matrix, given by its entries below the diagonal. */
function choleskyRows(size: number, entry: (row: number, col: number) => number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < size; i++) {
    const row: number[] = [];
    rows.push(row);
    for (let j = 0; j <= i; j++) {
      const other = rows[j];
      let rest = j < i ? entry(i, j) : DIAGONAL;
      for (let k = 0; k < j; k++) rest -= row[k] * other[k];
      row.push(j < i ? rest / other[j] : Math.sqrt(rest));
    }
  }
  return rows;
}

function multiply(rows: readonly number[][], vector: readonly number[]): number[] {
  return rows.map((row) => row.reduce((sum, weight, j) => sum + weight * vector[j], 0));
}

/**
 * Turns independent unit normals, seven for each link of one site, state and floor, into correlated ones. Two links
 * whose UEs are Δ apart correlate by exp(−Δ/d), with each parameter's own d.
 */
export function correlate(table: StateTable, positions: readonly Position[], normals: readonly number[][]): number[][] {
  const apartM = positions.map(([x, y], i) =>
    positions.slice(0, i).map(([u, v]) => Math.sqrt((x - u) ** 2 + (y - v) ** 2)),
  );
  const overDistance = table.correlationDistancesM.map((reachM, parameter) =>
    multiply(
      choleskyRows(positions.length, (i, j) => Math.exp(-apartM[i][j] / reachM)),
      normals.map((link) => link[parameter]),
    ),
  );
  const mixing = choleskyRows(PARAMETER_COUNT, (i, j) => table.correlations[i - 1][j]);
  return positions.map((_, link) =>
    multiply(
      mixing,
      overDistance.map((values) => values[link]),
    ),
  );
}
