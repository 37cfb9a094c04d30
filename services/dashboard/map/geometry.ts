import type { Position } from '../../../shared/files/scenario/schema/types.js';
import type { Layout } from '../../../shared/radio/channel/types.js';
import { type Box, type Range, type Scale, scaleOf } from '../plot/scale.js';

/** The metres in view. */
export interface View {
  x: Range;
  y: Range;
}

const PADDING_PX = 18;
const TICK_SPACING_PX = 36;

/** For a channel file, which has no positions: BSs on a grid, each with its UEs in a ring around it. */
export function schematicLayout(bsCount: number, serving: readonly number[], aspect: number): Layout {
  const columns = Math.min(bsCount, Math.ceil(Math.sqrt(bsCount * Math.max(aspect, 1)) - 0.2));
  const bs = Array.from({ length: bsCount }, (_, id): Position => [id % columns, -Math.floor(id / columns)]);
  const loads = bs.map((_, id) => serving.filter((server) => server === id).length);
  const placed = bs.map(() => 0);
  const ue = serving.map((server): Position => {
    const angle = Math.PI / 4 + (2 * Math.PI * placed[server]++) / loads[server];
    return [bs[server][0] + 0.38 * Math.cos(angle), bs[server][1] + 0.38 * Math.sin(angle)];
  });
  return { bs, ue };
}

export function viewOf(positions: readonly Position[]): View {
  const [x, y] = [0, 1].map((axis): Range => {
    const values = positions.map((position) => position[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  return { x, y };
}

/** Scales that show all of the view, with one length for a metre on both axes. */
export function project(view: View, box: Box): { x: Scale; y: Scale } {
  const fit = ([from, to]: Range, lengthPx: number): number =>
    Math.max(lengthPx - 2 * PADDING_PX, 1) / Math.max(to - from, 0.5);
  const pxPerM = Math.min(fit(view.x, box.width), fit(view.y, box.height));
  const scale = ([from, to]: Range, pixels: Range): Scale => {
    const [centre, reach] = [(from + to) / 2, Math.abs(pixels[1] - pixels[0]) / 2 / pxPerM];
    return scaleOf({}, [centre - reach, centre + reach], pixels, TICK_SPACING_PX);
  };
  return { x: scale(view.x, [box.left, box.left + box.width]), y: scale(view.y, [box.top + box.height, box.top]) };
}

export function towards([x, y]: Position, degrees: number, distance: number): Position {
  const angle = (degrees * Math.PI) / 180;
  return [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
}

/** The corners of each sector's hexagon, in metres. */
export function sectorsOf({ bs, bsBearingsDeg, siteDistanceM }: Layout): Position[][] {
  if (!bsBearingsDeg || !siteDistanceM) return [];
  return bsBearingsDeg.map((bearing, id) => {
    const centre = towards(bs[id], bearing, siteDistanceM / 3);
    return Array.from({ length: 6 }, (_, corner) => towards(centre, bearing + 60 * corner, siteDistanceM / 3));
  });
}

/** With wraparound, the image of a site that a UE sees. */
export function nearestImage(site: Position, [x, y]: Position, shifts: readonly Position[] = []): Position {
  const away = (image: Position): number => Math.hypot(image[0] - x, image[1] - y);
  return shifts
    .map(([dx, dy]): Position => [site[0] + dx, site[1] + dy])
    .reduce((a, b) => (away(b) < away(a) ? b : a), site);
}

/** A central unit has no position, so it gets the free place that is nearest to the middle of the sites. */
export function freePlace(sites: readonly Position[], taken: readonly Position[]): Position {
  const middle = [0, 1].map((axis) => sites.reduce((sum, site) => sum + site[axis], 0) / sites.length) as Position;
  const isFree = ([x, y]: Position): boolean => taken.every(([atX, atY]) => Math.hypot(atX - x, atY - y) > 26);
  const spiral = Array.from({ length: 60 }, (_, step) => towards(middle, 137.5 * step - 90, 9 * Math.sqrt(step)));
  return spiral.find(isFree) ?? towards(middle, -90, 28);
}

/** A bow, so that the links of sites in a row do not cover each other. */
export function bow([x1, y1]: Position, [x2, y2]: Position): { d: string; middle: Position } {
  const off = (share: number): Position => [(x1 + x2) / 2 + share * (y2 - y1), (y1 + y2) / 2 - share * (x2 - x1)];
  return { d: `M${x1} ${y1}Q${off(0.14)} ${x2} ${y2}`, middle: off(0.07) };
}

/** For each UE, the corner of a label of this size that covers the least of the nodes and of earlier labels. */
export function placeLabels(
  ues: readonly Position[],
  sites: readonly Position[],
  width: number,
  height: number,
): Position[] {
  const around = ([x, y]: Position, half: number): Box => ({
    left: x - half,
    top: y - half,
    width: 2 * half,
    height: 2 * half,
  });
  const taken = [...ues.map((ue) => around(ue, 6)), ...sites.map((site) => around(site, 13))];
  const overlap = (a: Box, b: Box): number =>
    Math.max(0, Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left)) *
    Math.max(0, Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top));
  const covered = (box: Box): number => taken.reduce((sum, other) => sum + overlap(box, other), 0);
  return ues.map(([x, y]) => {
    const corners = [
      [x + 7, y - height / 2],
      [x - 7 - width, y - height / 2],
      [x - width / 2, y - 7 - height],
      [x - width / 2, y + 7],
    ];
    const [best] = corners.map(([left, top]) => ({ left, top, width, height })).sort((a, b) => covered(a) - covered(b));
    taken.push(best);
    return [best.left, best.top];
  });
}
