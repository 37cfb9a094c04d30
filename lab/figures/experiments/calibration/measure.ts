// One drop in the calibration configurations of TR 38.901, section 7.8.
import { addInPlace, innerProducts, rowBlock, zeros } from '../../../../shared/numeric/linalg/index.js';
import {
  type AntennaArray,
  RESPONSE_LENGTH,
  respond,
  SINGLE_ELEMENT,
} from '../../../../shared/radio/channel/tr38901/antenna.js';
import { LinkSum, type Receiver } from '../../../../shared/radio/channel/tr38901/coefficients.js';
import { type Drop, drawDrop, type Link } from '../../../../shared/radio/channel/tr38901/drop.js';
import { SECTOR_BEARINGS_DEG } from '../../../../shared/radio/channel/tr38901/grid.js';
import { drawRays, Rays } from '../../../../shared/radio/channel/tr38901/rays.js';
import type { Environment } from '../../../../shared/radio/channel/tr38901/tables.js';
import { angleSpreadDeg, delaySpreadS } from './spreads.js';

export type Metric =
  | `${'largeScale' | 'config1' | 'config2'}.${'couplingGainDb' | 'sirDb'}`
  | `config1.${'delaySpreadNs' | 'asdDeg' | 'zsdDeg' | 'asaDeg' | 'zsaDeg'}`
  | `config2.${'firstSingularDb' | 'secondSingularDb' | 'singularRatioDb'}`;

/** A value for each UE or, for the singular values, for each of its resource blocks. */
export type Samples = Record<Metric, number[]>;

const DEPLOYMENT = {
  seed: 1,
  carrierGhz: 6,
  sites: 19,
  uesPerSector: 5,
  indoorShare: 0.8,
  wall: 'mixed',
  wraparound: true,
} as const;
export const UES_PER_DROP = 3 * DEPLOYMENT.sites * DEPLOYMENT.uesPerSector;

const ELEMENT: AntennaArray = {
  ...SINGLE_ELEMENT,
  ...{ columns: 1, rows: 1, horizontalSpacingLambda: 0.5, verticalSpacingLambda: 0.5 },
  ...{ slantsDeg: [0], pattern: 'sector' },
};
/** Tables 7.8-1 and 7.8-2. Of config1, only port 0 is measured. */
const BS_ARRAYS = {
  largeScale: { ...ELEMENT, elementsHigh: 10, tiltDeg: 12 },
  config1: { ...ELEMENT, elementsWide: 4, elementsHigh: 4, tiltDeg: 12, slantsDeg: [45] },
  config2: { ...ELEMENT, columns: 2, rows: 2 },
} satisfies Record<string, AntennaArray>;
const UE_ARRAY: AntennaArray = { ...ELEMENT, slantsDeg: [0, 90], mechanicalTiltDeg: 90, pattern: 'isotropic' };

const BLOCKS = 10;
const SUBCARRIERS = 12;
/** Resource blocks of 15 kHz subcarriers, 1.8 MHz apart. */
const OFFSETS_HZ = Array.from(
  { length: BLOCKS * SUBCARRIERS },
  (_, index) =>
    (Math.floor(index / SUBCARRIERS) - (BLOCKS - 1) / 2) * 1.8e6 +
    ((index % SUBCARRIERS) - (SUBCARRIERS - 1) / 2) * 15e3,
);

function toDb(ratio: number): number {
  return 10 * Math.log10(ratio);
}

/** Along the direct line, without rays. */
function largeScaleGain({ gainDb, directDeg }: Link, bearingDeg: number): number {
  const field = new Float64Array(RESPONSE_LENGTH);
  const direction = {
    azimuthsDeg: Float64Array.of(directDeg.aod),
    zenithsDeg: Float64Array.of(directDeg.zod),
    count: 1,
  };
  respond(field, BS_ARRAYS.largeScale, bearingDeg, direction);
  return 10 ** (gainDb / 10) * (field[0] ** 2 + field[1] ** 2);
}

/** The eigenvalues of each resource block's mean H·Hᴴ, the larger first. */
function blockEigenvalues(sum: LinkSum): [number, number][] {
  const channel = zeros(2 * OFFSETS_HZ.length, 4);
  sum.sumInto(channel);
  return Array.from({ length: BLOCKS }, (_, block) => {
    const mean = zeros(2, 2);
    for (let i = 0; i < SUBCARRIERS; i++) {
      const h = rowBlock(channel, 2 * (block * SUBCARRIERS + i), 2);
      addInPlace(mean, innerProducts(h, h));
    }
    const [a, , re, im, , , d] = mean.data.map((value) => value / SUBCARRIERS);
    const radius = Math.hypot((a - d) / 2, re, im);
    return [(a + d) / 2 + radius, (a + d) / 2 - radius];
  });
}

class Survey {
  readonly samples: Partial<Samples> = {};
  private readonly rays = new Rays();
  private readonly flat = new LinkSum(this.rays, [0]);
  private readonly wide = new LinkSum(this.rays, OFFSETS_HZ);

  constructor(private readonly drop: Drop) {}

  private add(metric: Metric, value: number): void {
    this.samples[metric] ??= [];
    this.samples[metric].push(value);
  }

  /** Records the strongest sector's gain, and its ratio to all the others. Returns that sector. */
  private attach(configuration: keyof typeof BS_ARRAYS, gains: readonly number[]): number {
    const best = Math.max(...gains);
    const serving = gains.indexOf(best);
    this.add(`${configuration}.couplingGainDb`, toDb(best));
    this.add(
      `${configuration}.sirDb`,
      toDb(best / gains.reduce((sum, gain, bs) => (bs === serving ? sum : sum + gain), 0)),
    );
    return serving;
  }

  private addSpreads(ue: number, serving: number): void {
    const { rays } = this;
    drawRays(rays, this.drop, Math.floor(serving / 3), ue);
    this.add('config1.delaySpreadNs', 1e9 * delaySpreadS(rays));
    this.add('config1.asdDeg', angleSpreadDeg(rays, rays.aod));
    this.add('config1.zsdDeg', angleSpreadDeg(rays, rays.zod));
    this.add('config1.asaDeg', angleSpreadDeg(rays, rays.aoa));
    this.add('config1.zsaDeg', angleSpreadDeg(rays, rays.zoa));
  }

  private addSingularValues(ue: number, serving: number, receiver: Receiver): void {
    drawRays(this.rays, this.drop, Math.floor(serving / 3), ue);
    this.wide.arrive(0, receiver);
    this.wide.depart(BS_ARRAYS.config2, SECTOR_BEARINGS_DEG[serving % 3]);
    for (const [first, second] of blockEigenvalues(this.wide)) {
      this.add('config2.firstSingularDb', toDb(first));
      this.add('config2.secondSingularDb', toDb(second));
      this.add('config2.singularRatioDb', toDb(first / second));
    }
  }

  visit(ue: number): void {
    const { drop, rays, flat } = this;
    const receiver = { ...drop.ues[ue], array: UE_ARRAY, travelledWavelengths: 0 };
    const gains: Record<keyof typeof BS_ARRAYS, number[]> = { largeScale: [], config1: [], config2: [] };
    for (const [site, links] of drop.links.entries()) {
      drawRays(rays, drop, site, ue);
      flat.arrive(links[ue].gainDb, receiver);
      for (const bearingDeg of SECTOR_BEARINGS_DEG) {
        gains.largeScale.push(largeScaleGain(links[ue], bearingDeg));
        for (const configuration of ['config1', 'config2'] as const) {
          flat.depart(BS_ARRAYS[configuration], bearingDeg);
          gains[configuration].push(flat.couplingGain());
        }
      }
    }
    this.attach('largeScale', gains.largeScale);
    this.addSpreads(ue, this.attach('config1', gains.config1));
    this.addSingularValues(ue, this.attach('config2', gains.config2), receiver);
  }
}

export function measureDrop(environment: Environment, drop: number): Samples {
  const survey = new Survey(drawDrop({ ...DEPLOYMENT, drop, environment, siteDistanceM: environment.siteDistanceM }));
  for (let ue = 0; ue < UES_PER_DROP; ue++) survey.visit(ue);
  return survey.samples as Samples;
}
