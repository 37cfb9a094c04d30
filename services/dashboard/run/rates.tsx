import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type uPlot from 'uplot';
import { ueRates } from '../../../shared/files/result/text.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Trace } from '../data/use-traces.js';
import { roundName, whole } from '../format.js';
import { LINK_COLORS } from '../palette.js';
import { type Axis, Chart, CURSOR_MARK, Legend, type Line } from '../plot/chart.js';
import { Choice, Notice, Panel } from '../ui/panel.js';

const CHANGE_MARK = { color: LINK_COLORS.control, dash: [3, 3] };

export const ROUND_AXIS: Axis = {
  label: 'Round',
  format: roundName,
  tick: whole,
  whole: true,
  range: (_, last) => [0, Math.max(last, 5)],
};

export const NO_ROUNDS: JSX.Element = <Notice title="No round has been scored" />;

function fromZero(_: number, greatest: number): [number, number] {
  return [0, greatest > 0 ? 1.08 * greatest : 1];
}

function lineOf({ run, style }: Trace): Line {
  return { label: `Run ${run.id}`, style };
}

interface SumRateProps {
  traces: readonly Trace[];
  scenario: Scenario;
  chosenRound: number | undefined;
  onRound(round: number): void;
}

export function SumRatePanel({ traces, scenario, chosenRound, onRound }: SumRateProps): JSX.Element {
  const data = useMemo((): uPlot.AlignedData => {
    const length = Math.max(...traces.map(({ series }) => series.sumRate.length));
    const padded = traces.map(({ series: { sumRate } }) =>
      Array.from({ length }, (_, round) => sumRate[round] ?? null),
    );
    return [Array.from({ length }, (_, round) => round), ...padded];
  }, [traces]);
  const last = traces[0].series.sumRate.length - 1;
  const changes = (scenario.backhaul.changes ?? []).filter(({ round }) => round <= last);
  const marks = changes.map(({ round }) => ({ x: round, style: CHANGE_MARK }));
  if (chosenRound !== undefined && chosenRound >= 0) marks.push({ x: chosenRound, style: CURSOR_MARK });
  const lines = traces.map(lineOf);
  return (
    <Panel title="Sum rate" area="rate">
      {data[0].length === 0 ? (
        NO_ROUNDS
      ) : (
        <Chart
          description={`Sum rate against the round, of ${lines.map(({ label }) => label).join(', ')}`}
          x={ROUND_AXIS}
          y={{ label: 'Sum rate (bit/s/Hz)', format: (rate) => rate.toFixed(2), range: fromZero }}
          {...{ lines, data, marks }}
          onPick={(round) => onRound(Math.min(round, last))}
        />
      )}
      <Legend lines={changes.length > 0 ? [...lines, { label: 'Backhaul change', style: CHANGE_MARK }] : lines} />
    </Panel>
  );
}

/** For each rate that any run has, the percentage of each run's rates that are at most as large. */
function cumulative(samples: readonly number[][]): uPlot.AlignedData {
  const rates = [...new Set([0, ...samples.flat()])].sort((a, b) => a - b);
  const shares = samples.map((sample) => {
    const sorted = sample.toSorted((a, b) => a - b);
    let below = 0;
    return rates.map((rate) => {
      while (sorted[below] <= rate) below++;
      return (100 * below) / sorted.length;
    });
  });
  return [rates, ...shares];
}

const KINDS = [
  ['stream', 'Streams'],
  ['UE', 'UEs'],
] as const;

export function DistributionPanel({ traces }: { traces: readonly Trace[] }): JSX.Element {
  const [kind, setKind] = useState<(typeof KINDS)[number][0]>('stream');
  const { lines, data } = useMemo(() => {
    const scored = traces.flatMap((trace) => (trace.round ? [{ trace, round: trace.round }] : []));
    return {
      lines: scored.map(({ trace }): Line => ({ ...lineOf(trace), shape: 'steps' })),
      data: cumulative(scored.map(({ round }) => (kind === 'UE' ? ueRates(round) : round.streamRates.flat()))),
    };
  }, [traces, kind]);
  const legend = traces.flatMap(({ run, style, round }) =>
    round ? [{ label: `Run ${run.id}, ${roundName(round.round)}`, style }] : [],
  );
  return (
    <Panel
      title="Rate distribution"
      area="distribution"
      tools={<Choice label="Rates of" options={KINDS} value={kind} onChange={setKind} />}
    >
      {lines.length === 0 ? (
        NO_ROUNDS
      ) : (
        <Chart
          description={`Cumulative distribution of the ${kind} rates`}
          x={{
            label: `Rate of a ${kind} (bit/s/Hz)`,
            format: (rate) => `≤ ${rate.toFixed(2)} bit/s/Hz`,
            range: fromZero,
          }}
          y={{ label: `Cumulative share (%)`, format: (share) => `${share.toFixed(1)} %`, range: () => [0, 101] }}
          {...{ lines, data }}
        />
      )}
      <Legend lines={legend} />
    </Panel>
  );
}
