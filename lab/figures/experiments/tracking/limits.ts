// Where tracked CSI stops paying: each trial takes walking UEs behind a backhaul, and changes one thing.
import { resolveScenario } from '../../../../shared/files/scenario/index.js';
import { dopplerHz } from '../../../../shared/units.js';
import type { LinePlot, PlotAxis } from '../../../plot/index.js';
import type { PointValues } from '../../../sweep/index.js';
import { pointAt, SUM_RATE_AXIS } from '../../figure.js';
import { formatDrops } from '../../output/format.js';
import type { Experiment, Figure, Measurements } from '../../types.js';
import { LAST_ROUNDS, STEADY, WALKING_KMH } from '../latency/points.js';
import {
  type Case,
  type Contender,
  caseTable,
  IMPROVED,
  JOINT,
  PAPER,
  pointOf,
  styleOf,
  TRACKED,
  TRACKING_DROPS,
  tenthUeRate,
} from './contenders.js';

const LATENCY_MS = 5;
const BEHIND = `${WALKING_KMH} km/h behind ${LATENCY_MS} ms`;
const TRUE_DOPPLER_HZ = dopplerHz(WALKING_KMH, resolveScenario({}).channel.carrierGhz);

interface Trial {
  name: string;
  title: string;
  caption: string;
  axis: PlotAxis & { ticks: number[] };
  column: string;
  contenders: Contender[];
  change(x: number, contender: Contender): PointValues;
}

const TRIALS: Trial[] = [
  {
    name: 'tracking-doppler',
    title: `A wrong Doppler frequency, at ${BEHIND}`,
    caption: 'ECSI assumes no Doppler frequency, so its lines are level.',
    axis: { title: 'Assumed over true Doppler', log: true, ticks: [0.25, 0.5, 1, 2, 4] },
    column: 'dopplerFactor',
    contenders: [...TRACKED, ...IMPROVED, ...PAPER],
    change: (factor, contender): PointValues =>
      TRACKED.includes(contender) && factor !== 1 ? { 'tracking.dopplerHz': factor * TRUE_DOPPLER_HZ } : {},
  },
  {
    name: 'tracking-loss',
    title: `Loss on the uplink and the backhaul, at ${BEHIND}`,
    caption: 'After a loss, tracked and differential reports are refused until the UE has heard of it.',
    axis: { title: 'Messages lost on each link (%)', ticks: [0, 5, 10, 20] },
    column: 'lossPercent',
    contenders: [...TRACKED, ...IMPROVED, ...PAPER],
    change: (percent) => ({ 'uplink.loss': percent / 100, 'backhaul.loss': percent / 100 }),
  },
  {
    name: 'tracking-csi-rs',
    title: `CSI-RS less often, at ${BEHIND}`,
    caption: 'Between two CSI-RS the UE reports its last estimate, and the filter learns a motion in steps.',
    axis: { title: 'Rounds from CSI-RS to CSI-RS', ticks: [1, 2, 4] },
    column: 'csiRsPeriod',
    contenders: [...TRACKED, ...PAPER],
    change: (period) => ({ 'pilots.csiRsPeriod': period }),
  },
  {
    name: 'tracking-joint',
    title: `Joint transmission over backhaul latency, at ${WALKING_KMH} km/h`,
    caption: "Joint transmission also needs the BSs to share the UEs' data and a common phase, which is not counted.",
    axis: { title: 'One-way backhaul latency (ms)', ticks: [0, 5, 10, 20] },
    column: 'latencyMs',
    contenders: [...JOINT, TRACKED[0]],
    change: (latencyMs) => ({ 'backhaul.latencyMs': latencyMs }),
  },
];

function casesOf({ axis, change }: Trial, contender: Contender): Case[] {
  const point = pointOf(contender, WALKING_KMH, LATENCY_MS);
  return axis.ticks.map((x) => ({ contender, cells: [x], point: { ...point, ...change(x, contender) } }));
}

function allCasesOf(trial: Trial): Case[] {
  return trial.contenders.flatMap((contender) => casesOf(trial, contender));
}

function figureOf(measurements: Measurements, trial: Trial): Figure {
  const { name, title, caption, axis, column, contenders } = trial;
  const plotOf = (y: PlotAxis, rateAt: (point: PointValues) => number): LinePlot => ({
    title: y.title,
    x: axis,
    y,
    series: contenders.map((contender) => ({
      ...styleOf(contender),
      points: casesOf(trial, contender).map(({ cells, point }) => pointAt(cells[0], { value: rateAt(point) })),
    })),
  });
  const plots = [
    plotOf(SUM_RATE_AXIS, (point) => measurements.at(point).meanSumRate),
    plotOf({ title: '10th-percentile UE rate (bit/s/Hz)' }, (point) => tenthUeRate(measurements.at(point)).value),
  ];
  return {
    name,
    caption: `${caption} The curves share their drops. The CSV file has their intervals and bits.`,
    plot: { title, subtitle: `${STEADY}; ${formatDrops(measurements.drops)}`, columns: 3, plots },
    data: caseTable(measurements, [column], allCasesOf(trial)),
  };
}

export const trackingLimits: Experiment = {
  name: 'tracking-limits',
  description: 'Tracked CSI with a wrong Doppler frequency, loss, sparse CSI-RS and joint transmission',
  defaultDrops: TRACKING_DROPS,
  lastRounds: LAST_ROUNDS,
  points: TRIALS.flatMap(allCasesOf).map(({ point }) => point),
  evaluate: (measurements) => ({ figures: TRIALS.map((trial) => figureOf(measurements, trial)) }),
};
