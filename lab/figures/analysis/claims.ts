import { cellsOf } from '../figure.js';
import { formatInterval, formatNumber } from '../output/format.js';
import type { Claim, Estimate, ExperimentResult, Table, Verdict } from '../types.js';
import { estimate, type Statistic } from './bootstrap.js';

/** A bootstrap interval from fewer drops is too narrow to judge by. */
const FEWEST_DROPS_TO_JUDGE = 30;

/** How far from x a value may lie, as a share of x, and still be "about x". */
const ABOUT_SHARE = 0.2;

/** Our reading of the paper's words, for every page that gives verdicts. */
export const VERDICT_RULE =
  `We read "about x" as within ${100 * ABOUT_SHARE} % of x, and "up to x" as: the best case is about x. ` +
  'A claim is consistent when its whole 95 % interval fits that reading, and differs when none of it does. ' +
  `Otherwise it is undecided, as it always is below ${FEWEST_DROPS_TO_JUDGE} drops. ` +
  "The gap is our value minus the paper's.";

/** The values that agree with a claim, and the number that the paper states, if any. */
export interface Expectation {
  above?: number;
  below?: number;
  stated?: number;
}

export interface ClaimTest extends Pick<Claim, 'quantity' | 'paper' | 'unit'> {
  statistic: Statistic;
  expected: Expectation;
}

export function about(stated: number): Expectation {
  const margin = ABOUT_SHARE * Math.abs(stated);
  return { above: stated - margin, below: stated + margin, stated };
}

/** Widening an interval can only take a verdict to `undecided`. */
export function verdictOf({ interval }: Estimate, { above = -Infinity, below = Infinity }: Expectation): Verdict {
  if (!interval || interval.some(Number.isNaN)) return 'undecided';
  const [low, high] = interval;
  if (above < low && high < below) return 'consistent';
  return high < above || below < low ? 'differs' : 'undecided';
}

export function judge(tests: ClaimTest[], drops: number): Claim[] {
  return tests.map(({ statistic, expected, ...claim }) => {
    const measured = estimate(statistic, drops);
    const verdict = drops < FEWEST_DROPS_TO_JUDGE ? 'undecided' : verdictOf(measured, expected);
    const { stated } = expected;
    return { ...claim, measured, verdict, ...(stated !== undefined && { stated, gap: measured.value - stated }) };
  });
}

/** `gap` is empty where the paper states no number. */
export function formatMeasured({ measured, unit, gap }: Claim): { value: string; interval: string; gap: string } {
  const decimals = unit === 'dB' ? 2 : 1;
  const gapUnit = unit === '%' ? 'points' : unit;
  return {
    value: `${formatNumber(measured.value, decimals)} ${unit}`,
    interval: formatInterval(measured, decimals),
    gap: gap === undefined ? '' : `${gap > 0 ? '+' : ''}${formatNumber(gap, decimals)} ${gapUnit}`,
  };
}

export function countVerdicts(claims: readonly Claim[]): string {
  const count = (verdict: Verdict): number => claims.filter((claim) => claim.verdict === verdict).length;
  const counts = `${count('consistent')} consistent, ${count('differs')} different, ${count('undecided')} undecided`;
  return `Checks of the paper's claims: ${counts}.`;
}

/** All claims in full precision, for a CSV file. */
export function claimsData(experiments: readonly ExperimentResult[]): Table {
  return {
    header: ['figure', 'quantity', 'paper', 'measured', 'low95', 'high95', 'unit', 'verdict', 'drops', 'stated', 'gap'],
    rows: experiments.flatMap(({ name, claims, drops }) =>
      claims.map(({ quantity, paper, measured, unit, verdict, stated = null, gap = null }) => {
        return [name, quantity, paper, ...cellsOf(measured), unit, verdict, drops, stated, gap];
      }),
    ),
  };
}
