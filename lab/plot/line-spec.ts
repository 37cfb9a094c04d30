import type { TopLevelSpec } from 'vega-lite';
import { FAINT_INK, INK, pageOf, printable, TICK_FORMAT } from './page.js';
import { type SeriesStyle, styleSeries } from './style.js';
import type { LinePlot, PlotAxis, PlotGrid, PlotSeries, ReferenceLine } from './types.js';

type Layer = Extract<TopLevelSpec, { layer: unknown }>['layer'][number];

interface Row {
  x: number | string;
  y: number | null;
  low?: number;
  high?: number;
}

const WIDTH = 480;
const HEIGHT = 320;
const GRID_CELL = { width: 270, height: 170 };
const LEGEND_ROW_HEIGHT = 20;

function fits(value: number, axis: PlotAxis): boolean {
  return Number.isFinite(value) && (!axis.log || value > 0);
}

function rowsOf(series: PlotSeries, plot: LinePlot, categorical: boolean): Row[] {
  return series.points
    .filter(({ x }) => categorical || fits(Number(x), plot.x))
    .map(({ x, y, interval }) => ({
      x: categorical ? printable(String(x)) : x,
      y: fits(y, plot.y) ? y : null,
      ...(interval?.every((end) => fits(end, plot.y)) && { low: interval[0], high: interval[1] }),
    }));
}

/** 1, 2 and 5 in each decade, or only the decades if there are many. Less than a decade is left to Vega. */
function logTicks(values: number[]): number[] | undefined {
  const exponents = values.filter((value) => value > 0).map(Math.log10);
  const low = exponents.reduce((a, b) => Math.min(a, b), Infinity);
  const high = exponents.reduce((a, b) => Math.max(a, b), -Infinity);
  if (high - low < 1) return undefined;
  const steps = high - low > 2.5 ? [1] : [1, 2, 5];
  const decades = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, index) => Math.floor(low) + index);
  return decades.flatMap((decade) => steps.map((step) => Number(`${step}e${decade}`)));
}

function numericAxis(axis: PlotAxis, values: number[], nice: boolean) {
  const whole = values.every(Number.isInteger) && !axis.log;
  const ticks = axis.ticks ?? (axis.log ? logTicks(axis.domain ?? values) : undefined);
  return {
    type: 'quantitative',
    scale: {
      ...(axis.log ? ({ type: 'log' } as const) : { zero: false }),
      nice: nice && !axis.domain,
      domain: axis.domain,
    },
    axis: {
      title: printable(axis.title),
      values: ticks,
      tickCount: ticks?.length ?? 8,
      tickMinStep: whole && !axis.domain ? 1 : undefined,
      labelFlush: false,
      format: TICK_FORMAT,
    },
  } as const;
}

function categoryAxis(axis: PlotAxis, rows: Row[]) {
  const domain = [...new Set(rows.map((row) => String(row.x)))];
  const crowded = domain.length * Math.max(...domain.map((name) => name.length)) > 64;
  return {
    type: 'ordinal',
    scale: { type: 'point', domain, padding: 0.5 },
    axis: { title: printable(axis.title), labelAngle: crowded ? -35 : 0, grid: true },
  } as const;
}

function markerMark({ color, marker }: SeriesStyle) {
  return { type: 'point', shape: marker, color, fill: 'white', opacity: 1, size: 42, strokeWidth: 1.4 } as const;
}

/** Drawn by hand, because Vega's legends cannot show a dashed line and a marker in one symbol. */
function legendEntry(name: string, style: SeriesStyle, index: number, left: number): Layer[] {
  const data = { values: [{ name: printable(name) }] };
  const y = 10 + index * LEGEND_ROW_HEIGHT;
  const { color, dashPattern: strokeDash } = style;
  const line: Layer = {
    data,
    mark: { type: 'rule', color, strokeDash, strokeWidth: 1.8 },
    encoding: { x: { value: left + 16 }, x2: { value: left + 52 }, y: { value: y } },
  };
  return [
    ...(strokeDash ? [line] : []),
    ...(style.marker === 'none' ? [] : [{ data, mark: { ...markerMark(style), x: left + 34, y }, encoding: {} }]),
    {
      data,
      mark: { type: 'text', x: left + 58, y, align: 'left', fontSize: 12, color: INK, limit: 480 },
      encoding: { text: { field: 'name' } },
    },
  ];
}

function legendLayers({ series }: LinePlot, left: number): Layer[] {
  return styleSeries(series).flatMap((style, index) => legendEntry(series[index].name, style, index, left));
}

function referenceLayers({ axis, value, label, labelSide = 'right' }: ReferenceLine, width: number): Layer[] {
  const data = { values: [{ value, label: printable(label) }] };
  const position = { [axis]: { field: 'value', type: 'quantitative' } };
  const place =
    axis === 'y'
      ? ({ x: labelSide === 'left' ? 5 : width - 5, dy: -8, align: labelSide } as const)
      : ({ y: 10, dx: 5, align: 'left' } as const);
  return [
    { data, mark: { type: 'rule', color: FAINT_INK, strokeDash: [4, 3] }, encoding: position },
    {
      data,
      mark: { type: 'text', ...place, fontSize: 11, color: FAINT_INK },
      encoding: { ...position, text: { field: 'label' } },
    },
  ];
}

/** What lies within the frame. Users' text enters it as data and titles, never as an expression. */
function dataLayers(plot: LinePlot, width: number): Layer[] {
  const categorical = plot.series.some((series) => series.points.some((point) => typeof point.x === 'string'));
  const rowsBySeries = plot.series.map((series) => rowsOf(series, plot, categorical));
  const allRows = rowsBySeries.flat();
  const xValues = allRows.map((row) => Number(row.x));
  const yValues = allRows.map((row) => row.y ?? 0);
  const x = { field: 'x', ...(categorical ? categoryAxis(plot.x, allRows) : numericAxis(plot.x, xValues, false)) };
  const y = { field: 'y', ...numericAxis(plot.y, yValues, true) };
  const styles = styleSeries(plot.series);
  // Clipping halves whatever lies on the frame, so it is used only when something would leave it.
  const clip = allRows.some(
    (row) => !shows(plot.x, row.x) || [row.y, row.low, row.high].some((value) => !shows(plot.y, value ?? null)),
  );

  const intervals = rowsBySeries.map((rows, index): Layer => {
    const { color, dashPattern } = styles[index];
    const asBars = categorical || rows.length === 1 || !dashPattern;
    return {
      data: { values: rows.filter((row) => row.low !== undefined) },
      mark: asBars ? { type: 'rule', color, strokeWidth: 1.4, clip } : { type: 'area', color, opacity: 0.16, clip },
      encoding: { x, y: { ...y, field: 'low' }, y2: { field: 'high' } },
    };
  });
  const lines = rowsBySeries.flatMap((values, index): Layer[] => {
    const { color, dashPattern: strokeDash } = styles[index];
    const mark = { type: 'line', color, strokeDash, strokeWidth: 1.8, strokeJoin: 'round', clip } as const;
    return strokeDash ? [{ data: { values }, mark, encoding: { x, y } }] : [];
  });
  // Markers are left out rather than clipped, so that those on the frame stay whole.
  const markers = rowsBySeries.flatMap((rows, index): Layer[] => {
    if (styles[index].marker === 'none') return [];
    const values = rows.filter((row) => shows(plot.x, row.x) && shows(plot.y, row.y));
    return [{ data: { values }, mark: markerMark(styles[index]), encoding: { x, y } }];
  });
  const references = (plot.references ?? []).filter(
    ({ axis, value }) => fits(value, plot[axis]) && shows(plot[axis], value) && !(categorical && axis === 'x'),
  );

  const rules = references.flatMap((reference) => referenceLayers(reference, width));
  return [...intervals, ...rules, ...lines, ...markers.toReversed()];
}

/** The plot as a Vega-Lite specification. */
export function lineSpec(plot: LinePlot): TopLevelSpec {
  return {
    ...pageOf(plot),
    width: WIDTH,
    height: plot.height ?? HEIGHT,
    layer: [...dataLayers(plot, WIDTH), ...legendLayers(plot, WIDTH)],
  };
}

/** The legend takes the cell after the last plot. */
export function gridSpec(grid: PlotGrid): TopLevelSpec {
  const cells = grid.plots.map((plot) => ({ ...GRID_CELL, layer: dataLayers(plot, GRID_CELL.width) }));
  const legend = { ...GRID_CELL, view: { stroke: null }, layer: legendLayers(grid.plots[0], 0) };
  return { ...pageOf(grid), columns: grid.columns, concat: [...cells, legend] };
}

function shows({ domain }: PlotAxis, value: number | string | null): boolean {
  return typeof value !== 'number' || !domain || (value >= domain[0] && value <= domain[1]);
}
