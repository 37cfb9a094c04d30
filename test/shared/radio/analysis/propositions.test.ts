import { describe, expect, test } from 'vitest';
import { errorOverSnr } from '../../../../lab/figures/analysis/error-over-snr.js';
import { zeros } from '../../../../shared/numeric/linalg/index.js';
import { randomStream } from '../../../../shared/numeric/random/index.js';
import { csiError, drawErrors, ecsiError } from '../../../../shared/radio/analysis/index.js';
import scipy from '../../../fixtures/analysis/values.json';

const { rows, cols, beams, rank } = scipy.link;
const link = {
  channel: { rows, cols, data: Float64Array.from(scipy.link.channel) },
  combiner: { rows: 1, cols: rows, data: Float64Array.from(scipy.link.combiner) },
  beams,
  rank,
  noiseVariance: 1e-3,
};
const toDb = (ratio) => 10 * Math.log10(ratio);

test.each(scipy.link.errors)('each term equals that from NumPy and SciPy at $snrDb dB', (expected) => {
  const noisy = { ...link, noiseVariance: expected.noiseVariance };
  const [csi, ecsi] = [csiError(noisy), ecsiError(noisy)];
  for (const term of ['beam', 'rank', 'noise']) expect(csi[term] / expected.csi[term]).toBeCloseTo(1, 6);
  for (const term of ['beam', 'noise']) expect(ecsi[term] / expected.ecsi[term]).toBeCloseTo(1, 6);
  expect(ecsi.rank).toBe(0);
  expect(csi.total).toBe(csi.beam + csi.rank + csi.noise);
  expect(ecsiError(noisy, { conditionalNoise: true }).noise / expected.conditionalNoise).toBeCloseTo(1, 6);
});

describe.each([
  { combiner: 'retained', csiDb: -12.8, ecsiDb: -14.2 },
  { combiner: 'whole', csiDb: -10.5, ecsiDb: -13.7 },
])('with the combiner in the $combiner space', ({ combiner, csiDb, ecsiDb }) => {
  const { points } = errorOverSnr({ snrsDb: [0, 10, 30, 60], combiner, drops: 400 });

  test.each(points)('both propositions are within 0.3 dB of Monte Carlo at $snrDb dB', ({ csi, ecsi }) => {
    expect(Math.abs(toDb(csi.analytic.total / csi.drawn))).toBeLessThan(0.3);
    expect(Math.abs(toDb(ecsi.analytic.total / ecsi.drawn))).toBeLessThan(0.3);
  });

  test("the errors at 30 dB are the NumPy model's", () => {
    // Three combined standard errors are about 0.8 dB.
    expect(Math.abs(toDb(points[2].csi.drawn) - csiDb)).toBeLessThan(0.8);
    expect(Math.abs(toDb(points[2].ecsi.drawn) - ecsiDb)).toBeLessThan(0.8);
  });

  test('only a combiner outside the retained span suffers from the cut in rank', () => {
    expect(points[2].csi.analytic.rank > 1e-20).toBe(combiner === 'whole');
  });
});

test('at −20 dB the conditional noise follows Monte Carlo, where the high-SNR term falls short', () => {
  const noisy = { ...link, noiseVariance: 100 / 128 };
  const random = randomStream(1, 0, 'test', 0, 0);
  const drawn = Array.from({ length: 4000 }, () => drawErrors(noisy, random).ecsi).reduce((a, b) => a + b) / 4000;
  expect(Math.abs(toDb(ecsiError(noisy, { conditionalNoise: true }).total / drawn))).toBeLessThan(0.3);
  expect(toDb(ecsiError(noisy).total / drawn)).toBeLessThan(-1);
});

test('with all beams and full rank, only the noise is left', () => {
  const full = { ...link, beams: cols, rank: rows };
  expect(csiError(full).total / ecsiError(full).noise).toBeCloseTo(1, 12);
  expect(ecsiError(full, { conditionalNoise: true }).total / ecsiError(full).noise).toBeCloseTo(1, 10);
});

test('a zero channel gives noise alone', () => {
  const dead = { ...link, channel: zeros(rows, cols) };
  for (const terms of [csiError(dead), ecsiError(dead, { conditionalNoise: true })]) {
    expect(terms).toMatchObject({ beam: 0, rank: 0, total: terms.noise });
    expect(terms.noise).toBeGreaterThan(0);
  }
});

test('bad input is named', () => {
  expect(() => csiError({ ...link, combiner: zeros(rows, 1) })).toThrow(/5 × 1.*1 × 5/);
  expect(() => csiError({ ...link, rank: 6 })).toThrow(/rank is 6.*1 to 5/);
  expect(() => ecsiError({ ...link, combiner: zeros(1, rows) })).toThrow(/combiner/);
  expect(() => errorOverSnr({ snrsDb: [0], combiner: 'span' })).toThrow(/retained or whole/);
});
