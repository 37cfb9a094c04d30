import { describe, expect, test } from 'vitest';
import { difference, estimate, meanOf, percentileOf } from '../../../lab/figures/analysis/bootstrap.js';
import { about, formatMeasured, judge, verdictOf } from '../../../lab/figures/analysis/claims.js';
import { percentile } from '../../../lab/sweep/index.js';
import { randomStream } from '../../../shared/numeric/random/index.js';

const random = randomStream(1, 0, 'test', 0, 0);
const uniforms = (count) => Float64Array.from({ length: count }, () => random.uniform());
const widthOf = ({ interval }) => interval[1] - interval[0];

describe('bootstrap', () => {
  test("a mean's interval has the width that theory gives", () => {
    const width = widthOf(estimate(meanOf(uniforms(400)), 400));
    expect(width / (2 * 1.96 * Math.sqrt(1 / 12 / 400))).toBeCloseTo(1, 1);
  });

  test('what two schemes share in a drop cancels', () => {
    const shared = uniforms(400);
    const ahead = shared.map((value) => value + 3);
    const lead = estimate(difference(meanOf(ahead), meanOf(shared)), 400);
    expect(lead.interval).toEqual([expect.closeTo(3, 10), expect.closeTo(3, 10)]);
  });

  test.each([0, 10, 50, 100])('percentile %d of a resample is that of its drops written out', (percent) => {
    const values = uniforms(4 * 5);
    const writtenOut = [0, 0, 2, 3].flatMap((drop) => [...values.subarray(5 * drop, 5 * drop + 5)]);
    const expected = percentile(Float64Array.from(writtenOut).sort(), percent);
    expect(percentileOf(values, percent)(Uint8Array.of(2, 0, 1, 1))).toBeCloseTo(expected, 14);
  });

  test('copies of a stream within a drop do not narrow the interval', () => {
    const single = uniforms(400);
    const copied = Float64Array.from({ length: 400 * 16 }, (_, index) => single[index >> 4]);
    const [narrow, wide] = [single, copied].map((values) => widthOf(estimate(percentileOf(values, 50), 400)));
    expect(wide / narrow).toBeCloseTo(1, 1);
  });

  test('one drop has no interval', () => {
    expect(estimate(meanOf([7]), 1)).toEqual({ value: 7 });
  });
});

test.each([
  [about(30), 'consistent'],
  [about(25), 'undecided'],
  [about(23), 'differs'],
  [about(41), 'differs'],
  [{ above: 0 }, 'consistent'],
  [{ above: 30 }, 'undecided'],
  [{ above: 40 }, 'differs'],
  [{ below: 40 }, 'consistent'],
  [{ below: 0 }, 'differs'],
])('an interval of 28 to 32 against %j is %s', (expected, verdict) => {
  expect(verdictOf({ value: 30, interval: [28, 32] }, expected)).toBe(verdict);
});

test('a few drops decide nothing', () => {
  expect(judge([{ statistic: meanOf([1, 2, 3]), expected: { above: 0 } }], 3)[0].verdict).toBe('undecided');
});

test('27 % is "about 25 %", with a gap of 2 points', () => {
  const gains = uniforms(100).map((value) => 26.5 + value);
  const [claim] = judge([{ statistic: meanOf(gains), unit: '%', expected: about(25) }], 100);
  expect(claim).toMatchObject({ verdict: 'consistent', stated: 25, gap: expect.closeTo(2, 1) });
  expect(formatMeasured(claim).gap).toBe('+2.0 points');
});

test('a wider interval never gives another verdict than "undecided"', () => {
  for (const expected of [about(30), { above: 30 }, { below: 30 }]) {
    for (let value = 15.25; value < 45; value++) {
      const verdicts = [0.1, 1, 3, 10, 30].map((half) =>
        verdictOf({ interval: [value - half, value + half] }, expected),
      );
      const decided = verdicts.filter((verdict) => verdict !== 'undecided').length;
      expect(verdicts).toEqual([...Array(decided).fill(verdicts[0]), ...Array(5 - decided).fill('undecided')]);
      expect(verdicts.at(-1)).toBe('undecided');
    }
  }
});
