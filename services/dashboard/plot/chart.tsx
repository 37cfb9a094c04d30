import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { LineStyle } from '../palette.js';
import type { Size } from '../ui/use-size.js';
import { Axes, BOTTOM_PX, leftPx } from './axes.js';
import { type Picture, PlotFrame } from './frame.js';
import { type Key, Swatch } from './legend.js';
import { type Canvas, DrawnLine, type Line } from './line.js';
import type { Table } from './save.js';
import { type Axis, nearest, type Range, scaleOf, withRoom } from './scale.js';

const TOP_PX = 8;
const RIGHT_PX = 16;

/** A vertical line. One with a label is in the legend, and in a saved file. */
export interface Mark {
  x: number;
  style: LineStyle;
  label?: string;
}

interface Props {
  /** For those who cannot see it. */
  description: string;
  x: Axis;
  y: Axis;
  /** Ascending, and at least one. */
  xs: readonly number[];
  lines: readonly Line[];
  marks?: readonly Mark[];
  onPick?(x: number): void;
  /** They join the legend. */
  children?: ComponentChildren;
}

function extent(lines: readonly Line[], first: number, last: number): Range {
  let [least, greatest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { values, spreads } of lines) {
    for (let index = first; index <= last; index++) {
      const value = values[index];
      if (typeof value !== 'number') continue;
      least = Math.min(least, value - (spreads?.[index] ?? 0));
      greatest = Math.max(greatest, value + (spreads?.[index] ?? 0));
    }
  }
  return least <= greatest ? [least, greatest] : [1, 1];
}

/** Zoomed in, the vertical axis fits what is in view. Bars keep their base. */
function canvasOf({ x, y, xs }: Props, lines: readonly Line[], { width, height }: Size, zoom?: Range): Canvas {
  const end = xs.length - 1;
  const xRange = zoom ?? (x.range ?? withRoom)(xs[0], xs[end]);
  const [first, last] = xRange.map((value) => nearest(xs, value));
  const values = extent(lines, first, last);
  const fitted = zoom && lines.every(({ shape }) => shape !== 'bars');
  const yRange = fitted || !y.range ? withRoom(...values, y.log) : y.range(...values);
  const bottom = Math.max(height - BOTTOM_PX, TOP_PX + 1);
  const yScale = scaleOf(y, yRange, [bottom, TOP_PX], 26);
  const left = leftPx(yScale);
  const box = { left, top: TOP_PX, width: Math.max(width - left - RIGHT_PX, 1), height: bottom - TOP_PX };
  const longest = Math.max(...[xs[first], xs[last]].map((value) => x.tick?.(value).length ?? 0));
  const xScale = scaleOf(x, xRange, [left, left + box.width], Math.max(38, 12 + 6.3 * longest));
  return { xs, first: Math.max(first - 1, 0), last: Math.min(last + 1, end), box, x: xScale, y: yScale };
}

function Tip({ x, y, xs, lines, index, canvas }: Props & { index: number; canvas: Canvas }): JSX.Element {
  const { box } = canvas;
  const atPx = canvas.x.toPx(xs[index]);
  const side = atPx > box.left + box.width / 2 ? { left: `${box.left + 4}px` } : { right: `${RIGHT_PX}px` };
  return (
    <>
      <div class="hairline" style={{ left: `${atPx}px`, top: `${box.top}px`, height: `${box.height}px` }} />
      <div class="tip" style={side}>
        <strong>{x.format(xs[index])}</strong>
        {lines.map(({ label, style, shape, values, spreads }) => {
          const [value, spread] = [values[index], spreads?.[index]];
          return typeof value !== 'number' ? null : (
            <span key={label}>
              <Swatch {...{ style, shape }} /> {label}: {y.format(value)}
              {spread ? ` ± ${y.format(spread)}` : ''}
            </span>
          );
        })}
      </div>
    </>
  );
}

function tableOf({ x, y, xs, lines }: Props): Table {
  const columns = lines.flatMap(({ label, values, spreads }) => [
    { name: `${label}: ${y.label}`, values },
    ...(spreads ? [{ name: `${label}: ± (95 %)`, values: spreads }] : []),
  ]);
  return {
    header: [x.label, ...columns.map(({ name }) => name)],
    rows: xs.map((value, index) => [x.name?.(value) ?? value, ...columns.map(({ values }) => values[index])]),
  };
}

/** Lines or bars over one horizontal axis. */
export function Chart(props: Props): JSX.Element {
  const { description, x, y, xs, marks = [], onPick, children } = props;
  // A logarithmic axis has no place for zero, which the tip and a saved table still give.
  const lines = y.log
    ? props.lines.map((line) => ({ ...line, values: line.values.map((value) => value || null) }))
    : props.lines;
  const [zoomed, setZoomed] = useState<{ axis: string; range: Range }>();
  const zoom = zoomed?.axis === x.label ? zoomed.range : undefined;
  const clip = useId();
  const draw = (size: Size): Picture => {
    const canvas = canvasOf(props, lines, size, zoom);
    const { box } = canvas;
    const indexAt = (px: number): number => nearest(xs, canvas.x.fromPx(px));
    const svg = (
      <svg class="drawing" {...size} role="img" aria-label={description}>
        <clipPath id={clip}>
          <rect x={box.left - 4} y={box.top - 4} width={box.width + 8} height={box.height + 7} />
        </clipPath>
        <Axes {...canvas} xLabel={x.label} yLabel={y.label} />
        <g clip-path={`url(#${clip})`}>
          {marks.map(({ x: at, style: { color, dash }, label }, index) => (
            <path
              key={index}
              class={label ? undefined : 'unsaved'}
              d={`M${Math.round(canvas.x.toPx(at)) + 0.5} ${box.top}v${box.height}`}
              style={{ stroke: color }}
              stroke-dasharray={dash?.join(' ')}
            />
          ))}
          {lines.map((line) => (
            <DrawnLine key={line.label} {...{ line, canvas }} />
          ))}
        </g>
      </svg>
    );
    return {
      svg,
      box,
      hover: (px) => <Tip {...props} index={indexAt(px)} canvas={canvas} />,
      pick: onPick && ((px) => onPick(xs[indexAt(px)])),
      zoomTo: ({ left, width }) => {
        const [from, to] = [left, left + width].map(canvas.x.fromPx);
        if (to - from > (x.whole ? 1 : 1e-6 * Math.abs(to))) setZoomed({ axis: x.label, range: [from, to] });
      },
    };
  };
  const marked = new Map(
    marks.flatMap(({ label, style }): [string, Key][] => (label ? [[label, { label, style }]] : [])),
  );
  return (
    <PlotFrame
      draw={draw}
      keys={[...lines, ...marked.values()]}
      table={() => tableOf(props)}
      onReset={zoom && (() => setZoomed(undefined))}
    >
      {children}
    </PlotFrame>
  );
}
