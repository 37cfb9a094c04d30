// What TR 38.901 fixes without a random draw, against reference/tr38901.py.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rowBlock, zeros } from '../../../../../shared/numeric/linalg/index.js';
import {
  COLUMN_STEP,
  RESPONSE_LENGTH,
  ROW_STEP,
  respond,
} from '../../../../../shared/radio/channel/tr38901/antenna.js';
import { LinkSum } from '../../../../../shared/radio/channel/tr38901/coefficients.js';
import { offsetFromSite, sitePositions, wraparoundShifts } from '../../../../../shared/radio/channel/tr38901/grid.js';
import {
  environmentHeightM,
  losProbability,
  pathLossDb,
  wallLossDb,
} from '../../../../../shared/radio/channel/tr38901/loss.js';
import { Rays } from '../../../../../shared/radio/channel/tr38901/rays.js';
import { ENVIRONMENTS, LIGHT_SPEED_MPS } from '../../../../../shared/radio/channel/tr38901/tables.js';
import { range } from '../../../../support/matrices.js';
import { expected } from './support.js';

const { exact } = expected;
const environmentOf = (name) => ENVIRONMENTS[name.toLowerCase()];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const turned = (z, step, count) => range(count).reduce((product) => times(product, step), z);

function expectWithin(actual, wanted, tolerance = 1e-9) {
  const [ours, theirs] = [[actual].flat(5), [wanted].flat(5)];
  expect(ours).toHaveLength(theirs.length);
  expect(Math.max(...ours.map((value, i) => Math.abs(value - theirs[i])))).toBeLessThan(tolerance);
}

const arrayOf = (array) => ({
  columns: array.n1,
  rows: array.n2,
  slantsDeg: array.slants,
  elementsWide: array.sub_h,
  elementsHigh: array.sub_v,
  horizontalSpacingLambda: array.dh,
  verticalSpacingLambda: array.dv,
  tiltDeg: array.tilt - 90,
  mechanicalTiltDeg: array.downtilt,
  pattern: array.directional ? 'sector' : 'isotropic',
});

/** For θ and for φ, each port's complex field. */
function portFields(array, bearingDeg, azimuthDeg, zenithDeg) {
  const out = new Float64Array(RESPONSE_LENGTH);
  respond(out, array, bearingDeg, {
    azimuthsDeg: Float64Array.of(azimuthDeg),
    zenithsDeg: Float64Array.of(zenithDeg),
    count: 1,
  });
  const places = array.columns * array.rows;
  return [0, 1].map((part) =>
    range(array.slantsDeg.length * places).map((port) => {
      const first = [out[2 * Math.floor(port / places) + part], 0];
      const column = turned(first, out.subarray(COLUMN_STEP), Math.floor(port / array.rows) % array.columns);
      return turned(column, out.subarray(ROW_STEP), port % array.rows);
    }),
  );
}

test('the probability of a line of sight', () => {
  for (const { scenario, outdoorDistanceM, ueHeightM, value } of exact.losProbability) {
    expectWithin(losProbability(environmentOf(scenario), outdoorDistanceM, ueHeightM), value);
  }
});

test('the loss along the path and through walls', () => {
  for (const { scenario, fcGHz, distance2dM, ueHeightM, environmentHeightM, losDb, nlosDb } of exact.pathLoss) {
    const path = { distanceM: distance2dM, heightM: ueHeightM, environmentHeightM };
    expectWithin(
      [true, false].map((los) => pathLossDb(environmentOf(scenario), fcGHz, { ...path, los })),
      [losDb, nlosDb],
    );
  }
  for (const { fcGHz, lowDb, highDb } of exact.wallLoss) {
    expectWithin([wallLossDb('low', fcGHz), wallLossDb('high', fcGHz)], [lowDb, highDb]);
  }
});

test('only a high UE in UMa can have a raised ground, up to 1.5 m below it', () => {
  const { umi, uma } = ENVIRONMENTS;
  expect([0, 0.5, 0.99].map((which) => environmentHeightM(uma, 300, 19.5, [0.99, which]))).toEqual([12, 15, 18]);
  expect(environmentHeightM(uma, 300, 19.5, [0.1, 0.5])).toBe(1);
  expect(environmentHeightM(uma, 300, 10.5, [0.99, 0.5])).toBe(1);
  expect(environmentHeightM(umi, 300, 19.5, [0.99, 0.5])).toBe(1);
});

test('the zenith spread and offset of departure', () => {
  for (const { scenario, fcGHz, distance2dM, ueHeightM, los, ...wanted } of exact.zenithTables) {
    const { lgZsdDeg, zodOffsetDeg, lgFrequency } = environmentOf(scenario);
    const { mean, std } = lgZsdDeg(los, distance2dM, ueHeightM);
    expectWithin([mean, std], [wanted.lgZsdMean, wanted.lgZsdStd]);
    if (!los) expectWithin(zodOffsetDeg(lgFrequency(fcGHz), distance2dM, ueHeightM), wanted.zodOffsetDeg);
  }
});

test("the statistics of each state are those of the NumPy model's tables", () => {
  const tables = JSON.parse(
    readFileSync(new URL('../../../../../reference/tr38901-parameters.json', import.meta.url), 'utf8'),
  );
  for (const [name, { states }] of Object.entries(tables.scenarios)) {
    for (const [ours, state] of [
      ['los', states.LOS],
      ['nlos', states.NLOS],
      ['indoor', states.O2I],
    ]) {
      expect(environmentOf(name)[ours]).toEqual({
        lgDelaySpreadS: state.lgDS,
        lgAsdDeg: state.lgASD,
        lgAsaDeg: state.lgASA,
        lgZsaDeg: state.lgZSA,
        shadowStdDb: state.sfStdDb,
        kDb: state.kDb ?? undefined,
        xprDb: state.xprDb,
        clusters: {
          count: state.clusters,
          shadowStdDb: state.clusterShadowDb,
          delayScaling: state.delayScaling,
          azimuthScaling: tables.azimuthScaling[state.clusters],
          zenithScaling: tables.zenithScaling[state.clusters],
        },
        withinCluster: {
          delaySpreadNs: state.clusterDsNs,
          asdDeg: state.clusterAsdDeg,
          asaDeg: state.clusterAsaDeg,
          zsaDeg: state.clusterZsaDeg,
        },
        correlationDistancesM: state.correlationDistanceM.map((distanceM) => distanceM ?? 1),
        correlations: state.correlation.slice(1).map((row, i) => row.slice(0, i + 1)),
      });
    }
  }
});

test('the gain of an element and the fields of ports', () => {
  const element = { ...arrayOf(expected.calibrationArrays.config2), columns: 1, rows: 1 };
  for (const { azimuthDeg, zenithDeg, gainDb } of exact.elementGain) {
    expectWithin(20 * Math.log10(portFields(element, 0, azimuthDeg, zenithDeg)[0][0][0]), gainDb);
  }
  for (const { array, bearingDeg, azimuthDeg, zenithDeg, theta, phi } of exact.portResponse) {
    expectWithin(portFields(arrayOf(array), bearingDeg, azimuthDeg, zenithDeg), [theta, phi]);
  }
});

test('the sites, and the nearest of their images', () => {
  for (const { sites, isdM, siteXy, shiftXy, ues } of exact.wraparound) {
    const [positions, shifts] = [sitePositions(sites, isdM), wraparoundShifts(sites, isdM)];
    expectWithin([positions, shifts], [siteXy, shiftXy.slice(1)]);
    for (const { xy, distanceM, azimuthDeg } of ues) {
      const offsets = positions.map((site) => offsetFromSite(site, xy, shifts));
      expectWithin(
        offsets.map(([x, y]) => Math.hypot(x, y)),
        distanceM,
      );
      expectWithin(
        offsets.map(([x, y]) => (Math.atan2(y, x) * 180) / Math.PI),
        azimuthDeg,
      );
    }
  }
});

const link = exact.coefficients;

function sumOfGivenRays(bs, ue, offsetsHz, timeS) {
  const rays = new Rays();
  for (const name of ['power', 'aod', 'zod', 'aoa', 'zoa', 'coupling']) rays[name].set(link.rays[name].flat(3));
  rays.count = 3;
  rays.taps = link.rays.delay.map((delayS, ray) => ({ end: ray + 1, delayS }));
  const [vx, vy] = link.ueVelocity;
  const sum = new LinkSum(rays, offsetsHz);
  sum.arrive(link.gainDb, {
    array: ue,
    bearingDeg: link.ueBearingDeg,
    headingDeg: (Math.atan2(vy, vx) * 180) / Math.PI,
    travelledWavelengths: (Math.hypot(vx, vy) * timeS * link.fcGHz * 1e9) / LIGHT_SPEED_MPS,
  });
  sum.depart(bs, link.bsBearingDeg);
  const ports = ({ slantsDeg, columns, rows }) => slantsDeg.length * columns * rows;
  const channel = zeros(offsetsHz.length * ports(ue), ports(bs));
  sum.sumInto(channel);
  const subbands = offsetsHz.map((_, i) => [...rowBlock(channel, i * ports(ue), ports(ue)).data]);
  return { subbands, couplingGainDb: 10 * Math.log10(sum.couplingGain()) };
}

test('three given rays, which pin the signs of Doppler and delay', () => {
  const [below, above] = link.offsetsHz;
  const offsetsHz = [below, -above, above, -below];
  const { subbands, couplingGainDb } = sumOfGivenRays(arrayOf(link.bs), arrayOf(link.ue), offsetsHz, link.timeS);
  expectWithin([subbands[0], subbands[2]], link.h, 1e-6);
  expectWithin(couplingGainDb, link.couplingGainDb, 1e-6);
});

test.each([
  [[[0], 1, 1], [[0], 1, 1], [0]],
  [
    [[45, -45], 3, 3],
    [[0], 1, 3],
    [-2e6, 0, 2e6],
  ],
  [
    [[0], 1, 5],
    [[0, 90], 3, 2],
    [-1e6, 1e6],
  ],
  [
    [[45, -45], 4, 3],
    [[0, 90], 1, 1],
    [-4e6, -2e6, 0, 2e6, 4e6],
  ],
])('the kernel sums rays as the formula does, for a BS of %j and a UE of %j', (bsSizes, ueSizes, offsetsHz) => {
  const sized = (array, [slantsDeg, columns, rows]) => ({ ...arrayOf(array), slantsDeg, columns, rows });
  const [bs, ue] = [sized(link.bs, bsSizes), sized(link.ue, ueSizes)];
  const { power, delay, aod, zod, aoa, zoa, coupling } = link.rays;
  const sent = range(3).map((ray) => portFields(bs, link.bsBearingDeg, aod[ray], zod[ray]));
  const taken = range(3).map((ray) => portFields(ue, link.ueBearingDeg, aoa[ray], zoa[ray]));
  const entry = (offsetHz, u, s) => {
    const terms = range(12).map((term) => {
      const [ray, i, j] = [term >> 2, (term >> 1) & 1, term & 1];
      const [size, radians] = [10 ** (link.gainDb / 20) * Math.sqrt(power[ray]), -2 * Math.PI * offsetHz * delay[ray]];
      return [taken[ray][i][u], coupling[ray][i][j], sent[ray][j][s]].reduce(times, [
        size * Math.cos(radians),
        size * Math.sin(radians),
      ]);
    });
    return terms.reduce(([a, b], [c, d]) => [a + c, b + d]);
  };
  const wanted = offsetsHz.map((offsetHz) =>
    taken[0][0].map((_, u) => sent[0][0].map((_, s) => entry(offsetHz, u, s))),
  );
  expectWithin(sumOfGivenRays(bs, ue, offsetsHz, 0).subbands, wanted);
});
