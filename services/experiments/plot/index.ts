export { type CsvCell, toCsv } from './csv.js';
export { renderPng, renderSvg, writePlot } from './render.js';
export { COLORS, SCHEME_STYLES } from './style.js';
export type { Dash, LinePlot, Marker, PlotAxis, PlotPoint, PlotSeries, ReferenceLine } from './types.js';
