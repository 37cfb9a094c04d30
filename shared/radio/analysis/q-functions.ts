// These functions integrate a Rician bell in t = x − a. Their cost and accuracy then do not depend on a,
// whereas the Poisson series of the Marcum function needs some 10⁶ terms at 60 dB.
import { besselRatioComplement, logReducedBessel } from './bessel.js';
import { checkNonNegative, checkPositive, checkWhole } from './checks.js';
import { BELL_REACH, integrateBell } from './quadrature.js';

const HIGHEST_MARCUM_ORDER = 1024;
const HIGHEST_NUTTALL_ORDER = 16;

/** Below this in a and b, the Poisson series is the faster way, and exp(−a²/2) does not underflow. */
const SERIES_LIMIT = 35;

/** log of x^power · exp(−(x² + a²)/2) · I_n(ax)/(ax)ⁿ at x = a + t. */
function logBell(power: number, n: number, a: number, t: number): number {
  return power * Math.log(a + t) - (t * t) / 2 + logReducedBessel(n, a * (a + t));
}

/** About the t at which that bell peaks. */
function peakOf(power: number, a: number): number {
  return Math.sqrt(a * a + power) - a;
}

function bellTail(power: number, n: number, a: number, b: number): number {
  return integrateBell((t) => Math.exp(logBell(power, n, a, t)), b - a, peakOf(power, a));
}

/** Σ_k Poisson(k; a²/2) · Pr(Poisson(b²/2) < order + k), in which every term is positive. */
function poissonSeries(order: number, a: number, b: number): number {
  const signal = (a * a) / 2;
  const threshold = (b * b) / 2;
  let step = Math.exp(-threshold);
  let passing = 0;
  for (let i = 1; i <= order; i++) {
    passing += step;
    step *= threshold / i;
  }
  let sum = 0;
  for (let k = 1, weight = Math.exp(-signal); k <= signal || weight > 1e-17 * sum; k++) {
    sum += weight * passing;
    weight *= signal / k;
    passing += step;
    step *= threshold / (order + k);
  }
  return sum;
}

/**
 * The generalized Marcum function Q_order(a, b): the probability that a noncentral chi-square variable with
 * 2·order degrees of freedom and noncentrality a² exceeds b². Its relative error is below 10⁻¹⁰, in the tail too.
 */
export function marcumQ(order: number, a: number, b: number): number {
  checkWhole('order', order, 1, HIGHEST_MARCUM_ORDER);
  checkNonNegative('a', a);
  checkNonNegative('b', b);
  const power = 2 * order - 1;
  if (b === 0 || b - a < peakOf(power, a) - BELL_REACH) return 1;
  return Math.min(1, Math.max(a, b) < SERIES_LIMIT ? poissonSeries(order, a, b) : bellTail(power, order - 1, a, b));
}

/** The Nuttall function Q_{m,n}(a, b), the integral of xᵐ·exp(−(x² + a²)/2)·I_n(ax) from b on, for whole m and n. */
export function nuttallQ(m: number, n: number, a: number, b: number): number {
  checkWhole('m', m, 0, HIGHEST_NUTTALL_ORDER);
  checkWhole('n', n, 0, HIGHEST_NUTTALL_ORDER);
  checkNonNegative('a', a);
  checkNonNegative('b', b);
  return a ** n * bellTail(m + n, n, a, b);
}

/**
 * The mean noise energy in a coefficient that was selected: E[|n|² given |g + n|² ≥ T] for n ~ CN(0, σ²), with
 * `energy` = |g|², `threshold` = T and `noiseVariance` = σ². With a = √(2|g|²/σ²) and b = √(2T/σ²) it is
 *
 *     σ²/2 · (Q_{3,0}(a, b) − 2a·Q_{2,1}(a, b) + a²·Q_{1,0}(a, b)) / Q_{1,0}(a, b).
 *
 * The paper prints σ² for σ²/2. The three terms cancel at high SNR, so they are joined under one integral.
 */
export function conditionalNoiseEnergy(energy: number, threshold: number, noiseVariance: number): number {
  checkNonNegative('energy', energy);
  checkNonNegative('threshold', threshold);
  checkPositive('noiseVariance', noiseVariance);
  const a = Math.sqrt((2 * energy) / noiseVariance);
  const from = Math.sqrt((2 * threshold) / noiseVariance) - a;
  const peak = peakOf(1, a);
  // Taken relative to its largest value, so that the ratio survives where Q_{1,0} underflows.
  const top = logBell(1, 0, a, Math.max(from, peak));
  const density = (t: number): number => Math.exp(logBell(1, 0, a, t) - top);
  const noise = (t: number): number => t * t + 2 * a * (a + t) * besselRatioComplement(a * (a + t));
  const moment = integrateBell((t) => density(t) * noise(t), from, peak);
  return ((noiseVariance / 2) * moment) / integrateBell(density, from, peak);
}
