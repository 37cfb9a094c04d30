import type { Architecture } from '../../../../shared/files/scenario/schema/types.js';
import { COLORS, type LinePlot, type PlotSeries } from '../../../plot/index.js';
import { estimate } from '../../analysis/bootstrap.js';
import { pointAt, SUM_RATE_AXIS, steadySumRate, subtitleOf, tableOf, withHalfWidth } from '../../figure.js';
import type { Experiment, Figure, Measurement, Measurements } from '../../types.js';
import {
  ARCHITECTURES,
  baseline,
  delayed,
  LAST_ROUNDS,
  LATENCIES_MS,
  LATENCY_POINTS,
  LOSSES,
  LOSSY,
  lossy,
  SPEEDS_KMH,
  STEADY,
  WALKING_KMH,
} from './points.js';
import { crossovers, leadsOf, steadyRates } from './tables.js';

const STYLES = {
  distributed: { name: 'ECSI-IC, distributed', scheme: 'ecsi-ic' },
  centralized: { name: 'ECSI-IC, centralized', color: COLORS.black, marker: 'square' },
  differential: { name: 'ECSI-IC, distributed, differential', scheme: 'ecsi-ic', dash: 'dotted', marker: 'circle' },
  baseline: { name: 'ECSI-SC, no backhaul', scheme: 'ecsi-sc', dash: 'dashed', marker: 'none' },
} satisfies Record<string, Omit<PlotSeries, 'points'>>;
const SPEED_COLORS = [COLORS.green, COLORS.vermilion, COLORS.blue];
const LATENCY_AXIS = { title: 'One-way backhaul latency (ms)' };

function baselineSeries(measurements: Measurements, speedKmh: number, span: number[]): PlotSeries {
  const sumRate = steadySumRate(measurements.at(baseline(speedKmh)));
  return { ...STYLES.baseline, points: [Math.min(...span), Math.max(...span)].map((x) => pointAt(x, sumRate)) };
}

function rateFigure(measurements: Measurements, speedKmh: number): Figure {
  const series = ARCHITECTURES.map((architecture) => ({
    ...STYLES[architecture],
    points: LATENCIES_MS[architecture].map((latencyMs) =>
      pointAt(latencyMs, steadySumRate(measurements.at(delayed(speedKmh, architecture, latencyMs)))),
    ),
  }));
  const plot: LinePlot = {
    title: `Sum rate over backhaul latency at ${speedKmh} km/h`,
    subtitle: subtitleOf(measurements.drops, STEADY),
    x: LATENCY_AXIS,
    y: SUM_RATE_AXIS,
    series: [...series, baselineSeries(measurements, speedKmh, LATENCIES_MS.distributed)],
  };
  const caption =
    'Coordination pays where a curve lies above ECSI-SC. The curves share their drops, so their differences ' +
    'are known far better than the bands suggest.';
  return { name: `latency-${speedKmh}kmh`, caption, plot, data: tableOf(plot, 'latencyMs', 'meanSumRate') };
}

function leadFigure(measurements: Measurements): Figure {
  const series = ARCHITECTURES.flatMap((architecture) =>
    SPEEDS_KMH.map(
      (speedKmh, index): PlotSeries => ({
        name: `${architecture === 'distributed' ? 'Distributed' : 'Centralized'}, ${speedKmh} km/h`,
        color: SPEED_COLORS[index],
        ...(architecture === 'distributed'
          ? { dash: 'solid', marker: 'diamond' }
          : { dash: 'dashed', marker: 'square' }),
        points: leadsOf(measurements, speedKmh, architecture).map((lead, at) =>
          pointAt(LATENCIES_MS[architecture][at], estimate(lead, measurements.drops)),
        ),
      }),
    ),
  );
  const plot: LinePlot = {
    title: 'What coordination adds, over backhaul latency',
    subtitle: subtitleOf(measurements.drops, STEADY),
    x: LATENCY_AXIS,
    y: { title: 'Sum rate of ECSI-IC minus ECSI-SC (bit/s/Hz)' },
    height: 400,
    series,
    references: [{ axis: 'y', value: 0, label: '' }],
  };
  const caption = 'Coordination pays above zero. The difference is taken drop by drop, which narrows its interval.';
  return { name: 'latency-lead', caption, plot, data: tableOf(plot, 'latencyMs', 'lead') };
}

function acquisitionFigure(measurements: Measurements): Figure {
  const runsOf = (architecture: Architecture): Measurement[] =>
    LATENCIES_MS[architecture].map((latencyMs) => measurements.at(delayed(WALKING_KMH, architecture, latencyMs)));
  const plot: LinePlot = {
    title: 'Acquisition time over backhaul latency',
    subtitle: subtitleOf(measurements.drops, 'From the first CSI-RS to round 0'),
    x: LATENCY_AXIS,
    y: { title: 'Mean acquisition time (ms)' },
    series: ARCHITECTURES.map((architecture) => ({
      ...STYLES[architecture],
      points: runsOf(architecture).map((run) =>
        pointAt(run.scenario.backhaul.latencyMs, withHalfWidth(run.meanAcquisitionMs, run.acquisitionMsCi95)),
      ),
    })),
  };
  const { header, rows } = tableOf(plot, 'latencyMs', 'meanAcquisitionMs');
  const backhaulBits = ARCHITECTURES.flatMap(runsOf).map((run) => run.meanAcquisitionBackhaulBits);
  return {
    name: 'latency-acquisition',
    caption: 'Distributed, every iteration of Algorithm 1 crosses the backhaul. The central unit needs one round trip.',
    plot,
    data: { header: [...header, 'meanBackhaulBits'], rows: rows.map((row, index) => [...row, backhaulBits[index]]) },
  };
}

function lossFigure(measurements: Measurements): Figure {
  const percents = LOSSES.map((loss) => 100 * loss);
  const series = LOSSY.map((variant) => ({
    ...STYLES[variant],
    points: LOSSES.map((loss, index) => pointAt(percents[index], steadySumRate(measurements.at(lossy(variant, loss))))),
  }));
  const plot: LinePlot = {
    title: `Sum rate over backhaul loss at ${WALKING_KMH} km/h`,
    subtitle: subtitleOf(measurements.drops, STEADY),
    x: { title: 'Backhaul messages lost (%)' },
    y: SUM_RATE_AXIS,
    series: [...series, baselineSeries(measurements, WALKING_KMH, percents)],
  };
  const caption = "The backhaul has no latency here, and the uplink no loss. Differential feedback is not the paper's.";
  return { name: 'latency-loss', caption, plot, data: tableOf(plot, 'lossPercent', 'meanSumRate') };
}

export const latency: Experiment = {
  name: 'latency',
  description: 'Backhaul latency and loss with moving UEs',
  defaultDrops: 200,
  lastRounds: LAST_ROUNDS,
  points: LATENCY_POINTS,
  evaluate: (measurements) => ({
    figures: [
      leadFigure(measurements),
      ...SPEEDS_KMH.map((speedKmh) => rateFigure(measurements, speedKmh)),
      acquisitionFigure(measurements),
      lossFigure(measurements),
    ],
    findings: [crossovers(measurements), steadyRates(measurements)],
  }),
};
