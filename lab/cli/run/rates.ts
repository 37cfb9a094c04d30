// A round's rates by cell and by UE.
import { ueRates } from '../../../shared/files/result/text.js';
import type { RoundResult, RunResult } from '../../../shared/files/result/types.js';
import { percentile } from '../../../shared/numeric/percentile.js';

export interface Cell {
  bs: number;
  ues: number;
  /** Of the UEs that the BS serves, in bit/s/Hz. */
  rate: number;
  weakestUeRate?: number;
  powerW?: number;
}

export function cellsOf({ scenario, serving }: RunResult, round: RoundResult): Cell[] {
  const cells = Array.from({ length: scenario.bs.count }, (_, bs): Cell => {
    return { bs, ues: 0, rate: 0, powerW: round.bsPowerW?.[bs] };
  });
  for (const [ue, rate] of ueRates(round).entries()) {
    const cell = cells[serving[ue]];
    cell.ues++;
    cell.rate += rate;
    cell.weakestUeRate = Math.min(cell.weakestUeRate ?? rate, rate);
  }
  return cells;
}

export function percentileAmong(values: readonly number[], percent: number): number {
  return percentile(Float64Array.from(values).sort(), percent);
}

export function fifthPercentileUeRate(round: RoundResult): number {
  return percentileAmong(ueRates(round), 5);
}
