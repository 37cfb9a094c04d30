// What holds for a whole drop: where the UEs are, and each link's gain and spreads (TR 38.901, 7.5 steps 1 to 4).
import { type RandomStream, randomStream } from '../../../numeric/random/index.js';
import type { Position } from '../types.js';
import { correlate, PARAMETER_COUNT } from './correlate.js';
import { drawInSector, offsetFromSite, SECTOR_BEARINGS_DEG, sitePositions, wraparoundShifts } from './grid.js';
import {
  environmentHeightM,
  INDOOR_LOSS_DB_PER_M,
  LEGACY_WALL_LOSS_DB,
  losProbability,
  MAX_INDOOR_DEPTH_M,
  pathLossDb,
  WALL_STD_DB,
  wallLossDb,
} from './loss.js';
import type { SiteLayout } from './settings.js';
import { type Environment, LIGHT_SPEED_MPS, type Normal, type OverFrequency, type StateTable } from './tables.js';

export interface Deployment extends Required<SiteLayout> {
  seed: number;
  drop: number;
  environment: Environment;
  carrierGhz: number;
}

export interface Ue {
  position: Position;
  heightM: number;
  indoor: boolean;
  /** Where its array looks, and where it goes. */
  bearingDeg: number;
  headingDeg: number;
  wallLossDb: number;
  /** How far inside it is, as each site sees it. */
  depthsM: number[];
}

/** One of each of the four angles: azimuth and zenith, of departure and of arrival. */
export interface Angles {
  aod: number;
  zod: number;
  aoa: number;
  zoa: number;
}

/** A site and a UE. The site's three sectors share it, and its rays. */
export interface Link {
  table: StateTable;
  /** From the site's nearest image to the UE. */
  offsetM: Position;
  shadowDb: number;
  /** Shadowing less path loss and the building's loss, without the antennas. */
  gainDb: number;
  /** The Ricean factor of a link with a direct ray. */
  kDb?: number;
  delaySpreadS: number;
  clusterDelaySpreadS: number;
  lengthInWavelengths: number;
  directDeg: Angles;
  /** Around these lie the clusters, with `spreadsDeg`, and around each cluster its rays, with `raySpreadsDeg`. */
  centresDeg: Angles;
  spreadsDeg: Angles;
  raySpreadsDeg: Angles;
}

export interface Drop {
  deployment: Deployment;
  sites: Position[];
  /** To the sites' images. */
  shifts: Position[];
  ues: Ue[];
  /** [site][ue] */
  links: Link[][];
}

/** A link before its large-scale parameters, with the independent normals that they are made of. */
interface Path {
  ue: Ue;
  table: StateTable;
  offsetM: Position;
  /** Of the part that is outdoors. */
  los: boolean;
  lossDb: number;
  normals: number[];
}

const DEGREES = 180 / Math.PI;
const MAX_AZIMUTH_SPREAD_DEG = 104;
const MAX_ZENITH_SPREAD_DEG = 52;
const MIN_CLUSTER_DELAY_SPREAD_NS = 0.25;

function unitNormals(random: RandomStream, count: number): number[] {
  const { data } = random.complexNormal(1, Math.ceil(count / 2));
  return Array.from({ length: count }, (_, index) => Math.SQRT2 * data[index]);
}

function drawBuilding(deployment: Deployment, random: RandomStream): Pick<Ue, 'heightM' | 'wallLossDb' | 'depthsM'> {
  const { sites, wall, carrierGhz } = deployment;
  const floors = 4 + Math.floor(5 * random.uniform());
  const heightM = 1.5 + 3 * Math.floor(floors * random.uniform());
  const depthM = (): number => MAX_INDOOR_DEPTH_M * random.uniform();
  if (wall === 'legacy')
    return { heightM, wallLossDb: LEGACY_WALL_LOSS_DB, depthsM: Array.from({ length: sites }, depthM) };
  const either = random.uniform() < 0.5 ? 'high' : 'low';
  const kind = wall === 'mixed' ? either : wall;
  return {
    heightM,
    wallLossDb: wallLossDb(kind, carrierGhz) + WALL_STD_DB[kind] * unitNormals(random, 1)[0],
    depthsM: new Array(sites).fill(Math.min(depthM(), depthM())),
  };
}

/** The building has a stream of its own, so that a change of walls or of the indoor share moves few UEs. */
function drawUe(deployment: Deployment, sites: readonly Position[], id: number): Ue {
  const { seed, drop, environment, uesPerSector, indoorShare, siteDistanceM } = deployment;
  const random = randomStream(seed, drop, 'position', id, 0);
  const indoor = random.uniform() < indoorShare;
  const [bearingDeg, headingDeg] = [360 * random.uniform(), 360 * random.uniform()];
  const building = indoor
    ? drawBuilding(deployment, randomStream(seed, drop, 'building', id, 0))
    : { heightM: 1.5, wallLossDb: 0, depthsM: sites.map(() => 0) };
  const sector = Math.floor(id / uesPerSector);
  const site = Math.floor(sector / 3);
  const keepOutM = environment.minDistanceM + building.depthsM[site];
  const [x, y] = drawInSector(SECTOR_BEARINGS_DEG[sector % 3], siteDistanceM / 3, keepOutM, random);
  return { position: [sites[site][0] + x, sites[site][1] + y], indoor, bearingDeg, headingDeg, ...building };
}

function drawPath(deployment: Deployment, ue: Ue, offsetM: Position, depthM: number, random: RandomStream): Path {
  const { environment, carrierGhz } = deployment;
  const { heightM } = ue;
  const distanceM = Math.hypot(...offsetM);
  const los = random.uniform() < losProbability(environment, distanceM - depthM, heightM);
  const groundM = environmentHeightM(environment, distanceM, heightM, [random.uniform(), random.uniform()]);
  const outdoorDb = pathLossDb(environment, carrierGhz, { distanceM, heightM, los, environmentHeightM: groundM });
  return {
    ue,
    table: ue.indoor ? environment.indoor : los ? environment.los : environment.nlos,
    offsetM,
    los,
    lossDb: outdoorDb + ue.wallLossDb + INDOOR_LOSS_DB_PER_M * depthM,
    normals: unitNormals(random, PARAMETER_COUNT),
  };
}

function toLink({ environment, carrierGhz }: Deployment, path: Path, correlated: readonly number[]): Link {
  const { ue, table, offsetM, los } = path;
  const [sf, k, ds, asd, asa, zsd, zsa] = correlated;
  const lgFrequency = environment.lgFrequency(carrierGhz);
  const atCarrier = ([a, b]: OverFrequency): number => a + b * lgFrequency;
  const spread = ({ mean, std }: Normal<OverFrequency>, x: number): number =>
    10 ** (atCarrier(mean) + atCarrier(std) * x);
  const distanceM = Math.hypot(...offsetM);
  const riseM = ue.heightM - environment.bsHeightM;
  const aod = Math.atan2(offsetM[1], offsetM[0]) * DEGREES;
  const zod = Math.atan2(distanceM, riseM) * DEGREES;
  // An indoor link takes these two from its outdoor part.
  const lgZsd = environment.lgZsdDeg(los, distanceM, ue.heightM);
  const zodOffset = los ? 0 : environment.zodOffsetDeg(lgFrequency, distanceM, ue.heightM);
  const { delaySpreadNs, asdDeg, asaDeg, zsaDeg } = table.withinCluster;
  return {
    table,
    offsetM,
    shadowDb: table.shadowStdDb * sf,
    gainDb: table.shadowStdDb * sf - path.lossDb,
    kDb: table.kDb && table.kDb.mean + table.kDb.std * k,
    delaySpreadS: spread(table.lgDelaySpreadS, ds),
    clusterDelaySpreadS: 1e-9 * Math.max(MIN_CLUSTER_DELAY_SPREAD_NS, atCarrier(delaySpreadNs)),
    lengthInWavelengths: (Math.hypot(distanceM, riseM) * carrierGhz * 1e9) / LIGHT_SPEED_MPS,
    directDeg: { aod, zod, aoa: aod + 180, zoa: 180 - zod },
    centresDeg: { aod, zod: zod + zodOffset, aoa: aod + 180, zoa: ue.indoor ? 90 : 180 - zod },
    spreadsDeg: {
      aod: Math.min(spread(table.lgAsdDeg, asd), MAX_AZIMUTH_SPREAD_DEG),
      zod: Math.min(10 ** (lgZsd.mean + lgZsd.std * zsd), MAX_ZENITH_SPREAD_DEG),
      aoa: Math.min(spread(table.lgAsaDeg, asa), MAX_AZIMUTH_SPREAD_DEG),
      zoa: Math.min(spread(table.lgZsaDeg, zsa), MAX_ZENITH_SPREAD_DEG),
    },
    raySpreadsDeg: { aod: asdDeg, zod: (3 / 8) * 10 ** lgZsd.mean, aoa: asaDeg, zoa: zsaDeg },
  };
}

/** The links of one site. Those in the same state and on the same floor are correlated. */
function toLinks(deployment: Deployment, paths: readonly Path[]): Link[] {
  const links: Link[] = new Array(paths.length);
  paths.forEach(({ table, ue: { heightM } }, first) => {
    if (links[first]) return;
    const group = [...paths.keys()].filter((id) => paths[id].table === table && paths[id].ue.heightM === heightM);
    const correlated = correlate(
      table,
      group.map((id) => paths[id].offsetM),
      group.map((id) => paths[id].normals),
    );
    for (const [member, id] of group.entries()) links[id] = toLink(deployment, paths[id], correlated[member]);
  });
  return links;
}

/** No draw depends on the antennas, the band or the speed, so runs that differ in those see the same city. */
export function drawDrop(deployment: Deployment): Drop {
  const { seed, drop, siteDistanceM, uesPerSector, wraparound } = deployment;
  const sites = sitePositions(deployment.sites, siteDistanceM);
  const shifts = wraparound ? wraparoundShifts(sites.length, siteDistanceM) : [];
  const ues = Array.from({ length: 3 * sites.length * uesPerSector }, (_, id) => drawUe(deployment, sites, id));
  const links = sites.map((position, site) => {
    const paths = ues.map((ue, id) => {
      const random = randomStream(seed, drop, 'large-scale', id, site);
      return drawPath(deployment, ue, offsetFromSite(position, ue.position, shifts), ue.depthsM[site], random);
    });
    return toLinks(deployment, paths);
  });
  return { deployment, sites, shifts, ues, links };
}
