import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { axisTitle } from '../../../shared/files/scenario/schema/titles.js';
import type { SweepPointView, SweepView } from '../../medium/sweeps/shapes.js';
import { Access } from '../data/access.js';
import { get, post } from '../data/client.js';
import { go, type Place } from '../data/place.js';
import { useAction } from '../data/use-action.js';
import { useLoaded } from '../data/use-loaded.js';
import { whole } from '../format.js';
import { INK, MOST_LINES } from '../palette.js';
import { Chart } from '../plot/chart.js';
import { type Axis, fromZero } from '../plot/scale.js';
import { RoundChart } from '../run/rounds.js';
import { Button, Select } from '../ui/controls.js';
import { Failure, Notice, Panel } from '../ui/panel.js';
import { curvesOver, isNumeric, pointLabel, stylesOf, valueText } from './curves.js';

const MEAN_AXIS: Axis = { label: 'Mean sum rate (bit/s/Hz)', format: (rate) => rate.toFixed(2), range: fromZero };
const NO_DROPS = <Notice title="No drop has finished yet" />;

interface Props {
  sweep: SweepView;
  /** The index of the chosen point. */
  point: number;
}

export function CurvePanel({ sweep, point }: Props): JSX.Element {
  const { id, keys, lastRounds } = sweep;
  const [key, setKey] = useState(keys.findLast((one) => isNumeric(sweep, one)) ?? keys.at(-1) ?? '');
  const { pointsAt, ...curves } = curvesOver(sweep, key);
  const options = keys.map((one) => [one, `against ${one}`] as const);
  const tools = keys.length > 1 && <Select label="Horizontal axis" options={options} value={key} onChange={setKey} />;
  // Another click at the same place goes on to its next point.
  const pick = (x: number): void =>
    go({ point: pointsAt(x).find((index) => index > point) ?? pointsAt(x)[0], sweep: id });
  return (
    <Panel title="Mean sum rate" name="curve" tools={tools}>
      {sweep.done === 0 ? (
        NO_DROPS
      ) : (
        <Chart description={`Mean sum rate against ${key}`} y={MEAN_AXIS} {...curves} onPick={pick}>
          <li>{lastRounds > 1 ? `Mean of the last ${lastRounds} rounds` : 'Last round'}, with 95 % intervals</li>
        </Chart>
      )}
    </Panel>
  );
}

/** Of many points, only those that differ from the chosen one in the first key alone. */
export function RoundsPanel({ sweep: { points, keys }, point }: Props): JSX.Element {
  const rest = (index: number): string => pointLabel(points[index], keys.slice(1));
  const shown = points.filter((_, index) => points.length <= MOST_LINES || rest(index) === rest(point));
  const styles = stylesOf(shown);
  const lines = shown.map((one, index) => ({
    label: pointLabel(one, keys),
    style: styles[index],
    values: one.meanSumRateByRound,
  }));
  return (
    <Panel title="Over the rounds" name="rounds">
      <RoundChart y={MEAN_AXIS} lines={lines} />
    </Panel>
  );
}

function Estimate({ mean, ci95, digits }: { mean: number | null; ci95: number | null; digits: number }): JSX.Element {
  return (
    <td>
      {mean?.toFixed(digits)} {ci95 !== null && <span class="unit">± {ci95.toFixed(digits)}</span>}
    </td>
  );
}

/** `against` is the point that the sweep's comparisons were loaded for. */
export function PointsPanel({
  sweep: { id, points, keys, drops },
  point,
  against,
}: Props & { against: number }): JSX.Element {
  const paired = points.length > 1;
  return (
    <Panel title="Points" name="points">
      <div class="scroll">
        <table class="numbers points">
          <thead>
            <tr>
              <th>Point</th>
              {keys.map((key) => (
                <th key={key} title={key}>
                  {axisTitle(key)}
                </th>
              ))}
              <th>Drops</th>
              <th>bit/s/Hz</th>
              {paired && <th>Ratio to point {against}</th>}
            </tr>
          </thead>
          <tbody>
            {points.map(({ values, drops: done, meanSumRate, ci95, against: comparison }, index) => (
              <tr key={index} class={index === point ? 'chosen' : undefined}>
                <th scope="row">
                  <label class="buttons">
                    <input
                      type="radio"
                      name="point"
                      aria-label={`Point ${index}`}
                      checked={index === point}
                      onChange={() => go({ sweep: id, point: index })}
                    />
                    {index}
                  </label>
                </th>
                {keys.map((key) => (
                  <td key={key}>{valueText(values[key])}</td>
                ))}
                <td>{done < drops ? `${whole(done)} of ${whole(drops)}` : whole(done)}</td>
                <Estimate mean={meanSumRate} ci95={ci95} digits={2} />
                {paired &&
                  (comparison && index !== against ? (
                    <Estimate mean={comparison.ratio} ci95={comparison.ratioCi95} digits={3} />
                  ) : (
                    <td />
                  ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {paired && <p class="note">Ratios are paired drop by drop. All intervals are of 95 %.</p>}
    </Panel>
  );
}

export function DropsPanel({ sweep, point, onStarted }: Props & { onStarted(target: Place): void }): JSX.Element {
  const { readOnly } = useContext(Access);
  const chosen = sweep.points[point];
  const path = `sweeps/${sweep.id}/points/${point}`;
  const { value, error } = useLoaded(`${path} ${chosen.drops}`, () => get<SweepPointView>(path));
  const [drop, setDrop] = useState('0');
  const action = useAction();
  const rates = value?.sumRates ?? [];
  const openDrop = action.when(/^\d+$/.test(drop), async () =>
    onStarted({ run: (await post<{ id: string }>(`${path}/drops/${drop}`)).id }),
  );
  const tools = !readOnly && (
    <>
      <label class="buttons">
        Drop
        <input
          class="short"
          inputMode="numeric"
          value={drop}
          onInput={(event) => setDrop(event.currentTarget.value.trim())}
        />
      </label>
      <Button label="Open as a run" onClick={openDrop} />
    </>
  );
  return (
    <Panel title="Drops" name="drops" tools={tools}>
      <Failure text={error ?? action.error} />
      {value && rates.length > 0 ? (
        <Chart
          description="The sum rate of each drop"
          x={{ label: 'Drop', format: (index) => `drop ${index}`, whole: true, range: (_, last) => [-0.6, last + 0.6] }}
          y={{ ...MEAN_AXIS, label: 'Sum rate (bit/s/Hz)' }}
          xs={rates.map((_, index) => index)}
          lines={[
            {
              label: pointLabel({ ...chosen, values: value.values }, sweep.keys),
              style: stylesOf([chosen])[0],
              shape: 'points',
              values: rates,
            },
          ]}
          marks={readOnly ? [] : [{ x: Number(drop) || 0, style: { color: INK } }]}
          onPick={readOnly ? undefined : (index) => setDrop(String(index))}
        />
      ) : (
        NO_DROPS
      )}
    </Panel>
  );
}
