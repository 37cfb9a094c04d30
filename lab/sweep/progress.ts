import type { Scenario } from '../../shared/files/scenario/schema/types.js';
import type { SweepProgress } from './types.js';

/** A rough measure of a drop's cost, so that the time left allows for larger points still to come. */
function effortOf({ scheme, rounds, bs, ue, precoding }: Scenario): number {
  const reportedBs = scheme.endsWith('-sc') ? 1 : bs.count;
  const designs = precoding.csiIterations + (!scheme.startsWith('csi') || ue.speedKmh > 0 ? 2 * rounds : 0);
  return designs * (bs.count + reportedBs) * bs.antennas * ue.count * ue.streams;
}

export class ProgressMeter {
  private readonly startMs = performance.now();
  private totalDrops = 0;
  private resumedDrops = 0;
  private computedDrops = 0;
  private effortLeft = 0;
  /** Speed is measured from the first result on, which leaves out starting threads and waiting for workers. */
  private pace?: { sinceMs: number; effort: number };

  expect(scenario: Scenario, drops: number, resumedDrops: number): void {
    this.totalDrops += drops;
    this.resumedDrops += resumedDrops;
    this.effortLeft += (drops - resumedDrops) * effortOf(scenario);
  }

  advance(scenario: Scenario, drops: number): void {
    const effort = drops * effortOf(scenario);
    this.computedDrops += drops;
    this.effortLeft -= effort;
    if (this.pace) this.pace.effort += effort;
    else this.pace = { sinceMs: performance.now(), effort: 0 };
  }

  get missingDrops(): number {
    return this.totalDrops - this.resumedDrops - this.computedDrops;
  }

  read(): SweepProgress {
    const nowMs = performance.now();
    const { pace, totalDrops, resumedDrops } = this;
    const estimateMs = pace?.effort ? ((nowMs - pace.sinceMs) * Math.max(0, this.effortLeft)) / pace.effort : null;
    return {
      doneDrops: resumedDrops + this.computedDrops,
      totalDrops,
      resumedDrops,
      elapsedMs: nowMs - this.startMs,
      remainingMs: this.missingDrops === 0 ? 0 : estimateMs,
    };
  }
}
