import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Comparison } from '../../medium/api/shapes.js';
import { decibels } from '../format.js';
import { GREEN, INK, SKY, VERMILION } from '../palette.js';
import { Chart } from '../plot/chart.js';
import type { Key } from '../plot/legend.js';
import type { Line } from '../plot/line.js';
import type { Axis } from '../plot/scale.js';
import { Select } from '../ui/controls.js';
import type { LinkProps } from './caption.js';

const FLOOR_DB = -50;
/** A share of a curve's peak that only rounding leaves in a beam. */
const ROUNDING = 1e-24;

interface Props extends LinkProps {
  comparison: Comparison | undefined;
  scenario: Scenario;
}

interface Curve extends Key {
  /** [row][beam], with the subbands stacked. */
  magnitudes: number[][];
}

/** What is summed. Without a stream or a subband, all of them. */
interface Cut {
  stream: number | undefined;
  subband: number | 'across' | undefined;
}

/** The power in each beam or, `across` the band, in each subband. */
function powersOf(magnitudes: number[][], subbands: number, { stream, subband }: Cut): number[] {
  const rows = magnitudes.length / subbands;
  const across = subband === 'across';
  const powers = new Array<number>(across ? subbands : magnitudes[0].length).fill(0);
  for (const [index, row] of magnitudes.entries()) {
    const band = Math.floor(index / rows);
    if (index % rows !== (stream ?? index % rows) || (!across && band !== (subband ?? band))) continue;
    for (const [beam, magnitude] of row.entries()) powers[across ? band : beam] += magnitude ** 2;
  }
  return powers;
}

/** The report, then what is known of the truth, then the rest. */
function curvesOf({ report, link, comparison }: Props): Curve[] {
  const curves: (Key & Partial<Curve>)[] = [
    {
      label: link.differential ? 'Reported difference' : 'Report',
      style: { color: SKY },
      shape: 'bars',
      magnitudes: comparison?.difference ?? link.magnitudes,
    },
    {
      label: report.kind === 'ecsi' ? 'True effective channel' : 'True channel',
      style: { color: INK },
      magnitudes: comparison?.truth,
    },
    {
      label: report.kind === 'tracked' ? 'Reported channel' : 'Sum of reports',
      style: { color: VERMILION, dash: [5, 3] },
      magnitudes: comparison?.sum,
    },
    { label: 'Predicted channel', style: { color: GREEN, dash: [2, 3] }, magnitudes: comparison?.predicted },
  ];
  return curves.filter((curve): curve is Curve => !!curve.magnitudes);
}

/** In dB below the peak of the second curve, or else of the first. */
function linesOf(curves: readonly Curve[], subbands: number, cut: Cut): Line[] {
  const powers = curves.map(({ magnitudes }) => powersOf(magnitudes, subbands, cut));
  const peak = Math.max(...(powers[1] ?? [0])) || Math.max(...powers[0]);
  return curves.map(({ magnitudes: _, ...key }, index) => ({
    ...key,
    values: powers[index].map((power) =>
      power > ROUNDING * Math.max(...powers[index]) ? 10 * Math.log10(power / peak) : null,
    ),
  }));
}

function powerAxis([bars]: readonly Line[]): Axis {
  const lowestBarDb = Math.min(...bars.values.map((value) => value ?? 0));
  return {
    label: 'Relative power (dB)',
    format: decibels,
    range: (least, greatest) => [
      Math.min(Math.max(least, FLOOR_DB), Math.max(lowestBarDb, 2 * FLOOR_DB), -20) - 4,
      Math.max(greatest, 0) + 2,
    ],
  };
}

function numbered(noun: string, length: number): [number, string][] {
  return Array.from({ length }, (_, index) => [index, `${noun} ${index}`]);
}

export function Spectrum(props: Props): JSX.Element {
  const { report, link, comparison, scenario } = props;
  const { subbands = 1 } = report;
  const [wanted, setWanted] = useState<Cut>({ stream: undefined, subband: undefined });
  const streams = report.kind === 'ecsi' ? link.magnitudes.length / subbands : 0;
  const cut = { ...wanted, stream: (wanted.stream ?? 0) < streams ? wanted.stream : undefined };
  const lines = linesOf(curvesOf(props), subbands, cut);
  const [label, noun] = cut.subband === 'across' ? ['Subband', 'subband'] : ['DFT beam', 'beam'];
  const { errorDb, predictionErrorDb } = comparison ?? {};
  const notes = [
    !comparison?.truth && 'The true channel is not in memory.',
    report.kind === 'tracked' &&
      comparison?.truth &&
      !comparison.predicted &&
      'This round’s precoders rest on no prediction of this link.',
    report.kind === 'csi' && scenario.feedback.whiten && 'The report is whitened, and the true channel is not.',
  ].filter(Boolean);
  return (
    <>
      <div class="row">
        {streams > 1 && (
          <Select<Cut['stream']>
            label="Stream"
            options={[[undefined, 'All streams'], ...numbered('Stream', streams)]}
            value={cut.stream}
            onChange={(stream) => setWanted({ ...wanted, stream })}
          />
        )}
        {subbands > 1 && (
          <Select<Cut['subband']>
            label="Subband"
            options={[[undefined, 'All subbands'], ['across', 'Across the band'], ...numbered('Subband', subbands)]}
            value={cut.subband}
            onChange={(subband) => setWanted({ ...wanted, subband })}
          />
        )}
        {notes.length > 0 && <p class="note">{notes.join(' ')}</p>}
      </div>
      <Chart
        description={`Power in each ${noun}: ${lines.map(({ label }) => label).join(', ')}`}
        x={{ label, format: (at) => `${noun} ${at}`, whole: true, range: (_, last) => [-0.6, last + 0.6] }}
        y={powerAxis(lines)}
        xs={lines[0].values.map((_, index) => index)}
        lines={lines}
      >
        {errorDb !== undefined && (
          <li
            title={`‖reported − true‖² / ‖true‖², over the whole report${link.pmi ? ', with the best phase for each row' : ''}`}
          >
            <strong>Error {decibels(errorDb)}</strong>
          </li>
        )}
        {predictionErrorDb !== undefined && (
          <li title="‖predicted − true‖² / ‖true‖², of the prediction for which this round’s precoders were made">
            <strong>Prediction error {decibels(predictionErrorDb)}</strong>
          </li>
        )}
      </Chart>
    </>
  );
}
