import { describe, expect, it } from 'vitest';
import { percentile } from '../../../shared/numeric/percentile.js';
import { RunningMean } from '../../../shared/numeric/statistics.js';

function meanOf(values) {
  const mean = new RunningMean();
  for (const value of values) mean.add(value);
  return mean;
}

describe('intervals', () => {
  // scipy.stats.t.ppf(0.975, n - 1) * scipy.stats.sem(numpy.arange(n) ** 2)
  it.each([
    [2, 6.353102368087347],
    [3, 5.171145012542262],
    [10, 20.248096875739815],
    [1000, 18493.025721825066],
    [100000, 18478860.476127654],
  ])('of %i values equal those of SciPy', (count, expected) => {
    const squares = Array.from({ length: count }, (_, index) => index ** 2);
    expect(meanOf(squares).ci95() / expected).toBeCloseTo(1, 8);
  });

  it('are null for one value and zero for equal values', () => {
    expect(meanOf([88.7]).ci95()).toBeNull();
    expect(meanOf([0.1, 0.1, 0.1])).toMatchObject({ mean: 0.1 });
    expect(meanOf([0.1, 0.1, 0.1]).ci95()).toBe(0);
  });

  it('keep a small spread beside a large mean', () => {
    expect(meanOf([1e9, 1e9 + 1, 1e9 + 4]).ci95()).toBeCloseTo(meanOf([0, 1, 4]).ci95(), 6);
  });
});

describe('percentiles', () => {
  // numpy.percentile([0, 0.3, 1.7, 2, 5.5, 9, 30], percent)
  it.each([
    [0, 0.0],
    [1, 0.018],
    [10, 0.18000000000000002],
    [25, 1.0],
    [50, 2.0],
    [95, 23.699999999999985],
    [99, 28.739999999999988],
    [100, 30.0],
  ])('at %d equal those of NumPy exactly', (percent, expected) => {
    expect(percentile([0, 0.3, 1.7, 2, 5.5, 9, 30], percent)).toBe(expected);
  });

  it('of one value are that value', () => {
    expect(percentile([4.2], 10)).toBe(4.2);
  });
});
