import { describeEvent, meanSumRate, ueRates } from '../../../shared/files/result/text.js';
import type { RoundResult, RunEvent, RunResult } from '../../../shared/files/result/types.js';
import { networkPhrase, runTitle } from '../../../shared/files/scenario/heading.js';
import { bandwidthMhzOf } from '../../../shared/files/scenario/schema/derived.js';
import {
  type BarChart,
  type BarPanel,
  COLORS,
  type LinePlot,
  type Plot,
  type PlotAxis,
  type PlotPoint,
  type PlotSeries,
  type ReferenceLine,
} from '../../plot/index.js';
import { type Cell, cellsOf, percentileAmong } from './rates.js';

/** Several points for each pixel. More would only cost time and memory. */
const MAX_POINTS = 4000;
const MARKED_EVENTS: RunEvent['type'][] = ['node-lost', 'node-regained', 'backhaul-changed', 'uplink-changed'];
const MAX_MARKED_EVENTS = 6;
/** Beyond this many rounds, single ones merge into a band, and a mean shows the course. */
const MAX_DISTINCT_ROUNDS = 500;
const MEAN_POINTS = 100;
const MAX_POWER_LINES = 7;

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

function overRounds(
  rounds: readonly RoundResult[],
  value: (round: RoundResult) => number | null | undefined,
): PlotPoint[] {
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

/** The empirical distribution of some rates in the first and the last round, as staircases. */
function distribution(
  { rounds }: RunResult,
  noun: 'stream' | 'UE',
  ratesOf: (round: RoundResult) => number[],
): Omit<LinePlot, 'subtitle'> {
  const series = rounds
    .filter((_, index) => index === 0 || index === rounds.length - 1)
    .map((round): PlotSeries => {
      const rates = ratesOf(round).sort((a, b) => a - b);
      const points = rates.flatMap((x, index) => [index, index + 1].map((below) => ({ x, y: below / rates.length })));
      return { name: `Round ${round.round}`, points, marker: 'none' };
    });
  const best = Math.max(0, ...series.map(({ points }) => Number(points.at(-1)?.x ?? 0)));
  return {
    title: `Distribution of the ${noun} rates`,
    x: { title: `${noun === 'UE' ? noun : 'Stream'} rate (bit/s/Hz)`, domain: [0, Math.floor(best) + 1] },
    y: { title: `Share of ${noun}s at or below`, domain: [0, 1] },
    series,
  };
}

/** Each BS or, where the legend could not tell them apart, the range and those that end lowest. */
function powerSeries({ rounds }: RunResult): PlotSeries[] {
  const last = rounds.at(-1)?.bsPowerW ?? [];
  const ofBs = (bs: number): PlotSeries => ({
    name: `bs${bs}`,
    points: overRounds(rounds, ({ bsPowerW }) => bsPowerW?.[bs]),
  });
  if (last.length <= MAX_POWER_LINES) return [...last.keys()].map(ofBs);
  const ranks = Object.entries({ Highest: 100, Median: 50, Lowest: 0 }).map(([name, percent]): PlotSeries => {
    const points = overRounds(rounds, ({ bsPowerW }) => bsPowerW && percentileAmong(bsPowerW, percent));
    return { name: `${name} of ${last.length} BSs`, points, color: '#8a9099', marker: 'none' };
  });
  const lowest = [...last.keys()].sort((a, b) => last[a] - last[b]).slice(0, MAX_POWER_LINES - ranks.length);
  return [...ranks, ...lowest.map(ofBs)];
}

function powerPlot(result: RunResult): Omit<LinePlot, 'x'> | undefined {
  const series = powerSeries(result);
  const limitW = 10 ** (result.scenario.bs.powerDbm / 10 - 3);
  if (series.length === 0) return undefined;
  return {
    title: 'Power that each BS sends',
    y: { title: 'Power (W)', domain: [0, 1.12 * limitW] },
    series,
    references: [...eventLines(result), { axis: 'y', value: limitW, label: 'limit' }],
  };
}

function cellChart(result: RunResult): BarChart | undefined {
  const round = result.rounds.at(-1);
  if (!round) return undefined;
  const cells = cellsOf(result, round);
  const bandMhz = bandwidthMhzOf(result.scenario);
  const panel = (title: string, decimals: number, value: (cell: Cell) => number): BarPanel => {
    return { title, decimals, bars: cells.map((cell) => ({ value: value(cell) })) };
  };
  return {
    title: `The cells in round ${round.round}`,
    rows: cells.map(({ bs }) => ({ name: `bs${bs}`, color: COLORS.blue })),
    panels: [
      panel('Rate (bit/s/Hz)', 1, ({ rate }) => rate),
      ...(bandMhz === undefined ? [] : [panel('Rate (Mbit/s)', 0, ({ rate }) => rate * bandMhz)]),
      panel('UEs', 0, ({ ues }) => ues),
    ],
  };
}

function sinrPlot({ sinrDb = [], rounds }: RunResult): LinePlot | undefined {
  if (sinrDb.length === 0) return undefined;
  // The extremes can lie a hundred decibels out, where a stream has faded away.
  const points = sinrDb.map((x, percent) => ({ x, y: percent / 100 })).slice(1, -1);
  return {
    title: 'Distribution of the SINR over streams and subbands',
    x: { title: 'SINR (dB)' },
    y: { title: 'Share at or below', domain: [0, 1] },
    series: [{ name: `Round ${rounds.at(-1)?.round}`, points, marker: 'none' }],
  };
}

/** The plots of a run, by file name. One whose data the run lacks is undefined. */
export function runPlots(result: RunResult): Record<string, Plot | undefined> {
  const { scenario, rounds } = result;
  const byRound = (plot: Omit<LinePlot, 'x'> | undefined): LinePlot | undefined =>
    plot && { x: { title: 'Round' }, references: eventLines(result), ...plot };
  const ofMember = (member: 'sgcs' | 'predictionErrorDb', title: string, y: PlotAxis): LinePlot | undefined => {
    const series = [{ name: scenario.scheme, points: overRounds(rounds, (round) => round[member]) }];
    return rounds.some((round) => round[member] !== undefined) ? byRound({ title, y, series }) : undefined;
  };
  const sumRates = sumRateSeries(result);
  const ages: PlotSeries[] = [
    { name: 'Own cell', points: overRounds(rounds, ({ ownCellAgeMs }) => ownCellAgeMs) },
    { name: 'Other cells', points: overRounds(rounds, ({ otherCellAgeMs }) => otherCellAgeMs), dash: 'dashed' },
  ];
  const plots: Record<string, Plot | undefined> = {
    'sum-rate': byRound({ title: 'Sum rate', y: fromZero('Sum rate (bit/s/Hz)', sumRates), series: sumRates }),
    'stream-rates': distribution(result, 'stream', ({ streamRates }) => streamRates.flat()),
    'ue-rates': distribution(result, 'UE', ueRates),
    'cell-rates': cellChart(result),
    sinr: sinrPlot(result),
    'bs-power': byRound(powerPlot(result)),
    'report-age': byRound({
      title: 'Age of the oldest report behind the precoders',
      y: fromZero('Age (ms)', ages),
      series: ages,
    }),
    sgcs: ofMember('sgcs', 'Accuracy of the reports on the serving links', { title: 'SGCS', domain: [0, 1] }),
    'prediction-error': ofMember('predictionErrorDb', 'Error of the predicted channels', { title: 'Error (dB)' }),
  };
  const subtitle = `${result.partial ? 'Partial run: ' : ''}${runTitle(scenario)}; ${networkPhrase(scenario)}`;
  return Object.fromEntries(Object.entries(plots).map(([name, plot]) => [name, plot && { ...plot, subtitle }]));
}
