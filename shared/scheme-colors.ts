// One colour for each scheme, in every figure and in the dashboard. It runs in a browser.

/** Okabe and Ito's palette, which colour-blind readers can tell apart, without its pale yellow. */
export const COLORS = {
  blue: '#0072B2',
  vermilion: '#D55E00',
  green: '#009E73',
  purple: '#CC79A7',
  orange: '#E69F00',
  sky: '#56B4E9',
  black: '#000000',
} as const;

/** That palette has too few, so the tracked schemes take theirs from Paul Tol's muted one. */
export const SCHEME_COLORS = {
  'csi-sc': COLORS.green,
  'csi-ic': COLORS.purple,
  'csi-jt': COLORS.sky,
  'ecsi-sc': COLORS.blue,
  'ecsi-ic': COLORS.vermilion,
  'ecsi-jt': COLORS.orange,
  'tracked-sc': '#999933',
  'tracked-ic': '#332288',
  'tracked-jt': '#882255',
} as const;
