import { expect, test } from 'vitest';
import { measureDrop } from '../../../../../lab/figures/experiments/calibration/measure.js';
import { ENVIRONMENTS } from '../../../../../shared/radio/channel/tr38901/tables.js';
import { range } from '../../../../support/matrices.js';
import { expected, expectPercentiles } from './support.js';

const DROPS = 2;

test.each(['UMi', 'UMa'])(
  "%s has the NumPy model's percentiles in the calibration scenarios",
  (name) => {
    const drops = range(DROPS).map((drop) => measureDrop(ENVIRONMENTS[name.toLowerCase()], drop));
    const run = expected.runs[name];
    expect(Object.keys(drops[0]).sort()).toEqual(Object.keys(run.metrics).sort());
    for (const metric of Object.keys(run.metrics)) {
      expectPercentiles(
        run,
        metric,
        drops.flatMap((samples) => samples[metric]),
        DROPS,
      );
    }
  },
  120_000,
);
