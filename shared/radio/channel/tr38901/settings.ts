import type { Panel } from '../../array/panel.js';

/** What stands between an indoor UE and the street. `mixed` is half `low` and half `high`. */
export const WALLS = ['mixed', 'low', 'high', 'legacy'] as const;
export const SITE_COUNTS: readonly number[] = [1, 7, 19];
export const CARRIER_RANGE_GHZ = [0.5, 100] as const;

export interface SiteLayout {
  /** One of `SITE_COUNTS`. Each has three sectors. */
  sites: number;
  uesPerSector: number;
  indoorShare: number;
  wall: (typeof WALLS)[number];
  wraparound: boolean;
  /** Without it, the environment's own. */
  siteDistanceM?: number;
}

/** From one element to the next, in wavelengths. */
export interface Spacing {
  horizontalSpacingLambda: number;
  verticalSpacingLambda: number;
}

/** The elements behind a panel's ports. Tilts are down from the horizon. */
export interface Elements extends Spacing {
  elementsWide: number;
  elementsHigh: number;
  /** To where the elements of one port are steered. */
  tiltDeg: number;
  /** Of the whole panel. */
  mechanicalTiltDeg: number;
}

export interface Tr38901Settings {
  layout?: Partial<SiteLayout>;
  bs: { array?: Panel & Partial<Elements> };
  ue: { array?: Panel & Partial<Spacing> };
}

export const DEFAULT_LAYOUT: SiteLayout = {
  sites: 7,
  uesPerSector: 4,
  indoorShare: 0.8,
  wall: 'mixed',
  wraparound: true,
};
export const DEFAULT_UE_SPACING: Spacing = { horizontalSpacingLambda: 0.5, verticalSpacingLambda: 0.5 };
export const DEFAULT_BS_ELEMENTS: Elements = {
  horizontalSpacingLambda: 0.5,
  verticalSpacingLambda: 0.8,
  elementsWide: 1,
  elementsHigh: 4,
  tiltDeg: 12,
  mechanicalTiltDeg: 0,
};
