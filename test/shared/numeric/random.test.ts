import { expect, test } from 'vitest';
import { innerProducts, normSquared, subtract } from '../../../shared/numeric/linalg/index.js';
import { deriveKey, randomStream } from '../../../shared/numeric/random/index.js';
import { gaussian, mean, range } from '../../support/matrices.js';

test('a stream depends on each of its keys, and on nothing else', () => {
  const keys: Parameters<typeof randomStream>[] = [
    [1, 2, 'noise', 3, 4],
    [2, 1, 'noise', 3, 4],
    [1, 2, 'noise', 4, 3],
    [1, 2, 'noisy', 3, 4],
    [1, 2, 'noise', 3, -1],
    [2 ** 32 + 1, 2, 'noise', 3, 4],
    [2 ** 53 - 1, 2, 'noise', 3, 4],
    [1, 2 ** 32 + 2, 'noise', 3, 4],
  ];
  const draw = () => keys.map((key) => randomStream(...key).complexNormal(1, 1).data[0]);
  expect(new Set(draw()).size).toBe(keys.length);
  expect(draw()).toEqual(draw());
});

test('the first draws of neighbouring keys are uniform and uncorrelated', () => {
  const count = 20_000;
  for (const stream of [
    (i) => randomStream(i, 0, 'a', 0, 0),
    (i) => randomStream(1, i, 'a', 0, 0),
    (i) => randomStream(1, 0, 'a', 0, i),
  ]) {
    const draws = range(count + 1).map((i) => (stream(i).uniform() - 0.5) * Math.sqrt(12));
    const limit = 4 / Math.sqrt(count);
    expect(Math.abs(mean(draws))).toBeLessThan(limit);
    expect(Math.abs(mean(draws.map((x) => x * x)) - 1)).toBeLessThan(limit);
    expect(Math.abs(mean(range(count).map((i) => draws[i] * draws[i + 1])))).toBeLessThan(limit);
  }
});

test('complex normals are circular, with exponential power far into the tail', () => {
  const count = 2_000_000;
  const { data } = gaussian(1, count);
  const thresholds = [0.01, 0.3, 1, 2, 4, 7, 10];
  const above = thresholds.map(() => 0);
  const sectors = range(16).map(() => 0);
  for (let i = 0; i < 2 * count; i += 2) {
    const power = data[i] ** 2 + data[i + 1] ** 2;
    for (let t = 0; power > thresholds[t]; t++) above[t]++;
    sectors[Math.floor((8 * Math.atan2(data[i + 1], data[i])) / Math.PI) & 15]++;
  }
  const deviations = (hits, p) => Math.abs(hits - count * p) / Math.sqrt(count * p * (1 - p));
  for (const [t, threshold] of thresholds.entries()) expect(deviations(above[t], Math.exp(-threshold))).toBeLessThan(4);
  for (const hits of sectors) expect(deviations(hits, 1 / 16)).toBeLessThan(4);
});

test('noise adds the stated variance, afresh at each call', () => {
  const random = randomStream(1, 0, 'noise', 0, 0);
  const [first, second] = range(2).map(() => {
    const signal = gaussian(1, 40_000);
    random.addNoise(signal, 1e-6);
    return subtract(signal, gaussian(1, 40_000));
  });
  expect(normSquared(first) / 40_000 / 1e-6).toBeCloseTo(1, 1);
  expect(Math.sqrt(normSquared(innerProducts(first, second))) / normSquared(first)).toBeLessThan(0.02);
});

test('derived keys are distinct 48-bit integers', () => {
  const keys = [deriveKey(1, 12, 'a'), deriveKey(11, 2, 'a'), deriveKey(1, 12, 'b')];
  expect(new Set(keys).size).toBe(3);
  for (const key of keys) expect(Number.isInteger(key) && key >= 0 && key < 2 ** 48).toBe(true);
});
