import type { Scheme } from '../../shared/files/scenario/schema/types.js';

export type Dash = 'solid' | 'dashed' | 'dotted' | 'dash-dot';
export type Marker = 'circle' | 'square' | 'diamond' | 'cross' | `triangle-${'up' | 'down' | 'left' | 'right'}`;

export interface PlotAxis {
  /** With its unit, as in "Sum rate (bit/s/Hz)". */
  title: string;
  /** A logarithmic axis leaves out values that are not positive. */
  log?: boolean;
  /** The range shown. By default it fits the data. */
  domain?: [min: number, max: number];
  ticks?: number[];
}

export interface PlotPoint {
  /** One string among a plot's x values makes them all categories, in the order of their first appearance. */
  x: number | string;
  /** A value that is not finite leaves a gap. */
  y: number;
  /** The 95 % interval of y. */
  interval?: [low: number, high: number];
}

export interface PlotSeries {
  name: string;
  points: PlotPoint[];
  /** The title of the frame that it stands in. Frames share their axes, and series of one name their style. */
  panel?: string;
  /** Gives the series that scheme's colour and marker. A series named after a scheme needs no such hint. */
  scheme?: Scheme;
  color?: string;
  /** By default, series of one colour get different dashes. `none` leaves the markers alone, with error bars. */
  dash?: Dash | 'none';
  /** By default, series of up to 32 points have markers. */
  marker?: Marker | 'none';
}

/** A labelled line across the whole plot, at `value` on the given axis. */
export interface ReferenceLine {
  axis: 'x' | 'y';
  value: number;
  label: string;
  /** The end of a level line that carries the label. The default is `right`. */
  labelSide?: 'left' | 'right';
}

export interface LinePlot {
  title: string;
  subtitle?: string;
  x: PlotAxis;
  y: PlotAxis;
  series: PlotSeries[];
  references?: ReferenceLine[];
  /** Of the frame, in pixels. The default is 320, or 200 with several. */
  height?: number;
  /** How many frames stand side by side. */
  columns?: number;
}

export interface BarPanel {
  /** With its unit. */
  title: string;
  /** Of the value printed beside each bar. */
  decimals: number;
  /** One for each of the chart's rows. */
  bars: { value: number; interval?: [low: number, high: number] }[];
}

/** Horizontal bars, in panels that stand side by side and share their rows. */
export interface BarChart {
  title: string;
  subtitle?: string;
  rows: { name: string; color: string }[];
  panels: BarPanel[];
  /** Gives all panels one scale. By default each fits its own bars. */
  sharedScale?: boolean;
}

/** Small line plots in rows, without titles of their own. The first one's legend serves all. */
export interface PlotGrid {
  title: string;
  subtitle?: string;
  columns: number;
  plots: LinePlot[];
}

/** A grid of coloured tiles with text. Columns and rows come in the order of their first appearance, rows from below. */
export interface TileMap {
  title: string;
  subtitle?: string;
  x: Pick<PlotAxis, 'title'>;
  y: Pick<PlotAxis, 'title'>;
  tiles: { x: string; y: string; color: string; heading: string; lines: string[] }[];
}

export type Plot = LinePlot | BarChart | PlotGrid | TileMap;
