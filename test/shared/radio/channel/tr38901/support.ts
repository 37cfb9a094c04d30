import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { percentile } from '../../../../../shared/numeric/percentile.js';

export const expected = JSON.parse(
  readFileSync(new URL('../../../../fixtures/vectors/tr38901.expected.json', import.meta.url), 'utf8'),
);

/** Each percentile must lie within five standard errors of the difference between our drops and NumPy's. */
export function expectPercentiles(run, metric: string, samples: number[], drops: number) {
  const sorted = Float64Array.from(samples).sort();
  const { value, standardError } = run.metrics[metric];
  for (const [i, percent] of expected.percentiles.entries()) {
    const allowed = 5 * standardError[i] * Math.sqrt(1 + run.drops / drops);
    expect(Math.abs(percentile(sorted, percent) - value[i]), `${metric} at ${percent} %`).toBeLessThanOrEqual(allowed);
  }
}
