import type { LinkName } from '../../shared/files/result/types.js';

// Okabe and Ito's colours, which colour-blind readers can tell apart. Lines differ in their dashes as well.
const BLUE = '#0072b2';
const VERMILION = '#d55e00';
const GREEN = '#009e73';

export interface LineStyle {
  color: string;
  dash: number[];
}

/** The open run has the first, and overlaid runs the others. */
export const RUN_STYLES: readonly LineStyle[] = [
  { color: BLUE, dash: [] },
  { color: VERMILION, dash: [7, 3] },
  { color: GREEN, dash: [2, 3] },
  { color: '#cc79a7', dash: [9, 3, 2, 3] },
  { color: '#e69f00', dash: [4, 4] },
  { color: '#1f2933', dash: [12, 4] },
];

export const LINK_COLORS: Record<LinkName | 'control', string> = {
  uplink: BLUE,
  downlink: GREEN,
  backhaul: VERMILION,
  control: '#7b8794',
};

export const INK = '#1f2933';
export const MUTED_INK = '#52606d';
export const GRID = '#e8ecf1';

/** Viridis, whose lightness rises with the value. */
export const RATE_SCALE: readonly string[] = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];

/** The colour at `share` (0 to 1) of the scale. */
export function rateColor(share: number): string {
  const place = Math.min(Math.max(share, 0), 1) * (RATE_SCALE.length - 1);
  const below = Math.min(Math.floor(place), RATE_SCALE.length - 2);
  return `color-mix(in srgb, ${RATE_SCALE[below + 1]} ${Math.round(100 * (place - below))}%, ${RATE_SCALE[below]})`;
}
