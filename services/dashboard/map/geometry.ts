import type { Position } from '../../../shared/files/scenario/schema/types.js';
import type { Layout } from '../../../shared/radio/channel/types.js';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Projection {
  /** Metres to pixels, at one scale on both axes. */
  place(position: Position): Position;
  xTicksM: number[];
  yTicksM: number[];
}

const PADDING_PX = 20;
const TICK_SPACING_PX = 34;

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

function ticks(centreM: number, lengthPx: number, pxPerM: number): number[] {
  const least = TICK_SPACING_PX / pxPerM;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const reach = lengthPx / 2 / pxPerM;
  const first = Math.ceil((centreM - reach) / step);
  const count = Math.floor((centreM + reach) / step) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

export function project({ bs, ue }: Layout, box: Box): Projection {
  const [x, y] = [0, 1].map((axis) => {
    const values = [...bs, ...ue].map((position) => position[axis]);
    const [least, greatest] = [Math.min(...values), Math.max(...values)];
    return { centre: (least + greatest) / 2, span: Math.max(greatest - least, 0.5) };
  });
  const room = (lengthPx: number): number => Math.max(lengthPx - 2 * PADDING_PX, 1);
  const pxPerM = Math.min(room(box.width) / x.span, room(box.height) / y.span);
  return {
    place: ([atX, atY]) => [
      box.left + box.width / 2 + (atX - x.centre) * pxPerM,
      box.top + box.height / 2 - (atY - y.centre) * pxPerM,
    ],
    xTicksM: ticks(x.centre, box.width, pxPerM),
    yTicksM: ticks(y.centre, box.height, pxPerM),
  };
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
