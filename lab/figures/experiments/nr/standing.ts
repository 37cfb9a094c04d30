// Each codebook with standing UEs: what CSI and ECSI cost and give, and what ECSI gains.
import { type BarChart, COLORS, type LinePlot, type PlotSeries } from '../../../plot/index.js';
import { fewDropsEstimate, gainPercent } from '../../analysis/bootstrap.js';
import { cellsOf, pointAt, subtitleOf, tableOf } from '../../figure.js';
import { formatDrops, formatEstimate, formatNumber } from '../../output/format.js';
import type { Estimate, Figure, Finding, Measurements } from '../../types.js';
import {
  DIFFERENTIAL,
  EACH_REACH,
  REACHES,
  type Reach,
  readingOf,
  standing,
  VARIANTS,
  type Variant,
} from './points.js';

const METRICS = {
  cellRate: { words: 'Mean cell rate', suffix: '' },
  p5UeRate: { words: '5th-percentile UE rate', suffix: '-p5' },
} as const;
type Metric = keyof typeof METRICS;
const EACH_METRIC = Object.keys(METRICS) as Metric[];

/** `whiten` changes only the start of ECSI, so one curve shows it. The tables have both. */
const CURVES = [
  { name: 'CSI', feedback: 'csi', whiten: false, color: COLORS.orange, dash: 'dotted' },
  { name: 'Whitened CSI', feedback: 'csi', whiten: true, color: COLORS.green, dash: 'dashed' },
  { name: 'ECSI', feedback: 'ecsi', whiten: true, color: COLORS.blue, dash: 'solid' },
] as const;

/** Keeps the outermost markers off the frame, as a factor on a logarithmic axis. */
const MARGIN = 1.2;

type Result = Record<Metric, Record<'csi' | 'ecsi' | 'gain', Estimate>> & { bits: Record<'csi' | 'ecsi', number> };
export type Results = (variant: Variant, reach: Reach, whiten: boolean) => Result;

export function resultsOf(measurements: Measurements): Results {
  const known = new Map<object, Result>();
  return (variant, reach, whiten) => {
    const run = measurements.at(standing(variant, reach, whiten));
    const [csi, ecsi] = [readingOf(run, 'csi'), readingOf(run, 'ecsi')];
    const estimates = (metric: Metric): Result[Metric] => ({
      csi: fewDropsEstimate(csi[metric], measurements.drops),
      ecsi: fewDropsEstimate(ecsi[metric], measurements.drops),
      gain: fewDropsEstimate(gainPercent(ecsi[metric], csi[metric]), measurements.drops),
    });
    const bits = { csi: csi.bits, ecsi: ecsi.bits };
    const result = known.get(run) ?? { bits, cellRate: estimates('cellRate'), p5UeRate: estimates('p5UeRate') };
    known.set(run, result);
    return result;
  };
}

function rateFigure(results: Results, reach: Reach, metric: Metric, drops: number): Figure {
  const series = CURVES.flatMap(({ name, feedback, whiten, color, dash }) =>
    [...new Set(VARIANTS.map(({ family }) => family))]
      .filter((family) => feedback === 'ecsi' || family !== DIFFERENTIAL.family)
      .map((family): PlotSeries => {
        const members = VARIANTS.filter((variant) => variant.family === family);
        const points = members
          .map((variant) => results(variant, reach, whiten))
          .sort((first, second) => first.bits[feedback] - second.bits[feedback])
          .map((result) => pointAt(result.bits[feedback], result[metric][feedback]));
        const style = { color, marker: members[0].marker, dash: members.length > 1 ? dash : 'none' } as const;
        return { name: `${name}, ${family}`, ...style, points };
      }),
  );
  const bits = series.flatMap(({ points }) => points.map(({ x }) => Number(x)));
  const plot: LinePlot = {
    title: `${METRICS[metric].words} against feedback, ${REACHES[reach]}`,
    subtitle: `Preset urban, standing UEs; ${formatDrops(drops)}`,
    x: { title: "A UE's bits a round", log: true, domain: [Math.min(...bits) / MARGIN, Math.max(...bits) * MARGIN] },
    y: { title: `${METRICS[metric].words} (bit/s/Hz)` },
    // The levels' intervals would hide the differences, which are far surer. They are in the CSV file.
    series: series.map((each) => ({ ...each, points: each.points.map(({ x, y }) => ({ x, y })) })),
  };
  return {
    name: `nr-${reach}${METRICS[metric].suffix}`,
    caption:
      'The lines join the eight combinations of etype2. Standing UEs send CSI once, and ECSI in each of 8 rounds ' +
      'after a whitened CSI report.',
    plot,
    data: tableOf({ ...plot, series }, 'bitsPerUe', metric),
  };
}

export function rateFigures(results: Results, drops: number): Figure[] {
  return EACH_METRIC.flatMap((metric) => EACH_REACH.map((reach) => rateFigure(results, reach, metric, drops)));
}

const SETTINGS = EACH_REACH.flatMap((reach) => [false, true].map((whiten) => ({ reach, whiten })));

export function gainFigure(results: Results, drops: number): Figure {
  // Differential's gain is several times the others', and would dwarf them.
  const variants = VARIANTS.filter((variant) => variant !== DIFFERENTIAL);
  const plot: BarChart = {
    title: "What ECSI adds to a cell's mean rate, in percent",
    subtitle: subtitleOf(drops, 'Preset urban, standing UEs; SC is single-cell, and IC coordinated'),
    rows: variants.map(({ name, family }) => ({ name, color: family === 'paper' ? COLORS.orange : COLORS.blue })),
    sharedScale: true,
    panels: SETTINGS.map(({ reach, whiten }) => ({
      title: `${reach.toUpperCase()}, over ${whiten ? 'whitened ' : ''}CSI`,
      decimals: 1,
      bars: variants.map((variant) => results(variant, reach, whiten).cellRate.gain),
    })),
  };
  const rows = variants.flatMap(({ name }, row) =>
    SETTINGS.map(({ reach, whiten }, panel) => [name, reach, `${whiten}`, ...cellsOf(plot.panels[panel].bars[row])]),
  );
  return {
    name: 'nr-gain',
    caption: 'Each gain is over conventional feedback on the same codebook, in the same drops.',
    plot,
    data: { header: ['codebook', 'reach', 'whiten', 'gainPercent', 'low95', 'high95'], rows },
  };
}

export function summary(results: Results, reach: Reach): Finding {
  const rows = VARIANTS.flatMap((variant) =>
    [false, true].map((whiten) => ({ name: variant.name, whiten, ...results(variant, reach, whiten) })),
  );
  const kinds = ['csi', 'ecsi', 'gain'] as const;
  const columns = EACH_METRIC.flatMap((metric) => kinds.map((kind) => ({ metric, kind })));
  return {
    name: `nr-${reach}-table`,
    title: `CSI in round 0 and ECSI in round 8, ${REACHES[reach]}`,
    note: "Rates are a cell's mean and the 5th-percentile UE's, in bit/s/Hz. Bits are a UE's in a round of ECSI. Gains have paired 95 % intervals.",
    table: {
      header: ['Codebook', 'whiten', 'Bits', 'CSI', 'ECSI', 'Gain (%)', 'CSI, 5th', 'ECSI, 5th', 'Gain (%)'],
      rows: rows.map((row) => [
        row.name,
        row.whiten ? 'on' : 'off',
        formatNumber(row.bits.ecsi),
        ...columns.map(({ metric, kind }) =>
          kind === 'gain'
            ? formatEstimate(row[metric].gain, metric === 'cellRate' ? 1 : 0)
            : formatNumber(row[metric][kind].value, metric === 'cellRate' ? 1 : 2),
        ),
      ]),
    },
    data: {
      header: [
        ...['codebook', 'whiten', 'csiBitsPerUe', 'ecsiBitsPerUe'],
        ...columns.flatMap(({ metric, kind }) => ['', '.low95', '.high95'].map((end) => `${metric}.${kind}${end}`)),
      ],
      rows: rows.map((row) => [
        ...[row.name, `${row.whiten}`, row.bits.csi, row.bits.ecsi],
        ...columns.flatMap(({ metric, kind }) => cellsOf(row[metric][kind])),
      ]),
    },
  };
}
