// Tracked CSI on 3GPP's channel, whose paths do not arrive evenly as the filter assumes, against ECSI on about as many bits.
import type { BarChart } from '../../../plot/index.js';
import { fewDropsEstimate, gainPercent } from '../../analysis/bootstrap.js';
import { steadySumRate, subtitleOf, withHalfWidth } from '../../figure.js';
import { formatEstimate, formatNumber } from '../../output/format.js';
import type { Estimate, Experiment, Finding, Measurement, Measurements } from '../../types.js';
import {
  type Case,
  type Contender,
  caseTable,
  pointOf,
  schemeName,
  styleOf,
  sumRateOf,
  TRACKED,
  tenthUeRate,
} from './contenders.js';

const ROUNDS = 40;
const LAST_ROUNDS = 10;
const STEADY = `Mean of rounds ${ROUNDS - LAST_ROUNDS + 1} to ${ROUNDS}`;

const CAPTION = 'ECSI is distributed, and tracked CSI centralized. Both report the serving BS and two others.';

const ECSI: Contender = {
  scheme: 'ecsi-ic',
  architecture: 'distributed',
  option: { words: 'etype2', values: { 'feedback.codebook': 'etype2', 'feedback.nr.combination': 6 } },
};

/** Each tracked case follows its baseline. */
const CASES = [
  [0, 0],
  [3, 5],
].flatMap(([speedKmh, latencyMs]) =>
  [ECSI, TRACKED[0]].map(
    (contender): Case => ({
      contender,
      cells: [speedKmh, latencyMs],
      point: { ...pointOf(contender, speedKmh, latencyMs), rounds: ROUNDS },
    }),
  ),
);

const LABELS = CASES.map(
  ({ contender, cells: [speedKmh, latencyMs] }) => `${schemeName(contender)}: ${speedKmh} km/h, ${latencyMs} ms`,
);

function cellRate({ meanCellRate, ci95, scenario }: Measurement): Estimate {
  return withHalfWidth(meanCellRate, ci95 === null ? null : ci95 / scenario.bs.count);
}

function summary(runs: Measurement[], drops: number): Finding {
  const gainOf = (row: number): Estimate =>
    fewDropsEstimate(gainPercent(sumRateOf(runs[row]), sumRateOf(runs[row - 1])), drops);
  return {
    name: 'tracking-urban-table',
    title: 'Tracked CSI in the urban scenario',
    note: `${STEADY}, in bit/s/Hz, with 95 % intervals. Those of the gains are paired.`,
    table: {
      header: ['Network', 'Cell rate', 'Gain (%)', '10th-percentile UE', "A UE's bits a round"],
      rows: runs.map((run, row) => [
        LABELS[row],
        formatEstimate(cellRate(run), 1),
        row % 2 === 1 ? formatEstimate(gainOf(row), 0) : '',
        formatEstimate(tenthUeRate(run), 1),
        formatNumber((run.feedbackBitsPerRound ?? 0) / run.scenario.ue.count),
      ]),
    },
  };
}

export const trackingUrban: Experiment = {
  name: 'tracking-urban',
  description: 'Tracked CSI against ECSI on enhanced Type II, in urban cells',
  defaultDrops: 4,
  lastRounds: LAST_ROUNDS,
  preset: 'urban',
  points: CASES.map(({ point }) => point),
  evaluate(measurements: Measurements) {
    const runs = CASES.map(({ point }) => measurements.at(point));
    const plot: BarChart = {
      title: 'Tracked CSI in the urban scenario',
      subtitle: subtitleOf(measurements.drops, `${STEADY}, in bit/s/Hz`),
      rows: CASES.map(({ contender }, row) => ({ name: LABELS[row], color: styleOf(contender).color })),
      panels: [
        { title: 'Mean sum rate of all cells', decimals: 0, bars: runs.map(steadySumRate) },
        { title: '10th-percentile UE rate', decimals: 1, bars: runs.map(tenthUeRate) },
      ],
    };
    const data = caseTable(measurements, ['speedKmh', 'latencyMs'], CASES);
    return {
      figures: [{ name: 'tracking-urban', caption: CAPTION, plot, data }],
      findings: [summary(runs, measurements.drops)],
    };
  },
};
