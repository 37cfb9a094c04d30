import { describeEvent, meanSumRate } from '../../../shared/files/result/text.js';
import type { RoundResult, RunEvent, RunResult } from '../../../shared/files/result/types.js';
import { networkPhrase, runTitle } from '../../../shared/files/scenario/heading.js';
import type { LinePlot, PlotAxis, PlotPoint, PlotSeries, ReferenceLine } from '../../plot/index.js';

/** Several points for each pixel. More would only cost time and memory. */
const MAX_POINTS = 4000;
const MARKED_EVENTS: RunEvent['type'][] = ['node-lost', 'node-regained', 'backhaul-changed'];
const MAX_MARKED_EVENTS = 6;
/** Beyond this many rounds, single ones merge into a band, and a mean shows the course. */
const MAX_DISTINCT_ROUNDS = 500;
const MEAN_POINTS = 100;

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

/** From zero, so that a ripple does not look like a collapse, and with room for the labels of events. */
function fromZero(title: string, series: readonly PlotSeries[]): PlotAxis {
  const highest = series.flatMap(({ points }) => points).reduce((max, { y }) => Math.max(max, y || 0), 0);
  return { title, domain: [0, 1.12 * highest || 1] };
}

function sumRateSeries({ scenario: { scheme }, rounds }: RunResult): PlotSeries[] {
  const points = overRounds(rounds, ({ sumRate }) => sumRate);
  if (rounds.length <= MAX_DISTINCT_ROUNDS) return [{ name: scheme, points }];
  const width = Math.floor(rounds.length / MEAN_POINTS);
  const means = Array.from({ length: Math.floor(rounds.length / width) }, (_, index) => {
    const stretch = rounds.slice(index * width, (index + 1) * width);
    return { x: stretch[0].round + (width - 1) / 2, y: meanSumRate(stretch) };
  });
  return [
    { name: 'Each round', points, color: '#c4c9d0' },
    { name: `Mean of ${width} rounds`, points: means, scheme },
  ];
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
  const sumRates = sumRateSeries(result);
  const ages: PlotSeries[] = [
    { name: 'Own cell', points: overRounds(rounds, ({ ownCellAgeMs }) => ownCellAgeMs) },
    { name: 'Other cells', points: overRounds(rounds, ({ otherCellAgeMs }) => otherCellAgeMs), dash: 'dashed' },
  ];
  const distributions = rounds.filter((_, index) => index === 0 || index === rounds.length - 1).map(distribution);
  const bestStream = Math.max(0, ...distributions.map(({ points }) => Number(points.at(-1)?.x)));
  return {
    'sum-rate': {
      ...byRound,
      title: 'Sum rate',
      y: fromZero('Sum rate (bit/s/Hz)', sumRates),
      series: sumRates,
    },
    'stream-rates': {
      title: 'Distribution of the stream rates',
      subtitle,
      x: { title: 'Stream rate (bit/s/Hz)', domain: [0, Math.floor(bestStream) + 1] },
      y: { title: 'Share of streams at or below', domain: [0, 1] },
      series: distributions,
    },
    'report-age': {
      ...byRound,
      title: 'Age of the oldest report behind the precoders',
      y: fromZero('Age (ms)', ages),
      series: ages,
    },
  };
}
