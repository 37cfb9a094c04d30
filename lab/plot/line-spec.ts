import type { TopLevelSpec } from 'vega-lite';
import { categoryAxis, fits, numericAxis, shows } from './axes.js';
import { FAINT_INK, INK, pageOf, printable } from './page.js';
import { type SeriesStyle, styleSeries } from './style.js';
import type { LinePlot, PlotGrid, PlotSeries, ReferenceLine } from './types.js';

type Layer = Extract<TopLevelSpec, { layer: unknown }>['layer'][number];

interface Row {
  x: number | string;
  y: number | null;
  low?: number;
  high?: number;
}

interface Line {
  panel?: string;
  rows: Row[];
  style: SeriesStyle;
}

const SMALL_WIDTH = 240;
const SMALL_HEIGHT = 200;
const WIDTH = 480;
const HEIGHT = 320;
const GRID_CELL = { width: 270, height: 170 };
const LEGEND_ROW_HEIGHT = 20;

function isCategorical({ series }: LinePlot): boolean {
  return series.some(({ points }) => points.some((point) => typeof point.x === 'string'));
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

/** What lies within one frame. Users' text enters it as data and titles, never as an expression. */
function frameLayers(plot: LinePlot, all: Line[], width: number, panel = all[0]?.panel): Layer[] {
  const categorical = isCategorical(plot);
  const small = width < WIDTH;
  const lines = all.filter((line) => line.panel === panel);
  const allRows = all.flatMap(({ rows }) => rows);
  const xValues = allRows.map((row) => row.x);
  const yValues = allRows.map((row) => row.y ?? 0);
  const xAxis = categorical
    ? categoryAxis(plot.x, xValues, small)
    : numericAxis(plot.x, xValues.map(Number), false, small);
  const x = { field: 'x', ...xAxis };
  const y = { field: 'y', ...numericAxis(plot.y, yValues, true, small) };
  // Clipping halves whatever lies on the frame, so it is used only when something would leave it.
  const clip = allRows.some(
    (row) => !shows(plot.x, row.x) || [row.y, row.low, row.high].some((value) => !shows(plot.y, value ?? null)),
  );

  const intervals = lines.map(({ rows, style: { color, dashPattern } }): Layer => {
    const asBars = categorical || rows.length === 1 || !dashPattern;
    return {
      data: { values: rows.filter((row) => row.low !== undefined) },
      mark: asBars ? { type: 'rule', color, strokeWidth: 1.4, clip } : { type: 'area', color, opacity: 0.16, clip },
      encoding: { x, y: { ...y, field: 'low' }, y2: { field: 'high' } },
    };
  });
  const strokes = lines.flatMap(({ rows: values, style: { color, dashPattern: strokeDash } }): Layer[] => {
    const mark = { type: 'line', color, strokeDash, strokeWidth: 1.8, strokeJoin: 'round', clip } as const;
    return strokeDash ? [{ data: { values }, mark, encoding: { x, y } }] : [];
  });
  // Markers are left out rather than clipped, so that those on the frame stay whole.
  const markers = lines.flatMap(({ rows, style }): Layer[] => {
    if (style.marker === 'none') return [];
    const values = rows.filter((row) => shows(plot.x, row.x) && shows(plot.y, row.y));
    return [{ data: { values }, mark: { ...markerMark(style), ...(small && { size: 20 }) }, encoding: { x, y } }];
  });
  const references = (plot.references ?? [])
    .filter(({ axis, value }) => fits(value, plot[axis]) && shows(plot[axis], value) && !(categorical && axis === 'x'))
    .flatMap((reference) => referenceLayers(reference, width));
  return [...intervals, ...references, ...strokes, ...markers.toReversed()];
}

/** Series of one name in different frames share a style, and an entry of the legend. */
function layOut(plot: LinePlot): { lines: Line[]; legend(left: number): Layer[] } {
  const namesake = (series: PlotSeries): PlotSeries =>
    (series.panel && plot.series.find(({ name }) => name === series.name)) || series;
  const listed = [...new Set(plot.series.map(namesake))];
  const styles = styleSeries(listed);
  const categorical = isCategorical(plot);
  return {
    lines: plot.series.map((series) => ({
      panel: series.panel,
      rows: rowsOf(series, plot, categorical),
      style: styles[listed.indexOf(namesake(series))],
    })),
    legend: (left) => listed.flatMap(({ name }, index) => legendEntry(name, styles[index], index, left)),
  };
}

/** The plot as a Vega-Lite specification. */
export function lineSpec(plot: LinePlot): TopLevelSpec {
  const { lines, legend } = layOut(plot);
  const panels = [...new Set(lines.map(({ panel }) => panel))];
  if (panels.length < 2) {
    const layer = [...frameLayers(plot, lines, WIDTH), ...legend(WIDTH)];
    return { ...pageOf(plot), width: WIDTH, height: plot.height ?? HEIGHT, layer };
  }
  const columns =
    plot.columns ?? (panels.length <= 3 ? panels.length : Math.min(4, Math.ceil(Math.sqrt(panels.length))));
  const concat = panels.map((panel, index) => {
    // Axis titles stand only at the left and at the bottom.
    const x = { ...plot.x, title: index + columns >= panels.length ? plot.x.title : '' };
    const y = { ...plot.y, title: index % columns === 0 ? plot.y.title : '' };
    const text = (panel ?? '').split('\n').map(printable);
    return {
      title: { text, fontSize: 12, fontWeight: 'normal' as const, offset: 4, limit: SMALL_WIDTH },
      width: SMALL_WIDTH,
      height: plot.height ?? SMALL_HEIGHT,
      layer: [
        ...frameLayers({ ...plot, x, y }, lines, SMALL_WIDTH, panel),
        ...(index === Math.min(columns, panels.length) - 1 ? legend(SMALL_WIDTH) : []),
      ],
    };
  });
  return { ...pageOf(plot), columns, concat, spacing: 16, resolve: { scale: { x: 'shared', y: 'shared' } } };
}

/** The legend takes the cell after the last plot. */
export function gridSpec(grid: PlotGrid): TopLevelSpec {
  const cells = grid.plots.map((plot) => ({
    ...GRID_CELL,
    layer: frameLayers(plot, layOut(plot).lines, GRID_CELL.width),
  }));
  const legend = { ...GRID_CELL, view: { stroke: null }, layer: layOut(grid.plots[0]).legend(0) };
  return { ...pageOf(grid), columns: grid.columns, concat: [...cells, legend] };
}
