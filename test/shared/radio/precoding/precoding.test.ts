import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  innerProducts,
  multiply,
  normSquared,
  rowBlock,
  scale,
  stackRows,
  subtract,
  transpose,
  zeros,
} from '../../../../shared/numeric/linalg/index.js';
import { randomStream } from '../../../../shared/numeric/random/index.js';
import {
  arrivals,
  arrivalsAtUes,
  covariance,
  jointPrecoders,
  matchedFilter,
  mmseCombiners,
  mmsePrecoders,
  scoreStreams,
} from '../../../../shared/radio/precoding/index.js';
import {
  conjugate,
  diagonal,
  entry,
  expectClose,
  gaussian,
  matrixOf,
  numpy,
  plainProduct,
  range,
} from '../../../support/matrices.js';

const norm = (a) => Math.sqrt(normSquared(a));

/** Channels of one BS, in the ways that strain a solver. */
const KINDS = {
  dense: (rows, cols, seed) => gaussian(rows, cols, seed),
  zero: (rows, cols) => zeros(rows, cols),
  identical: (rows, cols, seed) =>
    stackRows(
      range(rows).map((t) => gaussian(1, cols, seed + (t % 2))),
      cols,
    ),
  graded: (rows, cols, seed) => multiply(diagonal(range(rows).map((t) => 10 ** -(t % 7))), gaussian(rows, cols, seed)),
  weak: (rows, cols, seed) => scale(gaussian(rows, cols, seed), 1e-3),
  sparse: (rows, cols, seed) => {
    const dense = gaussian(rows, cols, seed);
    const random = randomStream(seed, 0, 'support', 0, 0);
    return matrixOf(rows, cols, (i, j) => (random.uniform() < 0.3 ? entry(dense, i, j) : [0, 0]));
  },
};
const problem = fc.record({
  kinds: fc.array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 5 }),
  streams: fc.integer({ min: 1, max: 14 }),
  antennas: fc.integer({ min: 1, max: 12 }),
  powerW: fc.integer({ min: -4, max: 5 }).map((exponent) => 10 ** exponent),
  weighted: fc.boolean(),
  seed: fc.nat(1e6),
});
const weightsFor = ({ streams, weighted, seed }) =>
  range(streams).map((t) => (weighted ? 2 ** ((seed + 5 * t) % 16) : 1));

/**
 * The KKT conditions, with each BS's ν recovered from its precoders: weight·f − A·w = ν·w, the power is within the
 * limit, ν is at least its floor, and one of the two is tight. `accuracy` is the relative error allowed in w.
 */
function expectOptimal(channels, weights, precoders, powerW, accuracy) {
  const own = precoders[0].rows;
  const weighted = channels.map((f) => plainProduct(diagonal(weights), f));
  const stacked = (parts) => stackRows(parts.map(transpose), parts[0].rows);
  const outputs = plainProduct(transpose(stacked(precoders)), conjugate(stacked(channels)));
  channels.forEach((f, bs) => {
    const w = precoders[bs];
    const targets = rowBlock(weighted[bs], 0, own);
    if (norm(targets) === 0) {
      expect(norm(w)).toBe(0);
      return;
    }
    const rest = subtract(targets, plainProduct(outputs, weighted[bs]));
    const flat = ({ data }) => ({ rows: 1, cols: data.length / 2, data });
    const nu = innerProducts(flat(w), flat(rest)).data[0] / normSquared(w);
    const trace = innerProducts(flat(f), flat(weighted[bs])).data[0];
    const rounding = accuracy * (norm(targets) + norm(outputs) * norm(weighted[bs]));
    expect(norm(subtract(rest, scale(w, nu)))).toBeLessThanOrEqual(rounding + 1e-12 * trace * norm(w));
    expect(normSquared(w)).toBeLessThanOrEqual(powerW * (1 + 1e-12));
    const aboveFloor = nu - 1e-9 * trace;
    const margin = 1e-12 * trace + rounding / norm(w);
    if (normSquared(w) < powerW * (1 - 1e-5)) expect(Math.abs(aboveFloor)).toBeLessThan(margin);
    else expect(aboveFloor).toBeGreaterThan(-margin);
  });
}

describe('the precoder of one BS', () => {
  test('matches NumPy, with the power limit tight and slack, and with few and many streams', () => {
    for (const { channels, weights, powerW, precoders } of numpy.precoders) {
      const known = range(channels.rows / 2).map((ue) => ({
        channels: rowBlock(channels, 2 * ue, 2),
        own: ue === 0,
        weights: weights.slice(2 * ue, 2 * ue + 2),
      }));
      expectClose(mmsePrecoders(known.toReversed(), channels.cols, powerW), precoders, 1e-6);
    }
  });

  test('meets the KKT conditions on ill-conditioned and rank-deficient channels', () => {
    const property = fc.property(problem, (given) => {
      const { kinds, streams, antennas, powerW, seed } = given;
      const channels = KINDS[kinds[0]](streams, antennas, seed);
      const weights = weightsFor(given);
      const known = range(streams).map((t) => ({
        channels: rowBlock(channels, t, 1),
        own: t <= seed % streams,
        weights: [weights[t]],
      }));
      expectOptimal([channels], weights, [mmsePrecoders(known, antennas, powerW)], powerW, 1e-10);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('tends to zero-forcing at high power', () => {
    const channels = gaussian(4, 9);
    const precoders = mmsePrecoders([{ channels, own: true }], 9, 1e6);
    expectClose(innerProducts(channels, precoders), diagonal([1, 1, 1, 1]), 1e-7);
  });

  test('is the same to the last bit for two UEs with the same channels', () => {
    const known = [1, 2, 1].map((seed) => ({ channels: gaussian(2, 16, seed), own: true }));
    const precoders = mmsePrecoders(known, 16, 1);
    expect(rowBlock(precoders, 4, 2)).toEqual(rowBlock(precoders, 0, 2));
    expect(rowBlock(precoders, 2, 2)).not.toEqual(rowBlock(precoders, 0, 2));
  });

  test('is empty for a BS that serves nobody', () => {
    expect(mmsePrecoders([], 4, 1)).toEqual(zeros(0, 4));
    expect(mmsePrecoders([{ channels: gaussian(2, 4), own: false }], 4, 1)).toEqual(zeros(0, 4));
  });

  test('starts as the matched filter at full power', () => {
    const channels = gaussian(3, 5);
    expectClose(matchedFilter(channels, 4), scale(channels, 2 / norm(channels)));
    expect(norm(matchedFilter(zeros(3, 5), 4))).toBe(0);
  });
});

describe('joint transmission', () => {
  test("keeps each BS's power and meets the KKT conditions", () => {
    const property = fc.property(problem, (given) => {
      const channels = given.kinds.map((kind, bs) => KINDS[kind](given.streams, given.antennas, given.seed + 2 * bs));
      const weights = weightsFor(given);
      expectOptimal(
        channels,
        weights,
        jointPrecoders(channels, given.weighted ? weights : undefined, given.powerW),
        given.powerW,
        1e-6,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('with one BS is the precoder of one BS', () => {
    const channels = gaussian(6, 8);
    expectClose(jointPrecoders([channels], undefined, 0.1)[0], mmsePrecoders([{ channels, own: true }], 8, 0.1), 1e-8);
  });

  test('is empty without streams', () => {
    expect(jointPrecoders([zeros(0, 4)], undefined, 1)).toEqual([zeros(0, 4)]);
  });
});

test('MMSE combiners match NumPy', () => {
  const { arrivals: arrived, wanted, noise, combiners } = numpy.solve;
  expectClose(mmseCombiners(covariance(arrived), wanted, noise), combiners);
});

describe('rates', () => {
  const one = matrixOf(1, 1, () => [1, 0]);

  test('are −log2 of the MMSE, with streams in any order and unsent ones at 0', () => {
    const channel = [gaussian(9, 5, 1), gaussian(9, 5, 2), gaussian(9, 5, 3)];
    const sent = [
      { streams: [4, 5, 0], precoders: gaussian(3, 5, 4) },
      undefined,
      { streams: [2, 3], precoders: gaussian(2, 5, 5) },
    ];
    const { rates, combiners } = scoreStreams(channel, sent, { ueCount: 3, ueAntennas: 3, streams: 2, noiseW: 0.7 });
    const arrived = stackRows(
      [0, 2].flatMap((bs) => arrivals([rowBlock(channel[bs], 6, 3)], sent[bs].precoders)),
      3,
    );
    const expected = mmseCombiners(covariance(arrived), rowBlock(arrived, 0, 2), 0.7);
    expectClose(combiners[2], expected);
    for (const s of [0, 1])
      expect(rates[2][s]).toBeCloseTo(-Math.log2(1 - entry(innerProducts(expected, arrived), s, s)[0]), 10);
    expect(rates[0][1]).toBe(0);
  });

  test.each([
    { subbands: 1, joint: false },
    { subbands: 1, joint: true },
    { subbands: 3, joint: false },
    { subbands: 3, joint: true },
  ])('come from Σ H·W in a network that is computed in parts: %o', ({ subbands, joint }) => {
    const receivers = { ueCount: 70, ueAntennas: 2, streams: 2, noiseW: 1, subbands };
    const channel = [1, 2].map((seed) => gaussian(140 * subbands, 3, seed));
    const sent = [0, 1].map((bs) => {
      const streams = range(140).filter((stream) => joint || Math.floor(stream / 6) % 2 === bs);
      return { streams, precoders: gaussian(subbands * streams.length, 3, 3 + bs) };
    });
    const expected = matrixOf(140 * subbands, 140, (row, stream) => {
      let [re, im] = [0, 0];
      for (const [bs, { streams, precoders }] of sent.entries()) {
        if (!streams.includes(stream)) continue;
        const w = rowBlock(precoders, ((row >> 1) % subbands) * streams.length + streams.indexOf(stream), 1);
        const [x, y] = plainProduct(rowBlock(channel[bs], row, 1), transpose(w)).data;
        [re, im] = [re + x, im + y];
      }
      return [re, im];
    });
    expectClose(arrivalsAtUes(channel, sent, receivers), expected);
  });

  test('add a stream from two BSs coherently', () => {
    const sent = [1, 2].map((gain) => ({ streams: [0], precoders: scale(one, gain) }));
    const { rates } = scoreStreams([one, one], sent, { ueCount: 1, ueAntennas: 1, streams: 1, noiseW: 3 });
    expect(rates[0][0]).toBeCloseTo(2, 12);
  });

  test.each([1e-3, 1e-8, 1e-12, 1e-16, 1e-20])('stay accurate with a noise of %d', (noiseW) => {
    const arrived = stackRows([gaussian(1, 4, 1), scale(gaussian(1, 4, 2), 1e-5)], 4);
    const sent = [{ streams: [0, 1], precoders: diagonal([1, 1]) }];
    const { rates } = scoreStreams([transpose(arrived)], sent, { ueCount: 1, ueAntennas: 4, streams: 2, noiseW });
    const [a, b] = [rowBlock(arrived, 0, 1), rowBlock(arrived, 1, 1)];
    const sinr = (x, y) => (normSquared(x) - normSquared(innerProducts(x, y)) / (noiseW + normSquared(y))) / noiseW;
    expect(rates[0]).toEqual([sinr(a, b), sinr(b, a)].map((value) => expect.closeTo(Math.log2(1 + value), 7)));
  });
});
