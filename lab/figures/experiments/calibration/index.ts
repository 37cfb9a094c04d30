import { setImmediate } from 'node:timers/promises';
import { percentile } from '../../../../shared/numeric/percentile.js';
import { ENVIRONMENTS } from '../../../../shared/radio/channel/tr38901/tables.js';
import type { Experiment, Watch } from '../../types.js';
import { type Metric, measureDrop, type Samples } from './measure.js';
import { type Distributions, figureOf, gapTable, METRICS, MODELS } from './present.js';

/** Each drop blocks the thread for a moment, so progress and an interruption get their turn in between. */
async function measureAll(drops: number, { signal, onProgress }: Watch): Promise<Distributions> {
  const startMs = performance.now();
  const totalDrops = MODELS.length * drops;
  const measured: Samples[] = [];
  for (const { model } of MODELS) {
    for (let drop = 0; drop < drops; drop++) {
      await setImmediate();
      signal?.throwIfAborted();
      const doneDrops = measured.push(measureDrop(ENVIRONMENTS[model], drop));
      const elapsedMs = performance.now() - startMs;
      onProgress?.({
        doneDrops,
        totalDrops,
        resumedDrops: 0,
        elapsedMs,
        remainingMs: elapsedMs * (totalDrops / doneDrops - 1),
      });
    }
  }
  const pool = (first: number, metric: Metric): Float64Array =>
    Float64Array.from(measured.slice(first, first + drops).flatMap((samples) => samples[metric])).sort();
  const pooled = new Map(
    MODELS.flatMap(({ model }, index) =>
      METRICS.map(({ metric }) => [`${model} ${metric}`, pool(index * drops, metric)]),
    ),
  );
  return (model, metric, percent) => percentile(pooled.get(`${model} ${metric}`) ?? [], percent);
}

export const calibration: Experiment = {
  name: 'calibration',
  description: "The TR 38.901 channel against 3GPP's calibration",
  defaultDrops: 20,
  lastRounds: 1,
  points: [],
  async evaluate({ drops }, watch) {
    const ours = await measureAll(drops, watch);
    return { figures: [figureOf(ours, drops)], findings: [gapTable(ours)] };
  },
};
