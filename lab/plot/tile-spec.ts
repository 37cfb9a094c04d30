import type { TopLevelSpec } from 'vega-lite';
import { INK, pageOf, printable } from './page.js';
import type { TileMap } from './types.js';

const TILE = { width: 150, height: 76 };

/** The map as a Vega-Lite specification. */
export function tileSpec(map: TileMap): TopLevelSpec {
  const values = map.tiles.map(({ x, y, color, heading, lines }) => ({
    x: printable(x),
    y: printable(y),
    color,
    heading: printable(heading),
    lines: lines.map(printable),
  }));
  const [columns, rows] = (['x', 'y'] as const).map((field) => [...new Set(values.map((tile) => tile[field]))]);
  const axisOf = (field: 'x' | 'y', domain: string[]) =>
    ({
      field,
      type: 'ordinal',
      scale: { domain },
      axis: { title: printable(map[field].title), labelAngle: 0, ticks: false, labelPadding: 6 },
    }) as const;
  const text = { type: 'text', fontSize: 12, color: INK } as const;
  return {
    ...pageOf(map),
    width: TILE.width * columns.length,
    height: TILE.height * rows.length,
    data: { values },
    encoding: { x: axisOf('x', columns), y: axisOf('y', rows.toReversed()) },
    layer: [
      {
        mark: { type: 'rect', fillOpacity: 0.35, stroke: 'white', strokeWidth: 2 },
        encoding: { fill: { field: 'color', type: 'nominal', scale: null } },
      },
      { mark: { ...text, fontWeight: 'bold', dy: -22 }, encoding: { text: { field: 'heading' } } },
      { mark: { ...text, dy: -7, lineHeight: 15 }, encoding: { text: { field: 'lines' } } },
    ],
  };
}
