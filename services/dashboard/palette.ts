import type { LinkName } from '../../shared/files/result/types.js';
import { SCHEME_COLORS } from '../../shared/scheme-colors.js';

// styles/base.css gives each colour a light and a dark value. Lines differ in their dashes as well.
export const BLUE = 'var(--blue)';
export const SKY = 'var(--sky)';
export const VERMILION = 'var(--vermilion)';
export const GREEN = 'var(--green)';
export const ORANGE = 'var(--orange)';
export const PINK = 'var(--pink)';
export const GREY = 'var(--grey)';
export const INK = 'var(--ink)';

export interface LineStyle {
  color: string;
  dash?: number[];
}

const SHADES = ['', 'var(--ink) 30%', 'var(--paper) 25%'];

const LINE_STYLES: readonly LineStyle[] = [
  { color: BLUE },
  { color: VERMILION, dash: [7, 3] },
  { color: GREEN, dash: [2, 3] },
  { color: PINK, dash: [9, 3, 2, 3] },
  { color: ORANGE, dash: [4, 4] },
  { color: INK, dash: [12, 4] },
];

/** More lines than these cannot be told apart. */
export const MOST_LINES = LINE_STYLES.length;

/** For any number of lines: when the colours come round again, they have other dashes. */
export function lineStyle(index: number): LineStyle {
  const { length } = LINE_STYLES;
  const { dash } = LINE_STYLES[(index + Math.floor(index / length)) % length];
  return { color: LINE_STYLES[index % length].color, dash };
}

/** A scheme has the colour that it has in the command's figures. Its further lines are dashed, in other shades. */
export function schemeStyles(schemes: readonly unknown[]): LineStyle[] {
  const colors: Record<string, string | undefined> = SCHEME_COLORS;
  return schemes.map((scheme, index) => {
    const light = colors[String(scheme)];
    if (!light) return lineStyle(index);
    const own = `light-dark(${light}, oklch(from ${light} max(l, 0.66) c h))`;
    const earlier = schemes.slice(0, index).filter((other) => other === scheme).length;
    const shade = SHADES[earlier % SHADES.length];
    return { color: shade ? `color-mix(in oklab, ${own}, ${shade})` : own, dash: lineStyle(earlier).dash };
  });
}

export const LINK_COLORS: Record<LinkName | 'control', string> = {
  uplink: BLUE,
  downlink: GREEN,
  backhaul: VERMILION,
  control: GREY,
};

/** Viridis, whose lightness rises with the value. */
const SCALE = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

/** The colour at `share` (0 to 1) of the scale. */
export function scaleColor(share: number): string {
  const place = Math.min(Math.max(share || 0, 0), 1) * (SCALE.length - 1);
  const below = Math.min(Math.floor(place), SCALE.length - 2);
  const mixed = SCALE[below].map((part, index) =>
    Math.round(part + (place - below) * (SCALE[below + 1][index] - part)),
  );
  return `rgb(${mixed})`;
}
