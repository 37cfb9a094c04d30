// A link's clusters and rays (TR 38.901, 7.5 steps 5 to 10, and the sub-clusters of step 11).
import { matrixOf } from '../../../numeric/linalg/matrix.js';
import { type RandomStream, randomStream } from '../../../numeric/random/index.js';
import type { Drop, Link } from './drop.js';

const RAYS_PER_CLUSTER = 20;
const MAX_CLUSTERS = 20;
export const MAX_RAYS = MAX_CLUSTERS * RAYS_PER_CLUSTER + 1;

/** The rays of one link, in the first `count` places. Angles are in degrees, and zeniths lie from 0 to 180. */
export class Rays {
  count = 0;
  /** Runs of rays with the same delay, counted from the first path. Each ends before the ray `end`. */
  taps: { end: number; delayS: number }[] = [];
  /** They sum to 1, less the clusters that are too weak to keep. */
  readonly power = new Float64Array(MAX_RAYS);
  readonly aod = new Float64Array(MAX_RAYS);
  readonly zod = new Float64Array(MAX_RAYS);
  readonly aoa = new Float64Array(MAX_RAYS);
  readonly zoa = new Float64Array(MAX_RAYS);
  /** A complex 2 × 2 matrix for each ray. Rows are the UE's (θ, φ) components, and columns the BS's. */
  readonly coupling = new Float64Array(8 * MAX_RAYS);
}

const ANGLES = ['aod', 'zod', 'aoa', 'zoa'] as const;
/** Table 7.5-3, in the order of the sub-clusters of table 7.5-5. */
const RAY_OFFSETS = [0.0447, 0.1413, 0.2492, 0.3715, 2.1551, 0.5129, 0.6797, 1.5195, 0.8844, 1.1481].flatMap((x) => [
  x,
  -x,
]);
/** Runs of `RAY_OFFSETS`, with their delays in units of the cluster's delay spread. */
const WHOLE_CLUSTER = [{ from: 0, to: RAYS_PER_CLUSTER, lag: 0 }];
const SUB_CLUSTERS = [
  { from: 0, to: 10, lag: 0 },
  { from: 10, to: 16, lag: 1.28 },
  { from: 16, to: 20, lag: 2.56 },
];
const WEAKEST_KEPT = 10 ** -2.5;
/** Takes decibels to the natural logarithm of an amplitude. */
export const NEPERS_PER_DB = Math.LN10 / 20;

const NORMALS_PER_CLUSTER = 5;
const NORMALS_PER_RAY = 9;
const normals = new Float64Array(MAX_CLUSTERS * NORMALS_PER_CLUSTER + MAX_RAYS * NORMALS_PER_RAY + 1);

/** Unit normals that last until the next call. */
function drawNormals(random: RandomStream, count: number): Float64Array {
  const cols = Math.ceil(count / 2);
  const data = normals.subarray(0, 2 * cols).fill(0);
  random.addNoise(matrixOf(1, cols, data), 2);
  return data;
}

function wrapDeg(angleDeg: number): number {
  return angleDeg - 360 * Math.floor(angleDeg / 360 + 0.5);
}

/** How a direct ray changes the scaling of delays, azimuths and zeniths (7.5-3, 7.5-10 and 7.5-15). */
function riceanScaling(k?: number): { delay: number; azimuth: number; zenith: number } {
  if (k === undefined) return { delay: 1, azimuth: 1, zenith: 1 };
  return {
    delay: 0.7705 - 0.0433 * k + 0.0002 * k ** 2 + 0.000017 * k ** 3,
    azimuth: 1.1035 - 0.028 * k - 0.002 * k ** 2 + 0.0001 * k ** 3,
    zenith: 1.3086 + 0.0339 * k - 0.0077 * k ** 2 + 0.0002 * k ** 3,
  };
}

interface Clusters {
  delaysS: number[];
  powers: number[];
  /** For each of `ANGLES`, each cluster's. */
  anglesDeg: number[][];
}

function drawClusters(link: Link, directPower: number, random: RandomStream): Clusters {
  const { count, shadowStdDb, delayScaling: r, azimuthScaling, zenithScaling } = link.table.clusters;
  const scaling = riceanScaling(link.kDb);
  const x = drawNormals(random, NORMALS_PER_CLUSTER * count);
  // Sorted exponential draws less the first are sums of exponential gaps, each shorter by the draws still above it.
  const delays = [0];
  for (let n = 1; n < count; n++) delays.push(delays[n - 1] - Math.log(1 - random.uniform()) / (count - n));
  const shares = delays.map((delay, n) => Math.exp(-delay * (r - 1) + 2 * NEPERS_PER_DB * shadowStdDb * x[n]));
  const total = shares.reduce((sum, share) => sum + share);
  const powers = shares.map((share) => ((1 - directPower) * share) / total);

  const strongest = Math.max(powers[0] + directPower, ...powers);
  const depths = powers.map((power, n) => Math.log(strongest / (n === 0 ? power + directPower : power)));
  const azimuths = depths.map((depth) => (2 * Math.sqrt(depth)) / (1.4 * azimuthScaling * scaling.azimuth));
  const zeniths = depths.map((depth) => depth / (zenithScaling * scaling.zenith));
  const anglesDeg = ANGLES.map((name, index) => {
    const offsets = (index % 2 ? zeniths : azimuths).map(
      (size, n) => (random.uniform() < 0.5 ? -size : size) + x[(index + 1) * count + n] / 7,
    );
    const anchor = link.kDb === undefined ? 0 : offsets[0];
    const centre = link.centresDeg[name];
    const spread = link.spreadsDeg[name];
    return offsets.map((offset) => centre + spread * (offset - anchor));
  });
  return { delaysS: delays.map((delay) => (delay * r * link.delaySpreadS) / scaling.delay), powers, anglesDeg };
}

/** Writes centre + spread·offset for a run of `RAY_OFFSETS`, in random order, from `first` on. */
function scatter(
  out: Float64Array,
  first: number,
  { from, to }: { from: number; to: number },
  centreDeg: number,
  spreadDeg: number,
  random: RandomStream,
): void {
  let unused = 0;
  for (let i = 0; i < to - from; i++) {
    // One draw has bits enough for seven picks.
    if (i % 7 === 0) unused = random.uniform();
    const pick = Math.floor(unused * (i + 1));
    unused = unused * (i + 1) - pick;
    out[first + i] = out[first + pick];
    out[first + pick] = wrapDeg(centreDeg + spreadDeg * RAY_OFFSETS[from + i]);
  }
}

/** Four uniform phases for each ray, those across the polarizations weakened by a log-normal ratio. */
function drawCouplings({ count, coupling }: Rays, { table: { xprDb } }: Link, random: RandomStream): void {
  const x = drawNormals(random, NORMALS_PER_RAY * count);
  for (let ray = 0; ray < count; ray++) {
    const leak = Math.exp(-NEPERS_PER_DB * (xprDb.mean + xprDb.std * x[8 * count + ray]));
    for (let entry = 0; entry < 4; entry++) {
      // The direction of two normals is uniform, and costs no sine.
      const at = 8 * ray + 2 * entry;
      const size = (entry === 1 || entry === 2 ? leak : 1) / Math.sqrt(x[at] * x[at] + x[at + 1] * x[at + 1]);
      coupling[at] = size * x[at];
      coupling[at + 1] = size * x[at + 1];
    }
  }
}

function addDirectRay(rays: Rays, { directDeg, lengthInWavelengths }: Link, power: number): void {
  const ray = rays.count++;
  const radians = -2 * Math.PI * lengthInWavelengths;
  const re = Math.cos(radians);
  const im = Math.sin(radians);
  rays.power[ray] = power;
  for (const name of ANGLES) rays[name][ray] = wrapDeg(directDeg[name]);
  rays.coupling.set([re, im, 0, 0, 0, 0, -re, -im], 8 * ray);
  rays.taps.push({ end: rays.count, delayS: 0 });
}

/** Fills `rays` anew. Drawing them again from the same stream costs little, so no drop keeps its millions of rays. */
export function drawRays(rays: Rays, { deployment, links }: Drop, site: number, ue: number): void {
  const link = links[site][ue];
  const random = randomStream(deployment.seed, deployment.drop, 'rays', ue, site);
  const directPower = link.kDb === undefined ? 0 : 1 / (1 + 10 ** (-link.kDb / 10));
  const { delaysS, powers, anglesDeg } = drawClusters(link, directPower, random);
  const [strongest, second] = powers.toSorted((a, b) => b - a);
  const angles = ANGLES.map((name) => rays[name]);
  const spreadsDeg = ANGLES.map((name) => link.raySpreadsDeg[name]);
  rays.count = 0;
  rays.taps = [];
  for (let n = 0; n < powers.length; n++) {
    if (powers[n] < WEAKEST_KEPT * strongest) continue;
    for (const part of powers[n] >= second ? SUB_CLUSTERS : WHOLE_CLUSTER) {
      const first = rays.count;
      for (let i = 0; i < angles.length; i++) scatter(angles[i], first, part, anglesDeg[i][n], spreadsDeg[i], random);
      rays.count += part.to - part.from;
      rays.power.fill(powers[n] / RAYS_PER_CLUSTER, first, rays.count);
      rays.taps.push({ end: rays.count, delayS: delaysS[n] + part.lag * link.clusterDelaySpreadS });
    }
  }
  for (let ray = 0; ray < rays.count; ray++) {
    rays.zod[ray] = Math.abs(rays.zod[ray]);
    rays.zoa[ray] = Math.abs(rays.zoa[ray]);
  }
  drawCouplings(rays, link, random);
  if (link.kDb !== undefined) addDirectRay(rays, link, directPower);
}
