import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { GRID, INK, type LineStyle, MUTED_INK } from '../palette.js';
import { Swatch } from '../ui/panel.js';
import { useSize } from '../ui/use-size.js';

const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);
const MOST_POINTS_MARKED = 40;

export interface Line {
  label: string;
  style: LineStyle;
  shape?: 'steps' | 'bars';
}

export interface Axis {
  label: string;
  /** For the value under the pointer. */
  format(value: number): string;
  tick?(value: number): string;
  /** From the least and the greatest value, which are null without data. */
  range(least: number, greatest: number): [number, number];
  whole?: boolean;
  log?: boolean;
}

interface Props {
  /** For those who cannot see it. */
  description: string;
  x: Axis;
  y: Axis;
  lines: readonly Line[];
  data: uPlot.AlignedData;
  /** Vertical lines. */
  marks?: readonly { x: number; style: LineStyle }[];
  onPick?(x: number): void;
}

function axisOptions({ label, tick, whole, log }: Axis, size: number): uPlot.Axis {
  const decade = (value: number): boolean => Number.isInteger(Math.round(1e6 * Math.log10(value)) / 1e6);
  const font = `11px ${getComputedStyle(document.body).fontFamily}`;
  return {
    label,
    size,
    labelSize: 16,
    gap: 3,
    space: 28,
    font,
    labelFont: font,
    stroke: MUTED_INK,
    grid: { stroke: GRID, width: 1 },
    ticks: { stroke: GRID, width: 1, size: 3 },
    ...(whole && { incrs: WHOLE_STEPS, space: 44 }),
    ...(log && { filter: (_, splits) => splits.map((value) => (decade(value) ? value : null)) }),
    ...(log && {
      grid: { stroke: GRID, width: 1, filter: (_, splits) => splits.map((value) => (decade(value) ? value : null)) },
    }),
    ...(tick && { values: (_, splits) => splits.map((value) => (value === null ? '' : tick(value))) }),
  };
}

function seriesOptions({ label, style: { color, dash }, shape }: Line): uPlot.Series {
  const shared = { label, stroke: color, dash: dash.map((length) => length * devicePixelRatio), width: 2 };
  if (shape === 'steps')
    return { ...shared, paths: uPlot.paths.stepped?.({ align: 1 }), spanGaps: true, points: { show: false } };
  if (shape === 'bars') {
    const paths = uPlot.paths.bars?.({ size: [0.7, 24] });
    return {
      ...shared,
      paths,
      width: 0,
      fill: color,
      fillTo: (plot) => plot.scales.y.min ?? 0,
      points: { show: false },
    };
  }
  const show = (plot: uPlot): boolean => plot.data[0].length <= MOST_POINTS_MARKED;
  return { ...shared, width: 1.75, points: { show, size: 4.5, fill: color } };
}

function drawMarks(plot: uPlot, marks: Props['marks'] = []): void {
  const { ctx, bbox } = plot;
  ctx.save();
  for (const { x, style } of marks) {
    const at = Math.round(plot.valToPos(x, 'x', true)) + 0.5;
    Object.assign(ctx, { strokeStyle: style.color, lineWidth: devicePixelRatio });
    ctx.setLineDash(style.dash);
    ctx.stroke(new Path2D(`M${at} ${bbox.top}v${bbox.height}`));
  }
  ctx.restore();
}

export const CURSOR_MARK: LineStyle = { color: INK, dash: [] };

/** A uPlot chart that fills its place. It is made anew only when its lines or labels change. */
export function Chart(props: Props): JSX.Element {
  const { description, x, y, lines, data, marks } = props;
  const [frame, size] = useSize();
  const canvas = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;
  const [pointed, setPointed] = useState<number | null>(null);

  useLayoutEffect(() => {
    if (!canvas.current || size.width === 0) return;
    const options: uPlot.Options = {
      ...size,
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: {
        // uPlot would widen the range of a lone point by itself.
        x: { time: false, range: ({ data: [xs] }) => latest.current.x.range(xs[0], xs[xs.length - 1]) },
        y: { distr: y.log ? 3 : 1, range: (_, least, greatest) => latest.current.y.range(least, greatest) },
      },
      axes: [axisOptions(x, 20), axisOptions(y, 38)],
      series: [{}, ...lines.map(seriesOptions)],
      hooks: {
        draw: [(self) => drawMarks(self, latest.current.marks)],
        setCursor: [({ cursor }) => setPointed(cursor.idx ?? null)],
      },
    };
    const made = new uPlot(options, data, canvas.current);
    made.over.addEventListener('click', () => {
      if (typeof made.cursor.idx === 'number') latest.current.onPick?.(made.data[0][made.cursor.idx]);
    });
    plot.current = made;
    return () => made.destroy();
  }, [JSON.stringify([lines, x.label, y.label, size])]);

  useLayoutEffect(() => plot.current?.setData(data), [data, JSON.stringify(marks)]);

  const tip = (index: number): JSX.Element => (
    <div class={`tip ${(plot.current?.cursor.left ?? 0) > size.width / 2 - 30 ? 'left' : 'right'}`}>
      <strong>{x.format(data[0][index])}</strong>
      {lines.map(({ label, style }, line) => {
        const value = data[line + 1][index];
        return typeof value !== 'number' ? null : (
          <span key={label}>
            <Swatch {...style} /> {label}: {y.format(value)}
          </span>
        );
      })}
    </div>
  );
  return (
    <div class={props.onPick ? 'chart pickable' : 'chart'} ref={frame}>
      <div ref={canvas} role="img" aria-label={description} />
      {pointed !== null && pointed < data[0].length && tip(pointed)}
    </div>
  );
}

export function Legend({ lines, children }: { lines: readonly Line[]; children?: ComponentChildren }): JSX.Element {
  return (
    <ul class="legend">
      {lines.map(({ label, style, shape }) => (
        <li key={label}>
          {shape === 'bars' ? <span class="block" style={{ background: style.color }} /> : <Swatch {...style} />}{' '}
          {label}
        </li>
      ))}
      {children}
    </ul>
  );
}
