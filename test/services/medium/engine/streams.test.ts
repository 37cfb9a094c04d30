import { describe, expect, test } from 'vitest';
import { allRates, largestGap, meanRate, run, SMALL, trace } from './support.js';

test('streams beyond the channel’s rank get a warning', () => {
  expect(run('channel.paths=1', 'rounds=0').warnings).toEqual([
    expect.stringMatching(/8 of 8 UEs, and as few as 1\. Set ue\.streams=auto/),
  ]);
  expect(run('channel.paths=1', 'rounds=0', 'ue.streams=1').warnings).toEqual([]);
});

describe('ue.streams=auto', () => {
  test.each([1, 2, 40])('reaches 0.9 of the best fixed count with %i paths', (paths) => {
    const rateWith = (streams: number | string) => meanRate(10, `channel.paths=${paths}`, `ue.streams=${streams}`);
    expect(rateWith('auto')).toBeGreaterThan(0.9 * Math.max(...[1, 2, 3, 4].map(rateWith)));
  });

  test('reports only the chosen rows, and pays two bits for their count', () => {
    const { rounds } = run('channel.paths=1', 'ue.streams=auto', 'rounds=1');
    expect(rounds[1].streamRates.map(({ length }) => length)).toEqual(Array(8).fill(1));
    expect(rounds[1].feedbackBits).toBe(8 * (2 + 4 * (8 * 5 + 8 + 8 * 8)));
  });

  test('gives the same rates in both architectures', () => {
    const settings = [...SMALL, 'channel.paths=2', 'ue.streams=auto'];
    const { result, ofType } = trace(...settings);
    expect(new Set(ofType('report').map(({ message }) => message.body.streams)).size).toBeGreaterThan(1);
    expect(largestGap(allRates(result), allRates(run(...settings, 'architecture=centralized')))).toBeLessThan(1e-6);
  });
});

test('whitening helps a single-cell report, and changes nothing where every BS is reported', () => {
  expect(meanRate(10, 'scheme=csi-sc', 'feedback.whiten=true', 'rounds=0')).toBeGreaterThan(
    meanRate(10, 'scheme=csi-sc', 'rounds=0'),
  );
  const all = [...SMALL, 'scheme=csi-ic', 'rounds=0'];
  expect(largestGap(allRates(run(...all, 'feedback.whiten=true')), allRates(run(...all)))).toBeLessThan(1e-9);
});
