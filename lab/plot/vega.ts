// The build joins what is named here into one file, so users install none of Vega's many packages.
import * as vega from 'vega';

export { parse, View } from 'vega';
export { compile } from 'vega-lite';

export type TextWidth = (item: { fontSize?: number; limit?: number }, text: unknown) => number;

/** Vega's type declarations leave out this hook. */
export const textMetrics: { width: TextWidth } = (vega as unknown as { textMetrics: { width: TextWidth } }).textMetrics;
