import { describe, expect, test } from 'vitest';
import { applyOverrides, resolveScenario } from '../../../../shared/files/scenario/index.js';
import { innerProducts, normSquared, rowBlock, scale, transpose } from '../../../../shared/numeric/linalg/index.js';
import { createChannel, dopplerHz } from '../../../../shared/radio/channel/index.js';
import { entry, expectClose, gaussian, matrixOf, mean, numpy, range } from '../../../support/matrices.js';

const scenarioWith = (...settings: string[]) => resolveScenario(applyOverrides({}, settings));
const channelWith = (...settings: string[]) => createChannel({ scenario: scenarioWith(...settings) });
const drops = (count, ...settings) => {
  const scenario = scenarioWith(...settings);
  return range(count).map((drop) => createChannel({ scenario: { ...scenario, drop } }));
};
const oneLink = (position) => [
  'bs.count=1',
  'ue.count=1',
  'bs.antennas=4',
  'ue.antennas=2',
  `ue.positionsM=[[${position}]]`,
];

describe('the layout', () => {
  test('fills a grid row by row, and the nearest BS serves', () => {
    const { layout, serving } = channelWith('bs.count=5', 'ue.count=3', 'ue.positionsM=[[190,5],[40,90],[190,100]]');
    expect(layout.bs).toEqual([
      [0, 0],
      [100, 0],
      [200, 0],
      [0, 100],
      [100, 100],
    ]);
    expect(serving).toEqual([2, 3, 4]);
    expect(channelWith('ue.count=2', 'ue.serving=[3,3]').serving).toEqual([3, 3]);
  });

  test('spreads UEs over the rectangle of the sites, with a side of zero length widened', () => {
    const positions = drops(100, 'bs.count=2', 'channel.paths=1').flatMap(({ layout }) => layout.ue);
    for (const [axis, from] of [0, -50].entries()) {
      const offsets = positions.map((position) => position[axis] - from);
      expect([Math.floor(Math.min(...offsets) / 2), Math.ceil(Math.max(...offsets) / 2)]).toEqual([0, 50]);
    }
  });
});

describe('the one-ring channel', () => {
  test.each([
    ['60,80', -108],
    ['1,0', -78],
  ])('at [%s] has a mean power gain of %i dB', (position, gainDb) => {
    const gain = mean(drops(3000, ...oneLink(position)).map((channel) => normSquared(channel.at(0, 0)[0]) / 8));
    expect(Math.abs(10 * Math.log10(gain) - gainDb)).toBeLessThan(0.2);
  });

  test.each([
    [1, 1],
    [2, 4],
    [3, 7],
    [5, 10],
  ])('of %i × %i without spread is the conjugate steering vector of the bearing', (rows, cols) => {
    const sizes = [`ue.antennas=${rows}`, `bs.antennas=${cols}`];
    const [h] = channelWith(...oneLink('60,80'), ...sizes, 'channel.halfWidthDeg=0').at(0, 0);
    expect(normSquared(rowBlock(h, rows - 1, 1))).toBeGreaterThan(0);
    const steered = matrixOf(rows, cols, (n, m) => {
      const [re, im] = entry(h, n, 0);
      const phase = Math.atan2(im, re) - Math.PI * m * 0.8;
      return [Math.hypot(re, im) * Math.cos(phase), Math.hypot(re, im) * Math.sin(phase)];
    });
    expectClose(h, steered);
  });

  test('keeps its drop when UEs, antennas or speed are added', () => {
    const few = channelWith('ue.count=2', 'bs.antennas=8').at(0, 0);
    const many = channelWith('ue.speedKmh=30').at(0, 0);
    for (const bs of range(4)) expectClose(rowBlock(transpose(rowBlock(many[bs], 0, 12)), 0, 8), transpose(few[bs]));
  });

  test('is one object while UEs stand, and a function of time alone when they move', () => {
    const still = channelWith();
    expect(still.at(4e6, 2)).toBe(still.at(0, 0));
    const moving = channelWith('ue.speedKmh=3');
    moving.at(2e6, 1);
    expect(moving.at(4e6, 2)).toEqual(channelWith('ue.speedKmh=3').at(4e6, 2));
  });

  test('has the narrowband channel on the middle subband', () => {
    const [narrow, wide] = [1, 3].map((count) => channelWith(`band.subbands=${count}`, 'ue.speedKmh=3').at(2e6, 1)[2]);
    expect(rowBlock(wide, (5 * 3 + 1) * 6, 6).data).toEqual(rowBlock(narrow, 5 * 6, 6).data);
  });

  test('correlates over frequency as exponential delays do', () => {
    const band = ['band.subbands=2', 'band.subbandMhz=2', 'channel.delaySpreadNs=50'];
    const pairs = drops(2000, ...oneLink('60,80'), ...band).flatMap((channel) => {
      const both = { rows: 2, cols: 8, data: channel.at(0, 0)[0].data };
      return range(8).map((m) => [entry(both, 0, m), entry(both, 1, m)]);
    });
    const power = mean(pairs.map(([[a, b]]) => a * a + b * b));
    const re = mean(pairs.map(([[a, b], [c, d]]) => a * c + b * d)) / power;
    const im = mean(pairs.map(([[a, b], [c, d]]) => a * d - b * c)) / power;
    // E[H(f + Δ)·H(f)*] = 1/(1 + jx), with x = 2π·Δ·τ.
    const x = 2 * Math.PI * 2e6 * 50e-9;
    expect(Math.hypot(re - 1 / (1 + x * x), im + x / (1 + x * x))).toBeLessThan(0.04);
  });

  test('has the autocorrelation J0(2π·f_D·t)', () => {
    expect(dopplerHz(3, 6)).toBeCloseTo(16.678, 3);
    const channels = drops(3000, ...oneLink('60,80'), 'ue.speedKmh=3');
    const flat = (channel, timeS) => ({ rows: 1, cols: 8, data: channel.at(Math.round(timeS * 1e9), 0)[0].data });
    const starts = channels.map((channel) => flat(channel, 0.1));
    const power = mean(starts.map(normSquared));
    for (const [x, j0] of numpy.besselJ0) {
      const lagS = x / (2 * Math.PI * 16.678);
      const products = channels.map((channel, i) => innerProducts(starts[i], flat(channel, 0.1 + lagS)).data);
      expect(
        Math.hypot(mean(products.map(([re]) => re)) / power - j0, mean(products.map(([, im]) => im)) / power),
      ).toBeLessThan(0.04);
    }
  });
});

test('a channel file gives the sample of the drop and round, and its strongest BS at time 0 serves', () => {
  const sample = (drop, time) => [1 + 2 * time, 2].map((gain) => scale(gaussian(2, 4, drop), gain));
  const sizes = { bsCount: 2, ueCount: 1, bsAntennas: 4, ueAntennas: 2, drops: 9, sample };
  const scenario = scenarioWith('bs.count=2', 'ue.count=1', 'bs.antennas=4', 'ue.antennas=2', 'drop=5');
  const timed = createChannel({ scenario, channelFile: { ...sizes, times: 16 } });
  expect(timed.serving).toEqual([1]);
  expect(timed.at(0, 3)).toEqual(sample(5, 3));
  const acquisitionSample = (drop) => sample(drop, -1);
  const acquired = createChannel({ scenario, channelFile: { ...sizes, times: 16, acquisitionSample } });
  expect([timed.at(0, -1), acquired.at(0, -1), acquired.at(0, 0)]).toEqual([0, -1, 0].map((time) => sample(5, time)));
  const still = createChannel({ scenario, channelFile: sizes });
  expect(still.at(6e6, 3)).toBe(still.at(0, 0));
});
