import type { TopLevelSpec } from 'vega-lite';
import type { Plot } from './types.js';

export const INK = '#222222';
export const FAINT_INK = '#555555';

/** Without a stated precision, Vega rounds a label to the spacing of its own ticks, and shows 16 as 20. */
export const TICK_FORMAT = ',.12~r';

/** Arimo has Arial's metrics, so the SVG in a viewer and the PNG are laid out alike. */
const FONT = 'Arimo, Arial, Helvetica, sans-serif';

const CONFIG: TopLevelSpec['config'] = {
  font: FONT,
  aria: false,
  view: { stroke: '#888888' },
  title: { anchor: 'start', frame: 'group', fontSize: 15, color: INK, subtitleColor: FAINT_INK, offset: 10 },
  axis: {
    labelFontSize: 12,
    labelColor: INK,
    titleFontSize: 13,
    titleFontWeight: 'normal',
    titleColor: INK,
    titlePadding: 8,
    gridColor: '#e4e4e4',
    labelLimit: 240,
  },
};

/** XML has no way to write control characters. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

/** What every kind of plot has around its data: the title, the margins and the fonts. */
export function pageOf({ title, subtitle }: Plot) {
  return {
    title: { text: printable(title), subtitle: subtitle && printable(subtitle) },
    padding: 14,
    background: 'white',
    config: CONFIG,
  };
}
