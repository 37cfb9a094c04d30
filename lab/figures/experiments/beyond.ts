import type { Scheme } from '../../../shared/files/scenario/schema/types.js';
import { type BarChart, type LinePlot, type PlotSeries, SCHEME_STYLES } from '../../plot/index.js';
import type { PointValues } from '../../sweep/index.js';
import { difference, estimate, gainPercent, meanOf, percentileOf, type Statistic } from '../analysis/bootstrap.js';
import { type ClaimTest, judge } from '../analysis/claims.js';
import {
  cellsOf,
  FEEDBACK_BITS_AXIS,
  feedbackBitsUpTo,
  SUM_RATE_AXIS,
  steadySumRate,
  subtitleOf,
  sumRateOverBits,
  tableOf,
  ueRatesOf,
} from '../figure.js';
import { formatDrops, formatEstimate, formatNumber } from '../output/format.js';
import { FEEDBACKS, PAPER_SCHEMES } from '../paper-schemes.js';
import type { Estimate, Experiment, Figure, Finding, Measurement, Measurements } from '../types.js';

interface Variant {
  name: string;
  origin: 'paper' | 'ours' | 'bound';
  scheme: Scheme;
  values?: PointValues;
  style?: Pick<PlotSeries, 'dash' | 'color' | 'marker'>;
}

interface Motion {
  name: string;
  words: string;
  values: PointValues;
}

interface Row extends Variant {
  run: Measurement;
  tenthStreamRate: Estimate;
  tenthUeRate: Estimate;
}

const BOUND_COLOR = '#999999';
const DIFFERENTIAL = { 'feedback.differential': true };
const WEIGHTED = { 'precoding.weighted': true };
const SMALL_REPORTS = { 'feedback.beams': 4, 'feedback.amplitudeBits': 3, 'feedback.phaseBits': 3 };
const CENTRAL = { architecture: 'centralized' };
const LOSSLESS = { 'feedback.lossless': true, 'pilots.ideal': true };

function plain(scheme: Scheme, origin: Variant['origin']): Variant {
  return { name: scheme.toUpperCase(), origin, scheme };
}

function extensionsOf(scheme: Scheme): Variant[] {
  const extension = (words: string, values: PointValues, style: Variant['style']): Variant => ({
    name: `${scheme.toUpperCase()}, ${words}`,
    origin: 'ours',
    scheme,
    values,
    style: { marker: 'none', ...style },
  });
  return [
    extension('differential', DIFFERENTIAL, { dash: 'dashed' }),
    extension('differential, 148 bits a link', { ...DIFFERENTIAL, ...SMALL_REPORTS }, { dash: 'dotted' }),
    extension('weighted', WEIGHTED, { dash: 'dash-dot' }),
    extension('differential, weighted', { ...DIFFERENTIAL, ...WEIGHTED }, { dash: 'dashed', marker: 'circle' }),
  ];
}

const VARIANTS: Variant[] = [
  ...PAPER_SCHEMES.map((scheme) => plain(scheme, 'paper')),
  ...extensionsOf('ecsi-sc'),
  ...extensionsOf('ecsi-ic'),
  plain('csi-jt', 'ours'),
  plain('ecsi-jt', 'ours'),
  extensionsOf('ecsi-jt')[0],
  { name: 'Tracked-SC', origin: 'ours', scheme: 'tracked-sc' },
  { name: 'Tracked-IC, distributed', origin: 'ours', scheme: 'tracked-ic', style: { dash: 'dashed' } },
  { name: 'Tracked-IC, centralized', origin: 'ours', scheme: 'tracked-ic', values: CENTRAL, style: { dash: 'solid' } },
  { name: 'Tracked-JT', origin: 'ours', scheme: 'tracked-jt' },
  { name: 'ECSI-IC, lossless', origin: 'bound', scheme: 'ecsi-ic', values: LOSSLESS },
  { name: 'ECSI-IC, lossless, weighted', origin: 'bound', scheme: 'ecsi-ic', values: { ...LOSSLESS, ...WEIGHTED } },
];

const MOTIONS: Motion[] = [
  { name: 'standing', words: 'standing UEs', values: {} },
  { name: '3kmh', words: 'UEs at 3 km/h', values: { 'ue.speedKmh': 3 } },
];

function pointOf({ scheme, values }: Variant, motion: Motion): PointValues {
  return { scheme, ...values, ...motion.values };
}

function rowOf(measurements: Measurements, variant: Variant, motion: Motion): Row {
  const run = measurements.at(pointOf(variant, motion));
  const tenth = (rates: Float64Array): Estimate => estimate(percentileOf(rates, 10), measurements.drops);
  return { ...variant, run, tenthStreamRate: tenth(run.samples.lastStreamRates), tenthUeRate: tenth(ueRatesOf(run)) };
}

function labelOf({ name, origin }: Variant): string {
  return origin === 'paper' ? `${name} (paper)` : name;
}

function sumRateFigure(rows: Row[], motion: Motion, drops: number): Figure {
  const seriesOf = (row: Row): PlotSeries => ({
    name: labelOf(row),
    scheme: row.scheme,
    ...row.style,
    points: sumRateOverBits(row.run),
  });
  const plot: LinePlot = {
    title: `Sum rate against feedback bits, ${motion.words}`,
    subtitle: `Rounds 0 to 15; ${formatDrops(drops)}`,
    x: FEEDBACK_BITS_AXIS,
    y: SUM_RATE_AXIS,
    height: 440,
    // So many bands would hide the curves. The intervals are in the CSV file and the bar chart.
    series: rows
      .filter((row) => row.origin !== 'bound')
      .map(seriesOf)
      .map((series) => ({ ...series, points: series.points.map(({ x, y }) => ({ x, y })) })),
    references: rows
      .filter((row) => row.origin === 'bound')
      .map(({ name, run }) => ({ axis: 'y', value: run.meanSumRate, label: `Bound: ${name}`, labelSide: 'left' })),
  };
  return {
    name: `beyond-${motion.name}`,
    caption:
      'Only the schemes marked so are from the paper. The level lines are round 15 with all beams, no quantization ' +
      'and ideal pilots. Each bounds ECSI-IC with the same weights, but neither joint transmission nor tracked CSI.',
    plot,
    data: tableOf({ ...plot, series: rows.map(seriesOf) }, 'feedbackBits', 'meanSumRate'),
  };
}

function percentileFigure(rows: Row[], motion: Motion, drops: number): Figure {
  const columns = [
    { column: 'meanSumRate', title: 'Mean sum rate', decimals: 1, bars: rows.map(({ run }) => steadySumRate(run)) },
    { column: 'p10UeRate', title: '10th-percentile UE rate', decimals: 1, bars: rows.map((row) => row.tenthUeRate) },
    {
      column: 'p10StreamRate',
      title: '10th-percentile stream rate',
      decimals: 2,
      bars: rows.map((row) => row.tenthStreamRate),
    },
  ];
  const plot: BarChart = {
    title: `Sum rate and the weakest tenth, ${motion.words}`,
    subtitle: subtitleOf(drops, 'Round 15, in bit/s/Hz'),
    rows: rows.map((row) => ({
      name: labelOf(row),
      color: row.origin === 'bound' ? BOUND_COLOR : SCHEME_STYLES[row.scheme].color,
    })),
    panels: columns.map(({ title, decimals, bars }) => ({ title, decimals, bars })),
  };
  return {
    name: `beyond-${motion.name}-p10`,
    caption: "Rate weights switch weak streams off, so judge them by the UEs' rates, each the sum of four streams.",
    plot,
    data: {
      header: ['scheme', 'from', ...columns.flatMap(({ column }) => [column, `${column}Low95`, `${column}High95`])],
      rows: rows.map(({ name, origin }, index) => [
        name,
        origin,
        ...columns.flatMap(({ bars }) => cellsOf(bars[index])),
      ]),
    },
  };
}

/** The paper remarks that CSI reports on different BSs are not aligned with each other, whereas ECSI reports are. */
function claimTests(measurements: Measurements): ClaimTest[] {
  const sumRate = (scheme: Scheme): Statistic => meanOf(measurements.at({ scheme }).samples.sumRates);
  const [csi, ecsi] = FEEDBACKS.map((feedback) => gainPercent(sumRate(`${feedback}-jt`), sumRate(`${feedback}-ic`)));
  return [
    {
      quantity: 'Sum rate, CSI-JT over CSI-IC',
      paper: 'CSI suits joint transmission badly (read as a loss)',
      unit: '%',
      statistic: csi,
      expected: { below: 0 },
    },
    {
      quantity: 'Gain of ECSI-JT over ECSI-IC, minus that of CSI-JT over CSI-IC',
      paper: 'ECSI suits it better',
      unit: 'points',
      statistic: difference(ecsi, csi),
      expected: { above: 0 },
    },
  ];
}

function summary(rows: Row[], motion: Motion): Finding {
  return {
    name: `beyond-${motion.name}-table`,
    title: `Round 15, ${motion.words}`,
    note: 'Rates are in bit/s/Hz, with 95 % intervals. The feedback is that of all UEs, from acquisition on.',
    table: {
      header: ['Scheme', 'From', 'Feedback (bits)', 'Sum rate', '10th-percentile stream', '10th-percentile UE'],
      rows: rows.map(({ name, origin, run, tenthStreamRate, tenthUeRate }) => [
        name,
        origin,
        formatNumber(feedbackBitsUpTo(run, run.scenario.rounds)),
        formatEstimate(steadySumRate(run), 1),
        formatEstimate(tenthStreamRate, 2),
        formatEstimate(tenthUeRate, 1),
      ]),
    },
  };
}

export const beyond: Experiment = {
  name: 'beyond',
  description: 'Beyond the paper: differential ECSI, rate weights, joint transmission and tracked CSI',
  defaultDrops: 200,
  lastRounds: 1,
  points: MOTIONS.flatMap((motion) => VARIANTS.map((variant) => pointOf(variant, motion))),
  evaluate(measurements) {
    const { drops } = measurements;
    const tables = MOTIONS.map((motion) => ({
      motion,
      rows: VARIANTS.map((each) => rowOf(measurements, each, motion)),
    }));
    return {
      figures: tables.flatMap(({ rows, motion }) => [
        sumRateFigure(rows, motion, drops),
        percentileFigure(rows, motion, drops),
      ]),
      claims: judge(claimTests(measurements), drops),
      findings: tables.map(({ rows, motion }) => summary(rows, motion)),
    };
  },
};
