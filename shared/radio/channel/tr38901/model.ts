// The system-level downlink channel of 3GPP TR 38.901 V16.1.
import { rowBlock, unfilled } from '../../../numeric/linalg/matrix.js';
import { linearArray } from '../../array/panel.js';
import { rememberLast, subbandOffsetsHz } from '../sampling.js';
import type { ChannelModel, ChannelSample, Layout, NetworkSettings } from '../types.js';
import { type AntennaArray, SINGLE_ELEMENT } from './antenna.js';
import { LinkSum } from './coefficients.js';
import { type Deployment, type Drop, drawDrop } from './drop.js';
import { SECTOR_BEARINGS_DEG } from './grid.js';
import { drawRays, Rays } from './rays.js';
import { DEFAULT_BS_ELEMENTS, DEFAULT_LAYOUT, DEFAULT_UE_SPACING, type Tr38901Settings } from './settings.js';
import { type Environment, LIGHT_SPEED_MPS } from './tables.js';

type Settings = NetworkSettings & Tr38901Settings;

function bsArrayOf({ bs }: Settings): AntennaArray {
  const { polarizations, ...array } = { ...linearArray(bs.antennas), ...DEFAULT_BS_ELEMENTS, ...bs.array };
  return { ...array, pattern: 'sector', slantsDeg: polarizations === 2 ? [45, -45] : [0] };
}

function ueArrayOf({ ue }: Settings): AntennaArray {
  const { polarizations, ...array } = { ...linearArray(ue.antennas), ...DEFAULT_UE_SPACING, ...ue.array };
  return { ...array, ...SINGLE_ELEMENT, pattern: 'isotropic', slantsDeg: polarizations === 2 ? [0, 90] : [0] };
}

function layoutOf({ deployment, sites, shifts, ues }: Drop): Layout {
  return {
    bs: sites.flatMap((site) => SECTOR_BEARINGS_DEG.map(() => site)),
    ue: ues.map(({ position }) => position),
    bsBearingsDeg: sites.flatMap(() => SECTOR_BEARINGS_DEG),
    siteDistanceM: deployment.siteDistanceM,
    wraparoundM: shifts,
    ueIndoor: ues.map(({ indoor }) => indoor),
    ueHeightsM: ues.map(({ heightM }) => heightM),
  };
}

/** Every link at one instant. Time 0 also fills `couplingGains`, as [bs][ue], which hold for the drop. */
function sumLinks(drop: Drop, settings: Settings, timeS: number, couplingGains: Float64Array[]): ChannelSample {
  const [bsArray, ueArray] = [bsArrayOf(settings), ueArrayOf(settings)];
  const offsetsHz = subbandOffsetsHz(settings.band);
  const rows = offsetsHz.length * settings.ue.antennas;
  const wavelengthM = LIGHT_SPEED_MPS / (settings.channel.carrierGhz * 1e9);
  const travelledWavelengths = ((settings.ue.speedKmh / 3.6) * timeS) / wavelengthM;
  const sample = couplingGains.map(() => unfilled(drop.ues.length * rows, settings.bs.antennas));
  const rays = new Rays();
  const sum = new LinkSum(rays, offsetsHz);
  for (let site = 0; site < drop.sites.length; site++) {
    for (const [ue, { bearingDeg, headingDeg }] of drop.ues.entries()) {
      drawRays(rays, drop, site, ue);
      sum.arrive(drop.links[site][ue].gainDb, { array: ueArray, bearingDeg, headingDeg, travelledWavelengths });
      for (let sector = 0; sector < 3; sector++) {
        sum.depart(bsArray, SECTOR_BEARINGS_DEG[sector]);
        if (timeS === 0) couplingGains[3 * site + sector][ue] = sum.couplingGain();
        sum.sumInto(rowBlock(sample[3 * site + sector], ue * rows, rows));
      }
    }
  }
  return sample;
}

/** BS 3·site + k is sector k of a site. The sector whose first port is strongest serves. */
export function tr38901(environment: Environment): ChannelModel<Tr38901Settings> {
  return (settings) => {
    const { seed, bs, ue, channel, layout } = settings;
    const deployment: Deployment = {
      ...{ seed, drop: settings.drop, environment, carrierGhz: channel.carrierGhz },
      ...{ ...DEFAULT_LAYOUT, ...layout, siteDistanceM: layout?.siteDistanceM ?? environment.siteDistanceM },
    };
    const drop = drawDrop(deployment);
    const couplingGains = Array.from({ length: bs.count }, () => new Float64Array(ue.count));
    const sample = rememberLast((timeS) => sumLinks(drop, settings, timeS, couplingGains));
    sample(0);
    return {
      merit: (b, k) => couplingGains[b][k],
      layout: layoutOf(drop),
      at: (timeNs) => sample(ue.speedKmh > 0 ? timeNs / 1e9 : 0),
    };
  };
}
