import { describe, expect, test } from 'vitest';
import {
  add,
  clone,
  multiply,
  normSquared,
  rowBlock,
  scale,
  subtract,
  transpose,
  zeros,
} from '../../../../shared/numeric/linalg/index.js';
import { noiseOf, randomStream } from '../../../../shared/numeric/random/index.js';
import {
  crossCsiRs,
  csiRsSignal,
  dmrsOfArrivals,
  dmrsSignal,
  estimateBeamChannel,
  estimateCombiners,
  estimateFromSrs,
  isDmrsOf,
  received,
  srsSignal,
  stackedSignals,
  superpose,
  toAntennaDomain,
  toBeamDomain,
} from '../../../../shared/radio/pilots/index.js';
import { arrivals, arrivalsAtUes, covariance, mmseCombiners } from '../../../../shared/radio/precoding/index.js';
import { adjoint, dft, expectClose, gaussian, numpy, plainProduct, range } from '../../../support/matrices.js';

test('beams are G = H·B, and a precoder acts alike in both domains', () => {
  const [h, w] = [gaussian(3, 12), gaussian(2, 12)];
  expectClose(toBeamDomain(h), scale(plainProduct(h, dft(12)), 1 / Math.sqrt(12)));
  expectClose(arrivals([h], toAntennaDomain(w))[0], arrivals([toBeamDomain(h)], w)[0]);
});

describe.each(['beams', 'ports'] as const)('CSI-RS on %s', (mode) => {
  test.each([
    [1, 1],
    [12, 12],
    [12, 17],
    [32, 128],
  ])('keeps to its power and gives G back, M = %i, τ = %i', (antennas, length) => {
    const h = gaussian(3, antennas);
    const x = csiRsSignal(antennas, length, 0.2, mode);
    expect(normSquared(x) / length).toBeCloseTo(0.2, 12);
    expectClose(estimateBeamChannel(multiply(h, x), antennas, 0.2, mode), toBeamDomain(h));
  });

  test('crosses a channel as H·X, alike for a copy, and also when it has been altered', () => {
    const both = gaussian(10, 12);
    const h = rowBlock(both, 5, 5);
    const x = csiRsSignal(12, 20, 0.2, mode);
    const cross = (signal) => received(crossCsiRs(both, 2, signal, 0.2, mode), 1);
    expectClose(cross(x), plainProduct(h, x));
    expect(cross(clone(x))).toEqual(cross(x));
    const altered = clone(x);
    altered.data[altered.data.length - 1] += 1e-6;
    expectClose(cross(altered), plainProduct(h, altered));
  });

  test('gives estimate noise of variance σ²M/(ρτ)', () => {
    const noise = zeros(1000, 64);
    randomStream(1, 0, 'noise', 0, 0).addNoise(noise, 3);
    const variance = normSquared(estimateBeamChannel(noise, 16, 0.2, mode)) / 16_000;
    expect(variance / ((3 * 16) / (0.2 * 64))).toBeCloseTo(1, 1);
  });
});

test('receivers get their own parts of one noise, in any order and whether or not the samples are read', () => {
  const clean = gaussian(6, 8);
  const noisy = clone(clean);
  randomStream(1, 0, 'noise', 0, 0).addNoise(noisy, 3);
  const noise = { sequence: noiseOf(1, 0, 'noise', 0, 0), varianceW: 3 };
  const estimate = (samples) => estimateBeamChannel(samples, 4, 1, 'beams');
  for (const ue of [2, 0, 0, 1]) {
    const samples = received(stackedSignals(clean, 3), ue, noise);
    const expected = rowBlock(noisy, 2 * ue, 2);
    expect(estimate(samples)).toEqual(estimate(expected));
    expect(clone(samples)).toEqual(clone(expected));
  }
});

test('CSI-RS is √(ρ/M)·B·Pᴴ', () => {
  expectClose(csiRsSignal(4, 6, 2, 'beams'), scale(plainProduct(dft(4), adjoint(dft(6, 4))), Math.SQRT2 / 4));
});

test('SRS keeps to its power and gives G back', () => {
  const h = gaussian(3, 12);
  const x = srsSignal(3, 10, 0.2);
  expect(normSquared(x) / 10).toBeCloseTo(0.2, 12);
  expectClose(estimateFromSrs(multiply(transpose(h), x), 3, 0.2), toBeamDomain(h));
});

test.each([1, 32, 60, 97, 320])(
  'signals of length %i superpose as Σ H·X, be they pilots, faint or arbitrary',
  (length) => {
    const pilots = (streams) =>
      dmrsSignal(
        gaussian(streams.length, 32),
        streams.map((i) => i % length),
        length,
      );
    const faint = scale(pilots([5]), 1e-9);
    for (const signals of [
      [],
      [pilots([0, 1, 7]), add(pilots([30, 31]), faint)],
      [gaussian(32, length), zeros(32, length)],
    ]) {
      const emissions = signals.map((signal, bs) => ({ channel: gaussian(48, 32, bs), signal }));
      const expected = emissions.reduce(
        (sum, { channel, signal }) => add(sum, multiply(channel, signal)),
        zeros(48, length),
      );
      expectClose(superpose(emissions, 48, length), expected, 1e-14);
    }
  },
);

describe('DMRS', () => {
  test('is Σ w·pᴴ, and zero for a BS without streams', () => {
    const w = gaussian(3, 5);
    expectClose(dmrsSignal(w, [2, 3, 4], 7), plainProduct(transpose(w), rowBlock(adjoint(dft(7)), 2, 3)));
    expect(normSquared(dmrsSignal(zeros(0, 5), [], 7))).toBe(0);
    expect(() => dmrsSignal(w, [5, 6, 7], 7)).toThrow('no sequence 7');
  });

  test('is recognized in a copy, but not when altered or made of other precoders', () => {
    const [w, streams] = [gaussian(2, 5), [2, 3]];
    const x = dmrsSignal(w, streams, 7);
    expect([isDmrsOf(x, w, streams), isDmrsOf(clone(x), clone(w), [2, 3])]).toEqual([true, true]);
    expect(structuredClone(x)).toEqual(clone(x));
    expect(isDmrsOf(scale(x, 1 + 1e-15), w, streams)).toBe(false);
    expect(isDmrsOf(x, w, [3, 2])).toBe(false);
    expect(isDmrsOf(x, gaussian(2, 5, 1), streams)).toBe(false);
  });

  test.each([6, 7, 32])('of length %i arrives as Σ H·X when built from the arrivals', (length) => {
    const channel = [gaussian(9, 5, 1), gaussian(9, 5, 2)];
    const sent = [
      { streams: [4, 5, 0], precoders: gaussian(3, 5) },
      { streams: [0, 2], precoders: gaussian(2, 5) },
    ];
    const arrived = arrivalsAtUes(channel, sent, { ueCount: 3, ueAntennas: 3, streams: 2, noiseW: 1 });
    const [first, second] = sent.map(({ precoders, streams }, bs) =>
      multiply(channel[bs], dmrsSignal(precoders, streams, length)),
    );
    expectClose(
      received(
        dmrsOfArrivals(() => arrived, 1, length),
        0,
      ),
      add(first, second),
    );
  });

  test('gives the combiners and errors of NumPy', () => {
    const { received, firstStream, combiners, mse } = numpy.dmrs;
    const estimate = estimateCombiners(received, firstStream, 2, 0);
    expectClose(estimate.combiners, combiners);
    expect(estimate.mse).toEqual(mse.map((value) => expect.closeTo(value, 12)));
  });

  test.each([6, 9, 32])('gives the exact MMSE combiner from ideal pilots of length %i', (length) => {
    const [h, w] = [gaussian(4, 8), gaussian(6, 8)];
    const [arrived] = arrivals([h], w);
    const { combiners } = estimateCombiners(multiply(h, dmrsSignal(w, range(6), length)), 2, 2, 0.5);
    expectClose(combiners, mmseCombiners(covariance(arrived), rowBlock(arrived, 2, 2), 0.5));
  });

  test('shorter than the antenna count, or silent, still gives finite combiners', () => {
    const received = gaussian(6, 2);
    const { combiners, mse } = estimateCombiners(received, 0, 2, 0);
    const nearlySingular = estimateCombiners(received, 0, 2, 1e-7).combiners;
    expect(normSquared(subtract(combiners, nearlySingular)) / normSquared(combiners)).toBeLessThan(1e-6);
    expect(mse).toEqual([expect.closeTo(0, 6), expect.closeTo(0, 6)]);
    const silent = estimateCombiners(zeros(3, 8), 0, 2, 0);
    expect([normSquared(silent.combiners), ...silent.mse]).toEqual([0, 1, 1]);
  });
});
