// Our distributions beside 3GPP's, as figures and as a table of gaps.
import { COLORS, type LinePlot, type PlotSeries } from '../../../plot/index.js';
import { formatDrops, formatNumber } from '../../output/format.js';
import type { Figure, Finding } from '../../types.js';
import { type Metric, UES_PER_DROP } from './measure.js';
import { PERCENTILES, PUBLISHED } from './published.js';

export const MODELS = [
  { model: 'umi', name: 'UMi', color: COLORS.blue, marker: 'circle' },
  { model: 'uma', name: 'UMa', color: COLORS.vermilion, marker: 'square' },
] as const;

/** A percentile over the UEs of all drops. */
export type Distributions = (model: keyof typeof PUBLISHED, metric: Metric, percent: number) => number;

interface Quantity {
  metric: Metric;
  name: string;
  unit: 'dB' | 'ns' | '°';
}

export const METRICS: readonly Quantity[] = [
  { metric: 'largeScale.couplingGainDb', name: 'Coupling gain, large scale', unit: 'dB' },
  { metric: 'config1.couplingGainDb', name: 'Coupling gain, config. 1', unit: 'dB' },
  { metric: 'config2.couplingGainDb', name: 'Coupling gain, config. 2', unit: 'dB' },
  { metric: 'largeScale.sirDb', name: 'SIR, large scale', unit: 'dB' },
  { metric: 'config1.sirDb', name: 'SIR, config. 1', unit: 'dB' },
  { metric: 'config2.sirDb', name: 'SIR, config. 2', unit: 'dB' },
  { metric: 'config2.firstSingularDb', name: 'First singular value', unit: 'dB' },
  { metric: 'config2.secondSingularDb', name: 'Second singular value', unit: 'dB' },
  { metric: 'config2.singularRatioDb', name: 'Singular values, ratio', unit: 'dB' },
  { metric: 'config1.asdDeg', name: 'Azimuth spread, BS', unit: '°' },
  { metric: 'config1.asaDeg', name: 'Azimuth spread, UE', unit: '°' },
  { metric: 'config1.delaySpreadNs', name: 'Delay spread', unit: 'ns' },
  { metric: 'config1.zsdDeg', name: 'Zenith spread, BS', unit: '°' },
  { metric: 'config1.zsaDeg', name: 'Zenith spread, UE', unit: '°' },
];

const DRAWN_PERCENTS = Array.from({ length: 99 }, (_, index) => index + 1);
const ANGLE_TICKS_DEG = [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];

const GAP_NOTE =
  "Ours less the mean of 3GPP's companies, at the percentiles 5, 10, 20, … 90 and 95. “Outside” counts those of the " +
  "11 that lie outside the companies' range, where that is known. The companies simulated TR 38.900 V14.0.0, whose " +
  'tables differ in part from the V16.1 used here, and nothing was tuned to their curves. Expect a lower delay ' +
  'spread, lower spreads at the UE and a stronger second singular value. With few drops, chance adds to the gaps.';

function plotOf(ours: Distributions, { metric, name, unit }: Quantity): LinePlot {
  const series = MODELS.flatMap(({ model, name, color, marker }): PlotSeries[] => [
    {
      name: `${name}, ours`,
      color,
      dash: 'solid',
      marker: 'none',
      points: DRAWN_PERCENTS.map((y) => ({ x: ours(model, metric, y), y })),
    },
    {
      name: `${name}, 3GPP`,
      color,
      dash: 'none',
      marker,
      points: PERCENTILES.map((y, i) => ({ x: PUBLISHED[model][metric].mean[i], y })),
    },
  ]);
  return {
    title: name,
    x: { title: `${name} (${unit})`, log: unit !== 'dB', ticks: unit === '°' ? ANGLE_TICKS_DEG : undefined },
    y: { title: 'UEs below (%)', domain: [0, 100] },
    series,
  };
}

export function figureOf(ours: Distributions, drops: number): Figure {
  const plots = METRICS.map((quantity) => plotOf(ours, quantity));
  return {
    name: 'calibration',
    caption:
      "Distributions over UEs in the calibration scenarios of TR 38.901, section 7.8. The markers are the means of 3GPP's companies.",
    plot: {
      title: "The TR 38.901 channel against 3GPP's calibration",
      subtitle: `6 GHz, 57 cells; ${formatDrops(drops)} of ${UES_PER_DROP} UEs in each model`,
      columns: 3,
      plots,
    },
    data: {
      header: ['metric', 'series', 'percentile', 'value'],
      rows: plots.flatMap(({ series }, index) =>
        series.flatMap(({ name, points }) => points.map(({ x, y }) => [METRICS[index].metric, name, y, x])),
      ),
    },
  };
}

export function gapTable(ours: Distributions): Finding {
  const compared = METRICS.flatMap((quantity) =>
    MODELS.map(({ model, name }) => ({
      ...quantity,
      ...PUBLISHED[model][quantity.metric],
      model: name,
      values: PERCENTILES.map((percent) => ours(model, quantity.metric, percent)),
    })),
  );
  const median = PERCENTILES.indexOf(50);
  const rows = compared.map(({ name, unit, model, values, mean, lowest, highest }) => {
    const gaps = values.map((value, i) => (unit === 'dB' ? value - mean[i] : 100 * (value / mean[i] - 1)));
    const widest = gaps.reduce((best, gap, i) => (Math.abs(gap) > Math.abs(gaps[best]) ? i : best), 0);
    const gapText = (gap: number): string =>
      (unit === 'dB' ? `${formatNumber(gap, 1)} dB` : `${formatNumber(gap)} %`).replace(/^(?=[0.]*[1-9])/, '+');
    const decimals = unit === 'ns' ? 0 : mean[median] < 2 && unit === '°' ? 2 : 1;
    return [
      `${name} (${unit})`,
      model,
      formatNumber(values[median], decimals),
      formatNumber(mean[median], decimals),
      `${gapText(gaps[widest])} at ${PERCENTILES[widest]} %`,
      lowest && highest ? values.filter((value, i) => value < lowest[i] || value > highest[i]).length : '',
    ];
  });
  return {
    name: 'calibration-gaps',
    title: "Gaps to 3GPP's calibration",
    note: GAP_NOTE,
    table: { header: ['Quantity', 'Model', 'Median', '3GPP', 'Widest gap', 'Outside'], rows },
    data: {
      header: ['metric', 'model', 'percentile', 'ours', 'mean3gpp', 'lowest3gpp', 'highest3gpp'],
      rows: compared.flatMap(({ metric, model, values, mean, lowest, highest }) =>
        PERCENTILES.map((percent, i) => [
          metric,
          model,
          percent,
          values[i],
          mean[i],
          lowest?.[i] ?? null,
          highest?.[i] ?? null,
        ]),
      ),
    },
  };
}
