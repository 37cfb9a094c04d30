import { RunningMean } from '../../../../shared/numeric/statistics.js';
import type { LinePlot, PlotSeries } from '../../../plot/index.js';
import { difference, estimate, gainPercent, percentileOf, type Statistic } from '../../analysis/bootstrap.js';
import { about, type ClaimTest, judge } from '../../analysis/claims.js';
import { pointAt, subtitleOf, tableOf, withHalfWidth } from '../../figure.js';
import { formatEstimate } from '../../output/format.js';
import {
  coordinationGain,
  FEEDBACKS,
  over,
  PAPER_DROPS,
  PAPER_SCHEMES,
  type PaperScheme,
  paperPoints,
  resultOf,
  SCOPES,
} from '../../paper-schemes.js';
import type { Experiment, Finding, Measurements } from '../../types.js';

const RATES = Array.from({ length: 81 }, (_, index) => index / 10);
const PAPER_COORDINATION_GAIN_PERCENT = { csi: 42, ecsi: 48 };

/** The share of streams at or below each rate. Drops are the independent draws, so the interval is taken over them. */
function distribution(streamRates: Float64Array, drops: number): PlotSeries['points'] {
  const streams = streamRates.length / drops;
  return RATES.map((rate) => {
    const share = new RunningMean();
    for (let first = 0; first < streamRates.length; first += streams) {
      let count = 0;
      for (let index = first; index < first + streams; index++) if (streamRates[index] <= rate) count++;
      share.add(count / streams);
    }
    return pointAt(rate, withHalfWidth(share.mean, share.ci95()));
  });
}

type Tenth = (scheme: PaperScheme) => Statistic;

/** ECSI's gain over CSI at the 10th percentile, for each scope. */
function feedbackGains(tenth: Tenth): Statistic[] {
  return SCOPES.map((scope) => gainPercent(tenth(`ecsi-${scope}`), tenth(`csi-${scope}`)));
}

function weakStreams(tenth: Tenth, drops: number): Finding {
  const gains = feedbackGains(tenth);
  return {
    name: 'cdf-table',
    title: 'The 10th-percentile stream rate',
    note: 'In bit/s/Hz, with 95 % intervals.',
    table: {
      header: ['Scope', 'Reports on', 'CSI', 'ECSI', 'Gain (%)'],
      rows: SCOPES.map((scope, index) => [
        scope.toUpperCase(),
        scope === 'sc' ? 'the serving BS' : 'all BSs',
        ...FEEDBACKS.map((feedback) => formatEstimate(estimate(tenth(`${feedback}-${scope}`), drops), 2)),
        formatEstimate(estimate(gains[index], drops), 1),
      ]),
    },
  };
}

function claimTests(measurements: Measurements, tenth: Tenth): ClaimTest[] {
  const coordination = FEEDBACKS.flatMap((feedback): ClaimTest[] => {
    const pair = over(`${feedback}-ic`, `${feedback}-sc`);
    const statistic = gainPercent(tenth(`${feedback}-ic`), tenth(`${feedback}-sc`));
    const stated = PAPER_COORDINATION_GAIN_PERCENT[feedback];
    return [
      {
        quantity: `10th-percentile stream rate, ${pair}`,
        paper: `about ${stated} %`,
        unit: '%',
        statistic,
        expected: about(stated),
      },
      {
        quantity: `${pair}, gain at the 10th percentile minus that in sum rate`,
        paper: 'weak streams gain most',
        unit: 'points',
        statistic: difference(statistic, coordinationGain(measurements, feedback)),
        expected: { above: 0 },
      },
    ];
  });
  const gains = feedbackGains(tenth);
  const best: ClaimTest = {
    quantity: '10th-percentile stream rate, ECSI over CSI, the better of SC and IC',
    paper: 'up to 100 %',
    unit: '%',
    statistic: (counts) => Math.max(...gains.map((gain) => gain(counts))),
    expected: about(100),
  };
  return [...coordination, best];
}

export const cdf: Experiment = {
  name: 'cdf',
  description: 'Distribution of stream rates',
  defaultDrops: PAPER_DROPS,
  lastRounds: 1,
  points: paperPoints(),
  evaluate(measurements) {
    const tenth: Tenth = (scheme) => percentileOf(resultOf(measurements, scheme).streamRates, 10);
    const plot: LinePlot = {
      title: this.description,
      subtitle: subtitleOf(measurements.drops, 'Round 15'),
      x: { title: 'Rate of a stream (bit/s/Hz)', domain: [0, 8] },
      y: { title: 'Share of streams at or below the rate', domain: [0, 1] },
      series: PAPER_SCHEMES.map((scheme, index) => ({
        name: scheme.toUpperCase(),
        dash: (['dotted', 'dash-dot', 'dashed', 'solid'] as const)[index],
        points: distribution(resultOf(measurements, scheme).streamRates, measurements.drops),
      })),
      references: [{ axis: 'y', value: 0.1, label: '10th percentile' }],
    };
    const caption = 'The cumulative distribution over all 32 streams of every drop.';
    return {
      figures: [{ name: this.name, caption, plot, data: tableOf(plot, 'streamRate', 'share') }],
      findings: [weakStreams(tenth, measurements.drops)],
      claims: judge(claimTests(measurements, tenth), measurements.drops),
    };
  },
};
