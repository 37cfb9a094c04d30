import { describe, expect, test } from 'vitest';
import { applyOverrides, listPresets, resolveScenario } from '../../../../../shared/files/scenario/index.js';
import { normSquared, rowBlock, subtract } from '../../../../../shared/numeric/linalg/index.js';
import { createChannel } from '../../../../../shared/radio/channel/index.js';
import { SINGLE_ELEMENT } from '../../../../../shared/radio/channel/tr38901/antenna.js';
import { LinkSum } from '../../../../../shared/radio/channel/tr38901/coefficients.js';
import { correlate } from '../../../../../shared/radio/channel/tr38901/correlate.js';
import { drawDrop } from '../../../../../shared/radio/channel/tr38901/drop.js';
import { SECTOR_BEARINGS_DEG } from '../../../../../shared/radio/channel/tr38901/grid.js';
import { drawRays, Rays } from '../../../../../shared/radio/channel/tr38901/rays.js';
import { ENVIRONMENTS } from '../../../../../shared/radio/channel/tr38901/tables.js';
import { expectClose, mean, range } from '../../../../support/matrices.js';
import { expected, expectPercentiles } from './support.js';

const urban = listPresets().find(({ name }) => name === 'urban').input;
const scenarioWith = (...settings) => resolveScenario(applyOverrides(urban, settings));
const channelWith = (...settings) => createChannel({ scenario: scenarioWith('layout.sites=1', ...settings) });
const dropOf = ({ seed, channel, layout }, drop) => {
  const environment = ENVIRONMENTS[channel.model];
  return drawDrop({
    seed,
    drop,
    environment,
    carrierGhz: channel.carrierGhz,
    siteDistanceM: environment.siteDistanceM,
    ...layout,
  });
};

/** [ue][bs] */
function couplingGains(scenario, number) {
  const drop = dropOf(scenario, number);
  const bs = { ...scenario.bs.array, slantsDeg: [45, -45], pattern: 'sector' };
  const array = { ...scenario.ue.array, ...SINGLE_ELEMENT, slantsDeg: [0, 90], pattern: 'isotropic' };
  const rays = new Rays();
  const sum = new LinkSum(rays, [0]);
  return drop.ues.map((ue, id) =>
    drop.links.flatMap((links, site) => {
      drawRays(rays, drop, site, id);
      sum.arrive(links[id].gainDb, { ...ue, array, travelledWavelengths: 0 });
      return SECTOR_BEARINGS_DEG.map((bearingDeg) => {
        sum.depart(bs, bearingDeg);
        return sum.couplingGain();
      });
    }),
  );
}

test("the urban preset has the NumPy model's coupling gains and SIRs", () => {
  const drops = 20;
  const gains = range(drops).flatMap((drop) => couplingGains(scenarioWith(), drop));
  const best = gains.map((ue) => Math.max(...ue));
  const others = gains.map((ue, i) => ue.reduce((sum, gain) => sum + gain) - best[i]);
  expectPercentiles(
    expected.runs.urban,
    'serving.couplingGainDb',
    best.map((gain) => 10 * Math.log10(gain)),
    drops,
  );
  expectPercentiles(
    expected.runs.urban,
    'serving.sirDb',
    best.map((gain, i) => 10 * Math.log10(gain / others[i])),
    drops,
  );
}, 60_000);

describe('large-scale parameters', () => {
  test('correlate by exp(−Δ/d) over distance, and with each other as the table says', () => {
    const table = ENVIRONMENTS.uma.los;
    const positions = [
      [0, 0],
      [12, 16],
      [100, 0],
    ];
    // The map is linear, so its responses to unit inputs give the covariance exactly.
    const responses = range(21).map((one) =>
      correlate(
        table,
        positions,
        range(3).map((link) => range(7).map((parameter) => Number(7 * link + parameter === one))),
      ),
    );
    const covariance = (a, p, b, q) => responses.reduce((sum, x) => sum + x[a][p] * x[b][q], 0);
    expect(covariance(0, 0, 1, 0)).toBeCloseTo(Math.exp(-20 / 37), 7);
    expect(covariance(0, 0, 2, 0)).toBeCloseTo(Math.exp(-100 / 37), 7);
    for (const p of range(7)) {
      for (const q of range(p + 1))
        expect(covariance(1, p, 1, q)).toBeCloseTo(p === q ? 1 : table.correlations[p - 1][q], 7);
    }
  });

  const scenario = scenarioWith(
    'channel.model=uma',
    'layout.sites=1',
    'layout.uesPerSector=20',
    'layout.siteDistanceM=100',
  );
  const drops = range(150).map((drop) => dropOf(scenario, drop));
  const indoorLinks = ({ ues, links }) =>
    links[0].map((link, id) => ({ ...link, ...ues[id] })).filter(({ indoor }) => indoor);

  test('shadow near UEs of one floor alike, and those of different floors independently', () => {
    const pairs = drops.map(indoorLinks).flatMap((links) =>
      links.flatMap((a, i) =>
        links.slice(0, i).map((b) => ({
          sameFloor: a.heightM === b.heightM,
          wanted: Math.exp(-Math.hypot(a.offsetM[0] - b.offsetM[0], a.offsetM[1] - b.offsetM[1]) / 7),
          product: (a.shadowDb * b.shadowDb) / 7 ** 2,
        })),
      ),
    );
    for (const sameFloor of [true, false]) {
      const near = pairs.filter((pair) => pair.sameFloor === sameFloor && pair.wanted > 0.4);
      expect(near.length).toBeGreaterThan(500);
      const error = mean(near.map(({ product, wanted }) => product - (sameFloor ? wanted : 0)));
      expect(Math.abs(error)).toBeLessThan(5 * Math.sqrt(2 / near.length));
    }
  });

  test('give the links with more power the shorter delay spreads', () => {
    const products = drops
      .flatMap(indoorLinks)
      .map(({ shadowDb, delaySpreadS }) => ((shadowDb / 7) * (Math.log10(delaySpreadS) + 6.62)) / 0.32);
    expect(Math.abs(mean(products) + 0.5)).toBeLessThan(0.1);
  });
});

describe('the channel of a scenario', () => {
  test('has UEs in the hexagons of their sectors, and the strongest first port serves', () => {
    const settings = ['layout.sites=1', 'layout.uesPerSector=30', 'band.subbands=2'];
    const { layout, serving, at } = channelWith(...settings);
    expect(layout).toMatchObject({
      bs: [
        [0, 0],
        [0, 0],
        [0, 0],
      ],
      bsBearingsDeg: [30, 150, 270],
      siteDistanceM: 200,
      wraparoundM: [],
    });
    for (const [id, [x, y]] of layout.ue.entries()) {
      const bearing = (layout.bsBearingsDeg[Math.floor(id / 30)] * Math.PI) / 180;
      const [u, v] = [x - (200 / 3) * Math.cos(bearing), y - (200 / 3) * Math.sin(bearing)];
      const reach = Math.max(
        ...range(6).map((side) => u * Math.cos((side * Math.PI) / 3) + v * Math.sin((side * Math.PI) / 3)),
      );
      expect(reach).toBeLessThanOrEqual(100 / Math.sqrt(3));
      expect(Math.hypot(x, y)).toBeGreaterThanOrEqual(10);
      if (!layout.ueIndoor[id]) expect(layout.ueHeightsM[id]).toBe(1.5);
    }
    const gains = couplingGains(scenarioWith(...settings), 0);
    expect(serving).toEqual(gains.map((ue) => ue.indexOf(Math.max(...ue))));
    const powers = gains.flatMap((ue, k) =>
      ue.map((gain, b) => normSquared(rowBlock(at(0, 0)[b], 8 * k, 8)) / (8 * 32) / gain),
    );
    expect(Math.abs(mean(powers) - 1)).toBeLessThan(0.15);
  });

  test('keeps its city when the band or the speed changes', () => {
    const narrow = channelWith('band.subbands=1');
    const wide = channelWith('ue.speedKmh=30');
    expect([wide.layout, wide.serving]).toEqual([narrow.layout, narrow.serving]);
    expectClose(rowBlock(wide.at(0, 0)[1], (5 * 13 + 6) * 4, 4), rowBlock(narrow.at(0, 0)[1], 5 * 4, 4));
  });

  test('is one object while UEs stand, and changes no faster than the Doppler shift when they move', () => {
    const still = channelWith();
    expect(still.at(4e6, 2)).toBe(still.at(0, 0));
    const moving = channelWith('ue.speedKmh=3');
    const [[first], [later]] = [moving.at(0, 0), moving.at(2e6, 1)];
    const fastest = 2 * Math.PI * (3 / 3.6) * (3.5e9 / 3e8) * 2e-3;
    const changes = range(12).map((ue) => {
      const [before, after] = [first, later].map((sample) => rowBlock(sample, 52 * ue, 52));
      return normSquared(subtract(after, before)) / normSquared(before) / fastest ** 2;
    });
    expect(mean(changes)).toBeGreaterThan(0.25);
    expect(mean(changes)).toBeLessThan(1);
    expect(channelWith('ue.speedKmh=6').at(1e6, 0)[0]).toEqual(later);
  });
});
