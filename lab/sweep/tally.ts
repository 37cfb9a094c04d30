import { bandwidthMhzOf } from '../../shared/files/scenario/schema/derived.js';
import type { Scenario } from '../../shared/files/scenario/schema/types.js';
import { RunningMean } from '../../shared/numeric/statistics.js';
import { type RecordLayout, recordLayout, SLOT, TAIL } from './compute/record.js';
import { percentilesOf } from './percentiles.js';
import type { PointSamples, PointSoFar, SweepPoint } from './types.js';

export type PointFigures = Omit<SweepPoint, 'values' | 'scenario' | 'versusBaseline'>;

/**
 * Turns one point's records into its figures. Records may come in any order and more than once: they wait for their
 * turn, so the figures are the same to the last bit however the work was divided.
 */
export class Tally {
  private readonly layout: RecordLayout;
  /** One for each of a record's single values and values by round. */
  private readonly means: RunningMean[];
  private readonly tailMeans = Object.values(TAIL).map(() => new RunningMean());
  private readonly early = new Map<number, Float64Array>();
  private nextDrop = 0;
  /** The lists that the figures do not need are filled only with `keepSamples`. */
  readonly samples: PointSamples;

  constructor(
    private readonly scenario: Scenario,
    private readonly drops: number,
    private readonly keepSamples: boolean,
  ) {
    const streamRateCount = drops * scenario.ue.count * scenario.ue.streams;
    this.layout = recordLayout(scenario);
    this.means = Array.from({ length: this.layout.firstStreamRates }, () => new RunningMean());
    this.samples = {
      sumRates: new Float64Array(drops),
      sumRatesByRound: Array.from({ length: keepSamples ? scenario.rounds + 1 : 0 }, () => new Float64Array(drops)),
      firstStreamRates: new Float64Array(keepSamples ? streamRateCount : 0),
      lastStreamRates: new Float64Array(streamRateCount),
    };
  }

  get count(): number {
    return this.nextDrop;
  }

  get complete(): boolean {
    return this.nextDrop === this.drops;
  }

  has(drop: number): boolean {
    return drop < this.nextDrop || this.early.has(drop);
  }

  add(record: Float64Array): void {
    const drop = record[SLOT.drop];
    if (drop >= this.drops || this.has(drop)) return;
    if (drop > this.nextDrop) {
      this.early.set(drop, record.slice());
      return;
    }
    for (let next: Float64Array | undefined = record; next; next = this.early.get(this.nextDrop)) {
      this.fold(next);
      this.early.delete(this.nextDrop++);
    }
  }

  private fold(record: Float64Array): void {
    const { layout, samples, nextDrop: drop } = this;
    for (const [slot, mean] of this.means.entries()) {
      if (!Number.isNaN(record[slot])) mean.add(record[slot]);
    }
    for (const [slot, mean] of this.tailMeans.entries()) mean.add(record[layout.tail + slot]);
    const last = record.subarray(layout.lastStreamRates, layout.tail);
    samples.sumRates[drop] = record[SLOT.sumRate];
    samples.lastStreamRates.set(last, drop * last.length);
    if (!this.keepSamples) return;
    samples.firstStreamRates.set(record.subarray(layout.firstStreamRates, layout.lastStreamRates), drop * last.length);
    for (const [round, rates] of samples.sumRatesByRound.entries()) rates[drop] = record[layout.sumRateByRound + round];
  }

  private ueRates(): Float64Array {
    const { count, streams } = this.scenario.ue;
    const rates = new Float64Array(this.drops * count);
    this.samples.lastStreamRates.forEach((rate, index) => {
      if (!Number.isNaN(rate)) rates[Math.floor(index / streams)] += rate;
    });
    return rates;
  }

  soFar(): PointSoFar {
    const { layout, means, nextDrop: drops } = this;
    return {
      drops,
      meanSumRate: means[SLOT.sumRate].mean,
      ci95: means[SLOT.sumRate].ci95(),
      meanSumRateByRound: means.slice(layout.sumRateByRound, layout.feedbackBitsByRound).map(({ mean }) => mean),
      sumRates: this.samples.sumRates.subarray(0, drops),
    };
  }

  figures(): PointFigures {
    const { layout, means, samples } = this;
    const meanOrNull = (slot: number): number | null => (means[slot].count > 0 ? means[slot].mean : null);
    const sumRateByRound = means.slice(layout.sumRateByRound, layout.feedbackBitsByRound);
    const streamRatePercentiles = percentilesOf(samples.lastStreamRates.filter((rate) => !Number.isNaN(rate)));
    // Null unless every drop has the value, which those stored by version 0.1.0 have not.
    const tail = this.tailMeans.map(({ mean }) => (Number.isNaN(mean) ? null : mean));
    const predictionError = tail[TAIL.predictionError];
    const bandwidthMhz = bandwidthMhzOf(this.scenario);
    const ueRatePercentiles = percentilesOf(this.ueRates());
    return {
      drops: this.drops,
      meanSumRate: means[SLOT.sumRate].mean,
      ci95: means[SLOT.sumRate].ci95(),
      meanSumRateByRound: sumRateByRound.map(({ mean }) => mean),
      ci95ByRound: sumRateByRound.map((mean) => mean.ci95()),
      meanCellRate: means[SLOT.sumRate].mean / this.scenario.bs.count,
      meanSumRateMbps: bandwidthMhz === undefined ? null : means[SLOT.sumRate].mean * bandwidthMhz,
      p5UeRate: ueRatePercentiles.p5,
      p10StreamRate: streamRatePercentiles.p10,
      p10UeRate: ueRatePercentiles.p10,
      sumRatePercentiles: percentilesOf(samples.sumRates),
      streamRatePercentiles,
      ueRatePercentiles,
      feedbackBitsPerRound: meanOrNull(SLOT.feedbackBitsPerRound),
      meanFeedbackBitsByRound: means.slice(layout.feedbackBitsByRound).map(({ mean }) => mean),
      backhaulBitsPerRound: meanOrNull(SLOT.backhaulBitsPerRound),
      meanAcquisitionMs: means[SLOT.acquisitionMs].mean,
      acquisitionMsCi95: means[SLOT.acquisitionMs].ci95(),
      meanAcquisitionBackhaulBits: means[SLOT.acquisitionBackhaulBits].mean,
      meanOwnCellAgeMs: meanOrNull(SLOT.ownCellAgeMs),
      meanOtherCellAgeMs: meanOrNull(SLOT.otherCellAgeMs),
      meanSgcs: tail[TAIL.sgcs],
      pmiBitsPerRound: tail[TAIL.pmiBitsPerRound],
      meanAcquisitionPmiBits: tail[TAIL.acquisitionPmiBits],
      predictionErrorDb: predictionError ? 10 * Math.log10(predictionError) : null,
    };
  }
}
