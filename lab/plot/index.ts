export { type CsvCell, toCsv } from '../../shared/csv.js';
export { renderPng, renderSvg, writePlot } from './render.js';
export { COLORS, SCHEME_STYLES } from './style.js';
export type {
  BarChart,
  BarPanel,
  Dash,
  LinePlot,
  Marker,
  Plot,
  PlotAxis,
  PlotGrid,
  PlotPoint,
  PlotSeries,
  ReferenceLine,
  TileMap,
} from './types.js';
