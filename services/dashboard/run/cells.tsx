// What each BS achieves, and with what power.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { cellRates } from '../../../shared/files/result/text.js';
import { bandwidthMhzOf } from '../../../shared/files/scenario/schema/derived.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { dbmToWatts } from '../../../shared/units.js';
import type { Overview } from '../../medium/api/shapes.js';
import { go, usePlace } from '../data/place.js';
import type { Trace } from '../data/use-traces.js';
import { roundName } from '../format.js';
import { BLUE, GREY, lineStyle, MOST_LINES, ORANGE } from '../palette.js';
import { Chart } from '../plot/chart.js';
import type { Line } from '../plot/line.js';
import { type Axis, fromZero } from '../plot/scale.js';
import { Choice } from '../ui/controls.js';
import { Panel } from '../ui/panel.js';
import { NO_ROUNDS, RoundChart, type RoundChoice } from './rounds.js';

const BS_AXIS: Axis = { label: 'BS', format: (id) => `bs${id}`, whole: true, range: (_, last) => [-0.6, last + 0.6] };

function powerAxis({ bs }: Scenario): Axis {
  const range: Axis['range'] = (_, greatest) => fromZero(0, Math.max(greatest, dbmToWatts(bs.powerDbm)));
  return { label: 'Power (W)', format: (watts) => `${Number(watts.toPrecision(4))} W`, range };
}

export function CellsPanel({ overview, trace: { run, round } }: { overview: Overview; trace: Trace }): JSX.Element {
  const { scenario, serving = [] } = overview;
  const [wanted, setWanted] = useState('');
  const rates = round ? cellRates(round, serving, scenario.bs.count) : [];
  const mhz = bandwidthMhzOf(scenario);
  const rateIn = (unit: string, factor: number): { unit: string; y: Axis; values: number[] } => ({
    unit,
    y: { label: `Cell rate (${unit})`, format: (rate) => `${rate.toFixed(2)} ${unit}`, range: fromZero },
    values: rates.map((rate) => rate * factor),
  });
  const figures = [
    rateIn('bit/s/Hz', 1),
    ...(mhz ? [rateIn('Mbit/s', mhz)] : []),
    ...(round?.bsPowerW ? [{ unit: 'W', y: powerAxis(scenario), values: round.bsPowerW }] : []),
  ];
  const { unit, y, values } = figures.find((figure) => figure.unit === wanted) ?? figures[0];
  const options = figures.map((figure) => [figure.unit, figure.unit] as const);
  const tools = figures.length > 1 && <Choice label="Unit" options={options} value={unit} onChange={setWanted} />;
  return (
    <Panel title="Cells" name="cells" tools={tools}>
      {round ? (
        <Chart
          description={`${y.label} of each BS`}
          x={BS_AXIS}
          y={y}
          xs={values.map((_, id) => id)}
          lines={[{ label: `In ${roundName(round.round)}`, style: { color: BLUE }, shape: 'bars', values }]}
          onPick={(id) => go({ run: run.id, node: `bs${id}` })}
        />
      ) : (
        NO_ROUNDS
      )}
    </Panel>
  );
}

/** A line for each BS or, where those would be too many, for their range and for the chosen one. */
function powerLines(powers: readonly (number[] | null)[], count: number, chosen: string | undefined): Line[] {
  const over = (pick: (watts: number[]) => number): Line['values'] => powers.map((watts) => watts && pick(watts));
  const ids = Array.from({ length: count }, (_, id) => id);
  const lineOf = (id: number): Line => ({ label: `bs${id}`, style: lineStyle(id), values: over((watts) => watts[id]) });
  if (count <= MOST_LINES) return ids.map(lineOf);
  return [
    { label: 'Greatest', style: { color: GREY, dash: [7, 3] }, values: over((watts) => Math.max(...watts)) },
    { label: 'Mean', style: { color: BLUE }, values: over((watts) => watts.reduce((a, b) => a + b) / count) },
    { label: 'Least', style: { color: GREY, dash: [2, 3] }, values: over((watts) => Math.min(...watts)) },
    ...ids.filter((id) => `bs${id}` === chosen).map((id) => ({ ...lineOf(id), style: { color: ORANGE } })),
  ];
}

/** A result of version 0.1.0 has no powers. */
export function PowerPanel({
  trace,
  scenario,
  ...choice
}: RoundChoice & { trace: Trace; scenario: Scenario }): JSX.Element | null {
  const { node } = usePlace();
  const { bsPowerW } = trace.series;
  const lines = useMemo(() => bsPowerW && powerLines(bsPowerW, scenario.bs.count, node), [bsPowerW, node]);
  return lines ? (
    <Panel title="Power of the BSs" name="power">
      <RoundChart y={powerAxis(scenario)} lines={lines} {...choice} />
    </Panel>
  ) : null;
}
