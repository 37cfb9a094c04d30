import { checkNonNegative, checkPositive, checkWhole } from './checks.js';
import { marcumQ } from './q-functions.js';
import { BELL_REACH } from './quadrature.js';

const COUNT_TOLERANCE = 1e-9;

export interface SelectionProblem {
  /** The true energy of each beam. */
  energies: ArrayLike<number>;
  /** L, the number of beams to select. */
  beams: number;
  /** The complex coefficients behind each energy: the UE's antennas for CSI, and 1 for ECSI. */
  order: number;
  /** σ², the variance of the estimation noise in each coefficient. */
  noiseVariance: number;
}

export interface BeamSelection {
  /** T*, in the unit of the energies. */
  threshold: number;
  /** The probability that each beam's estimated energy reaches the threshold. They sum to L. */
  probabilities: number[];
}

/**
 * Stands in for "the L strongest of the noisy beams" with a fixed threshold T* that L beams pass on average, found
 * by bisection. Beam m passes with probability Q_order(√(2·energy_m/σ²), √(2T/σ²)); the paper omits both factors 2.
 */
export function beamSelection({ energies, beams, order, noiseVariance }: SelectionProblem): BeamSelection {
  checkWhole('beams', beams, 1, energies.length);
  checkPositive('noiseVariance', noiseVariance);
  const amplitudes = Array.from(energies, (energy) => {
    checkNonNegative('A beam energy', energy);
    return Math.sqrt((2 * energy) / noiseVariance);
  });
  const b = beams === amplitudes.length ? 0 : bisect(amplitudes, beams, order);
  return { threshold: (b * b * noiseVariance) / 2, probabilities: amplitudes.map((a) => marcumQ(order, a, b)) };
}

function bisect(amplitudes: number[], beams: number, order: number): number {
  const noisy = (a: number): number => Math.sqrt(a * a + 2 * order);
  const strongestFirst = amplitudes.toSorted((first, second) => second - first);
  // At high SNR any threshold between beams L and L + 1 passes L. This bracket finds the middle, which is the limit.
  let low = Math.max(0, noisy(strongestFirst[beams]) - BELL_REACH);
  let high = noisy(strongestFirst[beams - 1]) + BELL_REACH;
  for (;;) {
    const b = (low + high) / 2;
    let excess = -beams;
    for (const a of strongestFirst) {
      if (noisy(a) + BELL_REACH < b) break;
      excess += marcumQ(order, a, b);
    }
    if (Math.abs(excess) <= COUNT_TOLERANCE || b === low || b === high) return b;
    if (excess > 0) low = b;
    else high = b;
  }
}
