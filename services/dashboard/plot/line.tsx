import type { JSX } from 'preact';
import type { Key } from './legend.js';
import type { Box, Scale } from './scale.js';

const LEAST_PX_BETWEEN_DOTS = 7;

export interface Line extends Key {
  /** One for each x. */
  values: readonly (number | null | undefined)[];
  /** Half the width of each value's 95 % interval. */
  spreads?: readonly (number | null | undefined)[];
}

export interface Canvas {
  xs: readonly number[];
  /** The indices in view, with one more at each side. */
  first: number;
  last: number;
  box: Box;
  x: Scale;
  y: Scale;
}

const px = (value: number): number => Math.round(10 * value) / 10;

/** Of the points in one column of pixels, only the first, the extremes and the last are drawn. */
function linePath({ values, shape }: Line, { xs, first, last, x, y }: Canvas): string {
  let path = '';
  let column: { x: number; low: number; high: number; end: number } | undefined;
  const close = (): void => {
    if (column && column.high > column.low) path += `V${column.low}V${column.high}V${column.end}`;
  };
  for (let index = first; index <= last; index++) {
    const value = values[index];
    if (typeof value !== 'number') {
      close();
      column = undefined;
      continue;
    }
    const [atX, atY] = [px(x.toPx(xs[index])), px(y.toPx(value))];
    if (column && atX - column.x < 1) {
      column = { x: column.x, low: Math.min(column.low, atY), high: Math.max(column.high, atY), end: atY };
      continue;
    }
    close();
    path += !column ? `M${atX} ${atY}` : shape === 'steps' ? `H${atX}V${atY}` : `L${atX} ${atY}`;
    column = { x: atX, low: atY, high: atY, end: atY };
  }
  close();
  return path;
}

export function DrawnLine({ line, canvas }: { line: Line; canvas: Canvas }): JSX.Element {
  const { values, spreads, shape, style } = line;
  const { xs, first, last, box, x, y } = canvas;
  const stepPx = last > first ? (x.toPx(xs[last]) - x.toPx(xs[first])) / (last - first) : box.width;
  const each = (draw: (atX: number, value: number, index: number) => string): string => {
    let path = '';
    for (let index = first; index <= last; index++) {
      const value = values[index];
      if (typeof value === 'number') path += draw(px(x.toPx(xs[index])), value, index);
    }
    return path;
  };
  if (shape === 'bars') {
    const width = px(Math.min(Math.max(0.7 * stepPx, 1), 28));
    const bar = (atX: number, value: number): string =>
      `M${px(atX - width / 2)} ${box.top + box.height}V${px(Math.min(y.toPx(value), box.top + box.height))}h${width}V${box.top + box.height}z`;
    return <path d={each(bar)} style={{ fill: style.color }} />;
  }
  const roomy = stepPx >= LEAST_PX_BETWEEN_DOTS && shape !== 'steps';
  const radius = shape === 'points' && roomy ? 3.2 : 2.3;
  // A value between two gaps would not show in a line.
  const isAlone = (index: number): boolean =>
    [values[index - 1], values[index + 1]].every((v) => typeof v !== 'number');
  const dot = (atX: number, value: number, index: number): string =>
    roomy || shape === 'points' || isAlone(index)
      ? `M${px(atX - radius)} ${px(y.toPx(value))}a${radius} ${radius} 0 1 0 0-.01z`
      : '';
  const whisker = (atX: number, value: number, index: number): string => {
    const spread = spreads?.[index];
    if (!spread) return '';
    const [top, bottom] = [value + spread, value - spread].map((end) => px(y.toPx(end)));
    return `M${atX - 3} ${top}h6m-3 0V${bottom}m-3 0h6`;
  };
  return (
    <g style={{ stroke: style.color }}>
      {shape !== 'points' && (
        <path
          d={linePath(line, canvas)}
          fill="none"
          stroke-width="1.75"
          stroke-linejoin="round"
          stroke-dasharray={style.dash?.join(' ')}
        />
      )}
      {spreads && <path d={each(whisker)} fill="none" />}
      <path d={each(dot)} stroke="none" style={{ fill: style.color }} />
    </g>
  );
}
