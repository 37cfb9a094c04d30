import { readScenarioFile } from '../../../shared/files/scenario/index.js';
import { type PointSamples, type PointValues, runSweep, type SweepOptions } from '../../sweep/index.js';
import type { Experiment, Measurement, Measurements } from '../types.js';

export type SweepSettings = Pick<
  SweepOptions,
  'workers' | 'queue' | 'checkpoint' | 'onProgress' | 'onNotice' | 'signal'
>;

function keyOf(values: PointValues): string {
  return JSON.stringify(Object.entries(values).sort(([first], [second]) => (first < second ? -1 : 1)));
}

/** Runs the points of all these experiments as one sweep, which computes each distinct scenario once. */
export async function measure(
  experiments: readonly Experiment[],
  drops: number,
  settings: SweepSettings,
): Promise<Measurements> {
  const points = experiments.flatMap((experiment) => experiment.points);
  const measured = new Map<string, Measurement>();
  if (points.length > 0) {
    const samples: PointSamples[] = [];
    const onSamples = (each: PointSamples, index: number): void => {
      samples[index] = each;
    };
    const [{ lastRounds, preset }] = experiments;
    const scenario = preset === undefined ? undefined : await readScenarioFile(preset);
    const result = await runSweep({ ...settings, scenario, points, drops, lastRounds, onSamples });
    for (const [index, point] of result.points.entries()) {
      measured.set(keyOf(points[index]), { ...point, samples: samples[index] });
    }
  }
  return {
    drops,
    at(values) {
      const measurement = measured.get(keyOf(values));
      if (!measurement) throw new Error(`No experiment asked for the point ${JSON.stringify(values)}.`);
      return measurement;
    },
  };
}
