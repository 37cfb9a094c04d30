// Plots over the rounds of a run.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Trace } from '../data/use-traces.js';
import { decibels, roundName, runLabel, whole } from '../format.js';
import { GREY, INK } from '../palette.js';
import { Chart, type Mark } from '../plot/chart.js';
import type { Line } from '../plot/line.js';
import { type Axis, fromZero } from '../plot/scale.js';
import { Choice } from '../ui/controls.js';
import { Notice, Panel } from '../ui/panel.js';

export const ROUND_AXIS: Axis = {
  label: 'Round',
  format: roundName,
  tick: whole,
  whole: true,
  range: (_, last) => [0, Math.max(last, 5)],
};

export const NO_ROUNDS: JSX.Element = <Notice title="No round has been scored" />;

export interface RoundChoice {
  /** Undefined follows the newest. */
  chosenRound: number | undefined;
  onRound(round: number | undefined, gesture?: string): void;
}

interface ChartProps extends Partial<RoundChoice> {
  y: Axis;
  lines: readonly Line[];
  marks?: readonly Mark[];
}

/** It marks the chosen round, and a click chooses another. */
export function RoundChart({ y, lines, marks = [], chosenRound = -1, onRound }: ChartProps): JSX.Element {
  const length = Math.max(...lines.map(({ values }) => values.length));
  if (!(length > 0)) return NO_ROUNDS;
  return (
    <Chart
      description={`${y.label} against the round`}
      x={ROUND_AXIS}
      xs={Array.from({ length }, (_, round) => round)}
      {...{ y, lines }}
      marks={chosenRound < 0 ? marks : [...marks, { x: chosenRound, style: { color: INK } }]}
      onPick={onRound}
    />
  );
}

interface Props extends RoundChoice {
  traces: readonly Trace[];
}

export function SumRatePanel({ traces, scenario, ...choice }: Props & { scenario: Scenario }): JSX.Element {
  const changes = [scenario.backhaul.changes, scenario.uplink.changes, scenario.nodeChanges].flatMap((list) =>
    (list ?? []).map(({ round }) => round),
  );
  return (
    <Panel
      title="Sum rate"
      name="rate"
      tools={<span title="Rates differ between drops. A sweep gives their mean.">of one drop</span>}
    >
      <RoundChart
        y={{ label: 'Sum rate (bit/s/Hz)', format: (rate) => rate.toFixed(2), range: fromZero }}
        lines={traces.map(({ run, style, series }) => ({ label: runLabel(run), style, values: series.sumRate }))}
        marks={[...new Set(changes)]
          .filter((round) => round < traces[0].series.sumRate.length)
          .map((x) => ({ x, label: 'Link or node changed', style: { color: GREY, dash: [3, 3] } }))}
        {...choice}
      />
    </Panel>
  );
}

const ACCURACIES = [
  { column: 'predictionErrorDb', name: 'Prediction', y: { label: 'Prediction error (dB)', format: decibels } },
  {
    column: 'sgcs',
    name: 'SGCS',
    y: { label: 'Mean SGCS of the reports', format: (sgcs) => sgcs.toFixed(4), range: () => [0, 1.02] },
  },
] as const satisfies readonly { column: string; name: string; y: Axis }[];

/** Only for a run that has one of these figures. */
export function AccuracyPanel({ traces, ...choice }: Props): JSX.Element | null {
  const [wanted, setWanted] = useState<(typeof ACCURACIES)[number]>();
  const known = ACCURACIES.filter(({ column }) => traces[0].series[column]);
  const shown = known.find((one) => one === wanted) ?? known.at(0);
  if (!shown) return null;
  const lines = traces.flatMap(({ run, style, series: { [shown.column]: values } }) =>
    values ? [{ label: runLabel(run), style, values }] : [],
  );
  const options = known.map((one) => [one, one.name] as const);
  const tools = known.length > 1 && <Choice label="Figure" options={options} value={shown} onChange={setWanted} />;
  return (
    <Panel title="Accuracy" name="accuracy" tools={tools}>
      <RoundChart y={shown.y} lines={lines} {...choice} />
    </Panel>
  );
}
