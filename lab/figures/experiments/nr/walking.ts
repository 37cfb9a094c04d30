// Enhanced Type II with UEs at 3 km/h, where both kinds of feedback are sent in every round.
import type { LinePlot } from '../../../plot/index.js';
import type { PointValues } from '../../../sweep/index.js';
import { fewDropsEstimate, gainPercent, type Statistic } from '../../analysis/bootstrap.js';
import { pointAt, subtitleOf, tableOf } from '../../figure.js';
import { formatEstimate } from '../../output/format.js';
import type { Estimate, Figure, Finding, Measurements } from '../../types.js';
import { cellRate, LATENCIES_MS, STEADY_ROUNDS, WALKING_ROUND_MS, WALKING_ROUNDS, walking } from './points.js';

const FIRST_ROUND = WALKING_ROUNDS - STEADY_ROUNDS + 1;
const STEADY = `Mean of rounds ${FIRST_ROUND} to ${WALKING_ROUNDS}, of ${WALKING_ROUND_MS} ms each`;

export function walkingResults(measurements: Measurements): { figure: Figure; finding: Finding } {
  const { drops } = measurements;
  const rate = (point: PointValues): Statistic => cellRate(measurements.at(point), FIRST_ROUND, WALKING_ROUNDS);
  const gain = (point: PointValues, over: string): Estimate =>
    fewDropsEstimate(gainPercent(rate(point), rate(walking(over))), drops);
  const plot: LinePlot = {
    title: 'ECSI on etype2 over backhaul latency, at 3 km/h',
    subtitle: subtitleOf(drops, 'Preset urban', STEADY.toLowerCase()),
    x: { title: 'One-way backhaul latency (ms)' },
    y: { title: 'Cell rate over whitened CSI-SC (%)' },
    references: [{ axis: 'y', value: 0, label: 'No gain' }],
    series: [
      {
        name: 'ECSI-IC',
        points: LATENCIES_MS.map((ms) => pointAt(ms, gain(walking('ecsi-ic', ms), 'csi-sc'))),
      },
      {
        name: 'ECSI-SC, no backhaul',
        scheme: 'ecsi-sc',
        dash: 'dashed',
        marker: 'none',
        points: [0, Math.max(...LATENCIES_MS)].map((ms) => pointAt(ms, gain(walking('ecsi-sc'), 'csi-sc'))),
      },
    ],
  };
  const rows: [string, PointValues][] = [
    ['CSI-SC, whitened', walking('csi-sc')],
    ['ECSI-SC', walking('ecsi-sc')],
    ...LATENCIES_MS.map((ms): [string, PointValues] => [`ECSI-IC, ${ms} ms`, walking('ecsi-ic', ms)]),
  ];
  return {
    figure: {
      name: 'nr-latency',
      caption: 'The baseline sends a whitened CSI report in every round. The BSs are distributed.',
      plot,
      data: tableOf(plot, 'latencyMs', 'gainPercent'),
    },
    finding: {
      name: 'nr-latency-table',
      title: 'etype2 at 3 km/h',
      note: `${STEADY}, with 95 % intervals. Those of the gains are paired.`,
      table: {
        header: ['Scheme', 'Codebook', 'Cell rate (bit/s/Hz)', 'Over CSI-SC (%)', 'Over ECSI-SC (%)'],
        rows: rows.map(([name, point], row) => [
          name,
          'etype2 6',
          formatEstimate(fewDropsEstimate(rate(point), drops), 1),
          ...['csi-sc', 'ecsi-sc'].map((over, column) => (row > column ? formatEstimate(gain(point, over), 1) : '')),
        ]),
      },
    },
  };
}
