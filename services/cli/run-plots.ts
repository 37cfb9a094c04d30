import type { RoundResult, RunEvent, RunResult } from '../../shared/runtime/result.js';
import { describeEvent } from '../../shared/runtime/result-text.js';
import { networkPhrase, runTitle } from '../../shared/scenario/heading.js';
import type { LinePlot, PlotPoint, PlotSeries, ReferenceLine } from '../experiments/plot/index.js';

/** Several points for each pixel. More would only cost time and memory. */
const MAX_POINTS = 4000;
const MARKED_EVENTS: RunEvent['type'][] = ['node-lost', 'node-regained', 'backhaul-changed'];
const MAX_MARKED_EVENTS = 6;

/** Keeps the lowest and the highest point of each stretch, so that a dip of a single round stays visible. */
export function thinned(points: readonly PlotPoint[], max = MAX_POINTS): PlotPoint[] {
  if (points.length <= max) return [...points];
  const width = Math.ceil((2 * points.length) / max);
  const kept = new Set([points[0]]);
  for (let start = 0; start < points.length; start += width) {
    const stretch = points.slice(start, start + width);
    const lowest = stretch.reduce((best, point) => (point.y < best.y || Number.isNaN(best.y) ? point : best));
    const highest = stretch.reduce((best, point) => (point.y > best.y || Number.isNaN(best.y) ? point : best));
    for (const point of stretch) if (point === lowest || point === highest) kept.add(point);
  }
  return [...kept.add(points[points.length - 1])];
}

function overRounds(rounds: readonly RoundResult[], value: (round: RoundResult) => number | null): PlotPoint[] {
  return thinned(rounds.map((round) => ({ x: round.round, y: value(round) ?? Number.NaN })));
}

/** What happened to the network, unless there was so much that the lines would hide the curve. */
function eventLines({ events }: RunResult): ReferenceLine[] {
  const labels = new Map<number, string>();
  for (const event of events.filter(({ type, round }) => MARKED_EVENTS.includes(type) && round >= 0)) {
    labels.set(
      event.round,
      labels.has(event.round) ? 'several events' : describeEvent({ ...event, detail: undefined }),
    );
  }
  return labels.size > MAX_MARKED_EVENTS ? [] : [...labels].map(([value, label]) => ({ axis: 'x', value, label }));
}

/** The empirical distribution, as a staircase. */
function distribution({ round, streamRates }: RoundResult): PlotSeries {
  const rates = streamRates.flat().sort((a, b) => a - b);
  const points = rates.flatMap((x, index) => [index, index + 1].map((below) => ({ x, y: below / rates.length })));
  return { name: `Round ${round}`, points, marker: 'none' };
}

/** The plots of a run, by file name. Every run has the same ones, so none is left over from an earlier run. */
export function runPlots(result: RunResult): Record<string, LinePlot> {
  const { scenario, rounds } = result;
  const subtitle = `${runTitle(scenario)}; ${networkPhrase(scenario)}`;
  const byRound = { subtitle, x: { title: 'Round' }, references: eventLines(result) };
  return {
    'sum-rate': {
      ...byRound,
      title: 'Sum rate',
      y: { title: 'Sum rate (bit/s/Hz)' },
      series: [{ name: scenario.scheme, points: overRounds(rounds, ({ sumRate }) => sumRate) }],
    },
    'stream-rates': {
      title: 'Distribution of the stream rates',
      subtitle,
      x: { title: 'Stream rate (bit/s/Hz)' },
      y: { title: 'Share of streams at or below', domain: [0, 1] },
      series: rounds.filter((_, index) => index === 0 || index === rounds.length - 1).map(distribution),
    },
    'report-age': {
      ...byRound,
      title: 'Age of the oldest report behind the precoders',
      y: { title: 'Age (ms)' },
      series: [
        { name: 'Own cell', points: overRounds(rounds, ({ ownCellAgeMs }) => ownCellAgeMs) },
        { name: 'Other cells', points: overRounds(rounds, ({ otherCellAgeMs }) => otherCellAgeMs), dash: 'dashed' },
      ],
    },
  };
}
