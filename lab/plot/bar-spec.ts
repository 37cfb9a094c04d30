import type { TopLevelSpec } from 'vega-lite';
import { INK, pageOf, printable, TICK_FORMAT } from './page.js';
import type { BarChart, BarPanel } from './types.js';

type Panel = Extract<TopLevelSpec, { hconcat: unknown }>['hconcat'][number];

const PANEL_WIDTH = 180;
const ROW_HEIGHT = 21;

/** The axis reaches this far beyond the longest bar, to hold its printed value. */
const LABEL_ROOM = 1.25;

function panelOf({ title, decimals, bars }: BarPanel, { rows, panels, sharedScale }: BarChart, named: boolean): Panel {
  const values = bars.map(({ value, interval: [low, high] = [value, value] }, index) => ({
    name: printable(rows[index].name),
    color: rows[index].color,
    label: value.toFixed(decimals),
    value,
    low,
    high,
    end: Math.max(high, 0),
  }));
  const ends = (sharedScale ? panels.flatMap((panel) => panel.bars) : bars)
    .flatMap(({ value, interval }) => interval ?? [value])
    .filter(Number.isFinite);
  const longest = Math.max(...ends, 0);
  const lowest = Math.min(...ends, 0);
  const x = {
    type: 'quantitative',
    scale: { domainMin: lowest, domainMax: lowest + LABEL_ROOM * (longest - lowest) || 1, nice: false },
    axis: { title: printable(title), tickCount: 4, format: TICK_FORMAT, labelFlush: false },
  } as const;
  return {
    width: PANEL_WIDTH,
    height: { step: ROW_HEIGHT },
    data: { values },
    encoding: {
      y: {
        field: 'name',
        type: 'ordinal',
        sort: null,
        title: null,
        axis: { labels: named, ticks: false, labelPadding: 6 },
      },
    },
    layer: [
      {
        mark: { type: 'bar', height: { band: 0.7 }, opacity: 0.75 },
        encoding: { x: { ...x, field: 'value' }, color: { field: 'color', type: 'nominal', scale: null } },
      },
      { mark: { type: 'rule', color: INK }, encoding: { x: { ...x, field: 'low' }, x2: { field: 'high' } } },
      {
        mark: { type: 'text', align: 'left', dx: 4, fontSize: 11, color: INK },
        encoding: { x: { ...x, field: 'end' }, text: { field: 'label' } },
      },
    ],
  };
}

/** The chart as a Vega-Lite specification. */
export function barSpec(chart: BarChart): TopLevelSpec {
  return {
    ...pageOf(chart),
    spacing: 14,
    hconcat: chart.panels.map((panel, index) => panelOf(panel, chart, index === 0)),
  };
}
