import { cellsOf } from '../figure.js';
import { formatInterval, formatNumber } from '../output/format.js';
import type { Claim, Estimate, ExperimentResult, Table, Verdict } from '../types.js';
import { estimate, type Statistic } from './bootstrap.js';

/** A bootstrap interval from fewer drops is too narrow to judge by. */
export const FEWEST_DROPS_TO_JUDGE = 30;

export type Expectation = { equals: number } | { above: number } | { below: number };

export interface ClaimTest extends Pick<Claim, 'quantity' | 'paper' | 'unit'> {
  statistic: Statistic;
  expected: Expectation;
}

export function verdictOf({ interval }: Estimate, expected: Expectation): Verdict {
  if (!interval || interval.some(Number.isNaN)) return 'undecided';
  const [low, high] = interval;
  if ('equals' in expected) return low <= expected.equals && expected.equals <= high ? 'consistent' : 'differs';
  const bound = 'above' in expected ? expected.above : expected.below;
  if (low <= bound && bound <= high) return 'undecided';
  const liesAbove = low > bound;
  return liesAbove === 'above' in expected ? 'consistent' : 'differs';
}

export function judge(tests: ClaimTest[], drops: number): Claim[] {
  return tests.map(({ statistic, expected, ...claim }) => {
    const measured = estimate(statistic, drops);
    return { ...claim, measured, verdict: drops < FEWEST_DROPS_TO_JUDGE ? 'undecided' : verdictOf(measured, expected) };
  });
}

export function formatMeasured({ measured, unit }: Claim): { value: string; interval: string } {
  const decimals = unit === 'dB' ? 2 : 1;
  return { value: `${formatNumber(measured.value, decimals)} ${unit}`, interval: formatInterval(measured, decimals) };
}

export function countVerdicts(claims: readonly Claim[]): string {
  const count = (verdict: Verdict): number => claims.filter((claim) => claim.verdict === verdict).length;
  const counts = `${count('consistent')} consistent, ${count('differs')} different, ${count('undecided')} undecided`;
  return `Checks of the paper's claims: ${counts}.`;
}

/** All claims in full precision, for a CSV file. */
export function claimsData(experiments: readonly ExperimentResult[]): Table {
  return {
    header: ['figure', 'quantity', 'paper', 'measured', 'low95', 'high95', 'unit', 'verdict', 'drops'],
    rows: experiments.flatMap(({ name, claims, drops }) =>
      claims.map(({ quantity, paper, measured, unit, verdict }) => {
        return [name, quantity, paper, ...cellsOf(measured), unit, verdict, drops];
      }),
    ),
  };
}
