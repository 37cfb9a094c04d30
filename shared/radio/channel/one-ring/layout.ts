import { randomStream } from '../../../numeric/random/index.js';
import type { Layout, NetworkSettings, Position } from '../types.js';
import type { OneRingSettings } from './settings.js';

/** A grid of ⌈√B⌉ columns, filled row by row from the origin. */
function gridSites(count: number, spacingM: number): Position[] {
  const columns = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, bs) => [(bs % columns) * spacingM, Math.floor(bs / columns) * spacingM]);
}

/** The sites' extent along one axis. One of zero length is widened to a spacing, half on each side. */
function side(sites: readonly Position[], axis: 0 | 1, spacingM: number): { fromM: number; lengthM: number } {
  const coordinates = sites.map((site) => site[axis]);
  const fromM = Math.min(...coordinates);
  const lengthM = Math.max(...coordinates) - fromM;
  return lengthM > 0 ? { fromM, lengthM } : { fromM: fromM - spacingM / 2, lengthM: spacingM };
}

/** The given positions or, without them, a grid of BSs and UEs uniform over the rectangle that it spans. */
export function drawLayout({ seed, drop, bs, ue }: NetworkSettings & OneRingSettings): Layout {
  const sites = bs.positionsM ?? gridSites(bs.count, bs.spacingM);
  const x = side(sites, 0, bs.spacingM);
  const y = side(sites, 1, bs.spacingM);
  const drawUe = (_: unknown, id: number): Position => {
    const random = randomStream(seed, drop, 'position', id, 0);
    return [x.fromM + x.lengthM * random.uniform(), y.fromM + y.lengthM * random.uniform()];
  };
  return { bs: sites, ue: ue.positionsM ?? Array.from({ length: ue.count }, drawUe) };
}

export function distanceM(from: Position, to: Position): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}
