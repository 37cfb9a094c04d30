import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Journey, Leg } from '../../medium/api/journey.js';
import { milliseconds } from '../format.js';
import { BLUE, GREEN, PINK, VERMILION } from '../palette.js';
import { Axes, BOTTOM_PX } from '../plot/axes.js';
import { type Picture, PlotFrame } from '../plot/frame.js';
import type { Key } from '../plot/legend.js';
import type { Table } from '../plot/save.js';
import { type Range, scaleOf } from '../plot/scale.js';
import type { Size } from '../ui/use-size.js';

const ROW_PX = { least: 16, most: 26 };
const LEFT_PX = 64;
const RIGHT_PX = 68;

export const LEG_KEYS: Record<Leg['kind'], Key> = {
  uplink: { label: 'Uplink', style: { color: BLUE }, shape: 'bars' },
  backhaul: { label: 'Backhaul', style: { color: VERMILION }, shape: 'bars' },
  precoders: { label: 'Precoders to the BS', style: { color: PINK }, shape: 'bars' },
  wait: { label: 'Wait', style: { color: 'var(--edge)' }, shape: 'bars' },
};
const USED: Key = { label: 'Used', style: { color: GREEN }, shape: 'diamonds' };
const DROPPED: Key = { label: 'Dropped', style: { color: 'var(--bad)' }, shape: 'cross' };

export function spanOf({ legs }: Journey): Range {
  return [legs[0].startMs, legs[legs.length - 1].endMs];
}

export function totalText(journey: Journey): string {
  const [startMs, endMs] = spanOf(journey);
  return milliseconds(endMs - startMs);
}

function tableOf(journeys: readonly Journey[]): Table {
  return {
    header: [
      'UE',
      'BS',
      'Round of the report',
      'Outcome',
      'Round of its use',
      'Leg',
      'From',
      'To',
      'Start (ms)',
      'End (ms)',
      'Dropped',
    ],
    rows: journeys.flatMap(({ ue, bs, round, outcome, use, legs }) =>
      legs.map(({ kind, from, to, startMs, endMs, dropped }) => [
        ue,
        bs,
        round,
        outcome,
        use?.round,
        kind,
        from,
        to,
        startMs,
        endMs,
        dropped,
      ]),
    ),
  };
}

interface Props {
  /** At least one, each with at least one leg. */
  journeys: readonly Journey[];
  followed: Journey;
  labelOf(journey: Journey): string;
  onFollow(journey: Journey): void;
}

function Bars({
  journey,
  toPx,
  y,
  heightPx,
}: {
  journey: Journey;
  toPx(ms: number): number;
  y: number;
  heightPx: number;
}): JSX.Element {
  const { legs, outcome } = journey;
  // A leg that takes no time is still a stroke, and the legs after it make room.
  let freePx = Number.NEGATIVE_INFINITY;
  const bars = legs.map(({ kind, startMs, endMs, dropped }, index) => {
    const left = Math.max(toPx(startMs), freePx);
    const width = Math.max(toPx(endMs) - left, 3);
    freePx = left + width;
    const text = milliseconds(endMs - startMs);
    return (
      <g key={index} class={kind}>
        <rect
          x={left}
          y={y - heightPx / 2}
          {...{ width }}
          height={heightPx}
          opacity={dropped ? 0.4 : 1}
          style={{ fill: LEG_KEYS[kind].style.color }}
        />
        {!dropped && width > 6 * text.length + 10 && (
          <text class="on-bar" x={left + width / 2} y={y + 3.5}>
            {text}
          </text>
        )}
        {dropped && <path class="cross" d={`M${freePx - 4} ${y - 4}l8 8m0-8l-8 8`} />}
      </g>
    );
  });
  return (
    <>
      {bars}
      {outcome === 'used' && <path d={`M${freePx} ${y}l5.5 -5.5 5.5 5.5 -5.5 5.5z`} style={{ fill: GREEN }} />}
    </>
  );
}

/** A row for each journey, with virtual time running to the right. */
export function Waterfall({ journeys, followed, labelOf, onFollow }: Props): JSX.Element {
  const spans = journeys.map(spanOf);
  const [startMs, endMs] = [Math.min(...spans.map(([from]) => from)), Math.max(...spans.map(([, to]) => to))];
  const [zoomed, setZoomed] = useState<Range>();
  const zoom = zoomed && zoomed[0] < endMs && zoomed[1] > startMs ? zoomed : undefined;

  const draw = (size: Size): Picture => {
    const rowPx = Math.min((size.height - BOTTOM_PX) / journeys.length, ROW_PX.most);
    const box = { left: LEFT_PX, top: 0, width: size.width - LEFT_PX - RIGHT_PX, height: rowPx * journeys.length };
    const pixels: Range = zoom ? [box.left, box.left + box.width] : [box.left + 2, box.left + box.width - 18];
    const x = scaleOf({}, zoom ?? [startMs, endMs > startMs ? endMs : startMs + 1], pixels, 56);
    const row = (journey: Journey, index: number): JSX.Element => {
      const y = (index + 0.5) * rowPx;
      return (
        // biome-ignore lint/a11y/noStaticElementInteractions: the buttons beside the legs do the same from the keyboard
        <g
          key={labelOf(journey)}
          class={journey === followed ? 'journey followed' : 'journey'}
          onClick={() => onFollow(journey)}
        >
          <rect class="stripe unsaved" y={y - rowPx / 2} width={size.width} height={rowPx} />
          <text x={box.left - 6} y={y + 4} text-anchor="end">
            {labelOf(journey)}
          </text>
          <g clip-path="url(#timeline-clip)">
            <Bars {...{ journey, y }} toPx={x.toPx} heightPx={Math.min(rowPx - 4, 16)} />
          </g>
          <text class={journey.outcome} x={size.width - 4} y={y + 4} text-anchor="end">
            {journey.outcome === 'used'
              ? totalText(journey)
              : journey.outcome === 'open'
                ? 'on its way'
                : journey.outcome}
          </text>
        </g>
      );
    };
    const svg = (
      <svg class="drawing timeline" {...size} role="img" aria-label="The legs of each report over virtual time">
        <clipPath id="timeline-clip">
          <rect x={box.left} width={box.width} height={box.height} />
        </clipPath>
        <Axes box={box} x={x} y={{ ...x, ticks: [] }} xLabel="Virtual time (ms)" yLabel="" />
        {journeys.map(row)}
      </svg>
    );
    return { svg, box, zoomTo: ({ left, width }) => setZoomed([x.fromPx(left), x.fromPx(left + width)]) };
  };

  const legs = journeys.flatMap((journey) => journey.legs);
  const keys = Object.entries(LEG_KEYS).flatMap(([kind, key]) => (legs.some((leg) => leg.kind === kind) ? [key] : []));
  return (
    <PlotFrame
      draw={draw}
      keys={[...keys, USED, ...(legs.some(({ dropped }) => dropped) ? [DROPPED] : [])]}
      table={() => tableOf(journeys)}
      heightPx={BOTTOM_PX + ROW_PX.least * journeys.length}
      onReset={zoom && (() => setZoomed(undefined))}
    />
  );
}
