// Which architecture and scheme to use, given the backhaul's latency and the UEs' speed.
import { COLORS, type LinePlot, type TileMap } from '../../../plot/index.js';
import { difference, fewDropsEstimate } from '../../analysis/bootstrap.js';
import { pointAt, SUM_RATE_AXIS, steadySumRate } from '../../figure.js';
import { formatDrops, formatEstimate, formatNumber } from '../../output/format.js';
import type { Experiment, Figure, Finding, Measurement, Measurements } from '../../types.js';
import { LAST_ROUNDS, STEADY, WALKING_KMH } from '../latency/points.js';
import {
  ALONE,
  type Case,
  type Contender,
  caseTable,
  IMPROVED,
  nameOf,
  networkName,
  PAPER,
  PAPER_ALONE,
  pointOf,
  schemeName,
  styleOf,
  sumRateOf,
  TRACKED,
  TRACKING_DROPS,
  tenthUeRate,
} from './contenders.js';

const SPEEDS_KMH = [0, 1, 3, 10, 30];
const LATENCIES_MS = [0, 2, 5, 10, 20];
const CONTENDERS = [...TRACKED, ...IMPROVED, ...ALONE];
const WALKERS = [...TRACKED, ...IMPROVED, ...PAPER, ...ALONE];
const LATENCY_AXIS = { title: 'One-way backhaul latency (ms)' };
const NETWORK_COLORS = { centralized: COLORS.sky, distributed: COLORS.orange, alone: '#999999' };

const CASES = SPEEDS_KMH.flatMap((speedKmh) =>
  (speedKmh === WALKING_KMH ? WALKERS : CONTENDERS).flatMap((contender) =>
    LATENCIES_MS.map(
      (latencyMs): Case => ({
        contender,
        cells: [speedKmh, latencyMs],
        point: pointOf(contender, speedKmh, latencyMs),
      }),
    ),
  ),
);

function tileOf(measurements: Measurements, speedKmh: number, latencyMs: number): TileMap['tiles'][number] {
  const runOf = (contender: Contender): Measurement => measurements.at(pointOf(contender, speedKmh, latencyMs));
  // Of equal rates, the network that asks least of the backhaul comes first.
  const [best, second] = CONTENDERS.toReversed().sort((a, b) => runOf(b).meanSumRate - runOf(a).meanSumRate);
  const run = runOf(best);
  const { interval } = fewDropsEstimate(difference(sumRateOf(run), sumRateOf(runOf(second))), measurements.drops);
  const times = formatNumber(run.meanSumRate / runOf(PAPER_ALONE).meanSumRate, 2);
  return {
    x: String(latencyMs),
    y: String(speedKmh),
    color: NETWORK_COLORS[best.architecture ?? 'alone'],
    heading: `${schemeName(best)}${interval && interval[0] > 0 ? '' : ' *'}`,
    lines: [
      networkName(best),
      `${formatNumber(run.meanSumRate)} (${formatNumber(tenthUeRate(run).value, 1)})`,
      `${times} × ECSI-SC`,
    ],
  };
}

function mapFigure(measurements: Measurements): Figure {
  const plot: TileMap = {
    title: 'The best network for each latency and speed, without joint transmission',
    subtitle: `Sum rate (10th-percentile UE rate) in bit/s/Hz; ${formatDrops(measurements.drops)}; * within chance of the second best`,
    x: LATENCY_AXIS,
    y: { title: 'UE speed (km/h)' },
    tiles: SPEEDS_KMH.flatMap((speedKmh) => LATENCIES_MS.map((latencyMs) => tileOf(measurements, speedKmh, latencyMs))),
  };
  return {
    name: 'latency-map',
    caption:
      `${STEADY}. The best has the highest mean sum rate of: ${CONTENDERS.map(nameOf).join('; ')}. ` +
      'A star means that the paired 95 % interval of its lead includes zero.',
    plot,
    data: caseTable(measurements, ['speedKmh', 'latencyMs'], CASES),
  };
}

function curvesFigure(measurements: Measurements): Figure {
  const plot: LinePlot = {
    title: 'Sum rate over backhaul latency, at each speed',
    subtitle: `${STEADY}; ${formatDrops(measurements.drops)}`,
    x: LATENCY_AXIS,
    y: SUM_RATE_AXIS,
    series: SPEEDS_KMH.flatMap((speedKmh) =>
      CONTENDERS.map((contender) => ({
        ...styleOf(contender),
        panel: `${speedKmh} km/h`,
        points: LATENCIES_MS.map((latencyMs) =>
          pointAt(latencyMs, { value: measurements.at(pointOf(contender, speedKmh, latencyMs)).meanSumRate }),
        ),
      })),
    ),
  };
  return {
    name: 'latency-speeds',
    caption: 'The curves behind the map. They share their drops. The CSV file has their intervals.',
    plot,
    data: caseTable(measurements, ['speedKmh', 'latencyMs'], CASES),
  };
}

function walkingTable(measurements: Measurements): Finding {
  const rows = WALKERS.map((contender) => {
    const runs = LATENCIES_MS.map((latencyMs) => measurements.at(pointOf(contender, WALKING_KMH, latencyMs)));
    const rates = runs.map((run) => `${formatNumber(run.meanSumRate)} (${formatNumber(tenthUeRate(run).value, 1)})`);
    const bits = [runs[0].feedbackBitsPerRound, runs[0].backhaulBitsPerRound].map((count) => formatNumber(count ?? 0));
    return [schemeName(contender), networkName(contender), ...rates, ...bits];
  });
  const level = formatEstimate(steadySumRate(measurements.at(pointOf(PAPER_ALONE, WALKING_KMH, 0))), 0);
  return {
    name: 'latency-walking',
    title: `Rates and bits at ${WALKING_KMH} km/h`,
    note:
      `Sum rate (10th-percentile UE rate) in bit/s/Hz. ${STEADY}. Bits are those of a round, without latency. ` +
      `ECSI-SC's 95 % interval, ${level}, shows how well the levels are known. Their differences are known better.`,
    table: {
      header: ['Scheme', 'Network', ...LATENCIES_MS.map((ms) => `${ms} ms`), 'Uplink bits', 'Backhaul bits'],
      rows,
    },
  };
}

export const latencyMap: Experiment = {
  name: 'latency-map',
  description: 'The best architecture and scheme for each backhaul latency and UE speed',
  defaultDrops: TRACKING_DROPS,
  lastRounds: LAST_ROUNDS,
  points: CASES.map(({ point }) => point),
  evaluate: (measurements) => ({
    figures: [mapFigure(measurements), curvesFigure(measurements)],
    findings: [walkingTable(measurements)],
  }),
};
