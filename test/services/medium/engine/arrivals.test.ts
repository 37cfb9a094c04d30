import { expect, test } from 'vitest';
import { Arrivals } from '../../../../services/medium/engine/arrivals.js';
import { dmrsOfArrivals, received } from '../../../../shared/radio/pilots/index.js';
import { arrivalsAtUes } from '../../../../shared/radio/precoding/index.js';
import { gaussian } from '../../../support/matrices.js';

test('DMRS that is read after other groups have had their turn is that of its own group', () => {
  const receivers = { ueCount: 3, ueAntennas: 2, streams: 1, noiseW: 1 };
  const sent = [{ streams: [0, 1, 2], precoders: gaussian(3, 4) }];
  const groups = [4, 2, 4, 6].map((rows, seed) => [gaussian(rows, 4, seed + 1)]);
  const arrivals = new Arrivals(receivers);
  const dmrsOf = (arrived) => received(dmrsOfArrivals(arrived, 1, 8), 0);
  const late = groups.map((channel) => dmrsOf(arrivals.of(channel, sent)));
  const expected = groups.map((channel) => dmrsOf(() => arrivalsAtUes(channel, sent, receivers)));
  expect(late.map(({ data }) => data)).toEqual(expected.map(({ data }) => data));
});
