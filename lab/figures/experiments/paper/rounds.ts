import { gainPercent, meanOf } from '../../analysis/bootstrap.js';
import { about, type ClaimTest, judge } from '../../analysis/claims.js';
import { pointAt, SUM_RATE_AXIS, subtitleOf, sumRateInRound, tableOf, widened } from '../../figure.js';
import { formatEstimate, formatNumber } from '../../output/format.js';
import {
  coordinationGain,
  FEEDBACKS,
  over,
  PAPER_DROPS,
  PAPER_SCHEMES,
  paperPoints,
  resultOf,
  SCOPES,
} from '../../paper-schemes.js';
import type { Experiment, Finding, Measurements } from '../../types.js';

const PAPER_GAIN_PERCENT = { sc: 30, ic: 25 };
const SATURATED_PERCENT = 95;

function claimTests(measurements: Measurements): ClaimTest[] {
  const gains = SCOPES.map((scope): ClaimTest => {
    const [csi, ecsi] = FEEDBACKS.map((feedback) => resultOf(measurements, `${feedback}-${scope}`));
    return {
      quantity: `Sum rate, ${over(`ecsi-${scope}`, `csi-${scope}`)}`,
      paper: `about ${PAPER_GAIN_PERCENT[scope]} %`,
      unit: '%',
      statistic: gainPercent(ecsi.sumRateStatistic, csi.sumRateStatistic),
      expected: about(PAPER_GAIN_PERCENT[scope]),
    };
  });
  const saturation = SCOPES.map((scope): ClaimTest => {
    const { run, sumRateStatistic } = resultOf(measurements, `ecsi-${scope}`);
    const early = meanOf(run.samples.sumRatesByRound[5]);
    return {
      quantity: `ECSI-${scope.toUpperCase()}, round 5 as a share of round 15`,
      paper: `saturated (read as over ${SATURATED_PERCENT} %)`,
      unit: '%',
      statistic: (counts) => (100 * early(counts)) / sumRateStatistic(counts),
      expected: { above: SATURATED_PERCENT },
    };
  });
  const coordination = FEEDBACKS.map(
    (feedback): ClaimTest => ({
      quantity: `Sum rate, ${over(`${feedback}-ic`, `${feedback}-sc`)}`,
      paper: 'a gain',
      unit: '%',
      statistic: coordinationGain(measurements, feedback),
      expected: { above: 0 },
    }),
  );
  return [...gains, ...saturation, ...coordination];
}

function summary(measurements: Measurements): Finding {
  return {
    name: 'rounds-table',
    title: "The paper's four schemes in round 15",
    note: 'With 95 % intervals. A CSI scheme reports once, and an ECSI scheme again in every round.',
    table: {
      header: ['Scheme', 'Reports', 'Bits each time, all UEs', 'Sum rate (bit/s/Hz)'],
      rows: PAPER_SCHEMES.map((scheme) => {
        const { run, sumRate } = resultOf(measurements, scheme);
        const once = scheme.startsWith('csi');
        const bits = run.meanFeedbackBitsByRound[once ? 0 : 1];
        return [scheme.toUpperCase(), once ? 'once' : 'every round', formatNumber(bits), formatEstimate(sumRate, 1)];
      }),
    },
  };
}

export const rounds: Experiment = {
  name: 'rounds',
  description: 'Sum rate over rounds',
  defaultDrops: PAPER_DROPS,
  lastRounds: 1,
  points: paperPoints(),
  evaluate(measurements) {
    const series = PAPER_SCHEMES.map((scheme) => {
      const { run, sumRate } = resultOf(measurements, scheme);
      const points = run.meanSumRateByRound.map((_, round) =>
        pointAt(round, scheme.startsWith('csi') ? sumRate : sumRateInRound(run, round)),
      );
      return { name: scheme.toUpperCase(), points };
    });
    const plot = {
      title: this.description,
      subtitle: subtitleOf(measurements.drops, '4 BSs × 32 antennas, 8 UEs × 4 streams'),
      x: { title: 'Round', ticks: series[0].points.map(({ x }) => Number(x)) },
      y: { ...SUM_RATE_AXIS, domain: widened([70, 110], series, 5) },
      series,
    };
    const caption =
      'Round 0 transmits with the precoders from conventional CSI. Each later round follows one more ECSI report.';
    return {
      figures: [{ name: this.name, caption, plot, data: tableOf(plot, 'round', 'meanSumRate') }],
      findings: [summary(measurements)],
      claims: judge(claimTests(measurements), measurements.drops),
    };
  },
};
