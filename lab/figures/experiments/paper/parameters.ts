// The five figures that vary one parameter of the paper's scenario.
import type { PointValues } from '../../../sweep/index.js';
import { difference, observed, type Statistic } from '../../analysis/bootstrap.js';
import { type ClaimTest, judge } from '../../analysis/claims.js';
import { pointAt, SUM_RATE_AXIS, subtitleOf, tableOf, widened } from '../../figure.js';
import {
  coordinationGain,
  FEEDBACKS,
  type Feedback,
  over,
  PAPER_DROPS,
  PAPER_SCHEMES,
  type PaperScheme,
  paperPoints,
  resultOf,
  SCOPES,
} from '../../paper-schemes.js';
import type { Experiment, Measurements } from '../../types.js';

const NO_GAIN_PERCENT = 2;

/** The statistics of a study, by the value of its parameter. */
interface Curves {
  drops: number;
  sumRate(scheme: PaperScheme, value: number): Statistic;
  coordinationGain(feedback: Feedback, value: number): Statistic;
}

interface Study {
  name: string;
  description: string;
  caption: string;
  /** The scenario keys that take each of the values. */
  keys: string[];
  values: number[];
  xTitle: string;
  /** The range of the paper's y axis. */
  yDomain: [number, number];
  /** Which way the paper says that every curve goes. */
  trend: 'rises' | 'falls';
  claimTests?(curves: Curves): ClaimTest[];
}

function coordination(feedback: Feedback): string {
  return over(`${feedback}-ic`, `${feedback}-sc`);
}

/** How much further ahead the first scheme is at `to` than at `from`. */
function growthOfLead(curves: Curves, first: PaperScheme, second: PaperScheme, from: number, to: number): Statistic {
  const lead = (value: number): Statistic => difference(curves.sumRate(first, value), curves.sumRate(second, value));
  return difference(lead(to), lead(from));
}

function trendTest({ values, trend }: Study, curves: Curves): ClaimTest {
  const steps = PAPER_SCHEMES.flatMap((scheme) =>
    values
      .slice(1)
      .map((value, index) => difference(curves.sumRate(scheme, value), curves.sumRate(scheme, values[index]))),
  );
  const sign = trend === 'rises' ? 1 : -1;
  return {
    quantity: `Smallest ${trend === 'rises' ? 'rise' : 'fall'} from one point to the next, over all schemes`,
    paper: `every curve ${trend}`,
    unit: 'bit/s/Hz',
    statistic: (counts) => Math.min(...steps.map((step) => sign * step(counts))),
    expected: { above: 0 },
  };
}

function experimentOf(study: Study): Experiment {
  const { name, description, caption, keys, values } = study;
  const setting = (value: number): PointValues => Object.fromEntries(keys.map((key) => [key, value]));
  const curvesOf = (measurements: Measurements): Curves => ({
    drops: measurements.drops,
    sumRate: (scheme, value) => resultOf(measurements, scheme, setting(value)).sumRateStatistic,
    coordinationGain: (feedback, value) => coordinationGain(measurements, feedback, setting(value)),
  });
  return {
    name,
    description,
    defaultDrops: PAPER_DROPS,
    lastRounds: 1,
    points: values.flatMap((value) => paperPoints(setting(value))),
    evaluate(measurements) {
      const series = PAPER_SCHEMES.map((scheme) => ({
        name: scheme.toUpperCase(),
        points: values.map((value) => pointAt(value, resultOf(measurements, scheme, setting(value)).sumRate)),
      }));
      const plot = {
        title: description,
        subtitle: subtitleOf(measurements.drops, 'Round 15'),
        x: { title: study.xTitle, ticks: values },
        y: { ...SUM_RATE_AXIS, domain: widened(study.yDomain, series, 5) },
        series,
      };
      const curves = curvesOf(measurements);
      return {
        figures: [{ name, caption, plot, data: tableOf(plot, keys[0], 'meanSumRate') }],
        claims: judge([trendTest(study, curves), ...(study.claimTests?.(curves) ?? [])], measurements.drops),
      };
    },
  };
}

export const beams = experimentOf({
  name: 'beams',
  description: 'Sum rate over reported beams',
  caption: 'A report grows in proportion to L, apart from its normalization codes.',
  keys: ['feedback.beams'],
  values: [4, 8, 12, 16],
  xTitle: 'Reported beams, L',
  yDomain: [50, 140],
  trend: 'rises',
  claimTests: (curves) =>
    FEEDBACKS.flatMap((feedback) => [
      {
        quantity: `${coordination(feedback)} at L = 4`,
        paper: 'little gain (read as less than at L = 8)',
        unit: '%',
        statistic: curves.coordinationGain(feedback, 4),
        expected: { below: observed(curves.coordinationGain(feedback, 8), curves.drops) },
      },
      {
        quantity: `Lead of ${coordination(feedback)}, L = 16 minus L = 4`,
        paper: 'the lead grows',
        unit: 'bit/s/Hz',
        statistic: growthOfLead(curves, `${feedback}-ic`, `${feedback}-sc`, 4, 16),
        expected: { above: 0 },
      },
    ]),
});

export const antennas = experimentOf({
  name: 'antennas',
  description: 'Sum rate over BS antennas',
  caption: 'L stays 8, so a report covers all beams at M = 8 and an eighth of them at M = 64.',
  keys: ['bs.antennas'],
  values: [8, 16, 32, 48, 64],
  xTitle: 'Antennas per BS, M',
  yDomain: [30, 120],
  trend: 'rises',
  claimTests: (curves) =>
    FEEDBACKS.map((feedback) => ({
      quantity: `Gain of ${coordination(feedback)}, M = 64 minus M = 8`,
      paper: 'the gain shrinks',
      unit: 'points',
      statistic: difference(curves.coordinationGain(feedback, 64), curves.coordinationGain(feedback, 8)),
      expected: { below: 0 },
    })),
});

export const ues = experimentOf({
  name: 'ues',
  description: 'Sum rate over the number of UEs',
  caption: 'Beyond 8 UEs the DMRS grows to one symbol for each stream. The rates do not deduct its length.',
  keys: ['ue.count'],
  values: [4, 8, 16, 24, 32],
  xTitle: 'UEs in all, K',
  yDomain: [45, 150],
  trend: 'rises',
  claimTests: (curves) =>
    SCOPES.map((scope) => ({
      quantity: `Lead of ${over(`ecsi-${scope}`, `csi-${scope}`)}, K = 32 minus K = 4`,
      paper: 'the lead grows',
      unit: 'bit/s/Hz',
      statistic: growthOfLead(curves, `ecsi-${scope}`, `csi-${scope}`, 4, 32),
      expected: { above: 0 },
    })),
});

export const quantization = experimentOf({
  name: 'quantization',
  description: 'Sum rate over quantization bits',
  caption: 'Amplitude and phase have the same number of bits. The normalization keeps its 8.',
  keys: ['feedback.amplitudeBits', 'feedback.phaseBits'],
  values: [2, 3, 4, 5],
  xTitle: 'Bits for each amplitude and each phase',
  yDomain: [60, 120],
  trend: 'rises',
  claimTests: (curves) =>
    FEEDBACKS.flatMap((feedback) => [
      {
        quantity: `${coordination(feedback)} at 2 bits`,
        paper: `no gain (read as under ${NO_GAIN_PERCENT} %)`,
        unit: '%',
        statistic: curves.coordinationGain(feedback, 2),
        expected: { below: NO_GAIN_PERCENT, stated: 0 },
      },
      {
        quantity: `Lead of ${coordination(feedback)}, 5 bits minus 2 bits`,
        paper: 'the lead grows',
        unit: 'bit/s/Hz',
        statistic: growthOfLead(curves, `${feedback}-ic`, `${feedback}-sc`, 2, 5),
        expected: { above: 0 },
      },
    ]),
});

export const spread = experimentOf({
  name: 'spread',
  description: 'Sum rate over angular spread',
  caption:
    "The spread is taken as a half-width: paths leave the BS within this angle of the UE's bearing, on either side.",
  keys: ['channel.halfWidthDeg'],
  values: [10, 20, 30, 40],
  xTitle: 'Angular spread (± degrees)',
  yDomain: [60, 120],
  trend: 'falls',
});
