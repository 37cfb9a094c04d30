import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { SweepSummary, SweepView as View } from '../../medium/sweeps/shapes.js';
import { Access } from '../data/access.js';
import { get, post, Refusal, send } from '../data/client.js';
import { type Place, usePlace } from '../data/place.js';
import { useAction } from '../data/use-action.js';
import { useLoaded } from '../data/use-loaded.js';
import { whole } from '../format.js';
import { Delete, Share, State } from '../frame/bar.js';
import { offer } from '../plot/save.js';
import { Button } from '../ui/controls.js';
import { Failure, Notice, Warnings } from '../ui/panel.js';
import { CurvePanel, DropsPanel, PointsPanel, RoundsPanel } from './panels.js';

const REST_WHILE_RUNNING_MS = 500;

function progressText({ state, done, total, remainingMs }: SweepSummary): string {
  const drops = `${whole(done)} of ${whole(total)} drops`;
  if (state !== 'running' || remainingMs === undefined) return drops;
  return `${drops}, about ${remainingMs < 90_000 ? `${Math.ceil(remainingMs / 1000)} s` : `${Math.round(remainingMs / 60_000)} min`} to go`;
}

/** An address can name a point that the sweep does not have. */
async function loadSweep(id: string, against: number): Promise<{ sweep: View; against: number }> {
  try {
    return { sweep: await get<View>(`sweeps/${id}?against=${against}`), against };
  } catch (error) {
    if (against !== 0 && error instanceof Refusal) return loadSweep(id, 0);
    throw error;
  }
}

function SweepBar({ summary }: { summary: SweepSummary }): JSX.Element {
  const { readOnly } = useContext(Access);
  const action = useAction();
  const { id, state, title, done, total } = summary;
  const save = async (): Promise<void> =>
    offer(`sweep-${id}.json`, 'application/json', await (await send(`sweeps/${id}/result`)).text());
  return (
    <section class="bar" aria-label="Sweep controls">
      <div class="row">
        <h2>Sweep {id}</h2>
        <span role="status">
          <State of={summary} />
        </span>
        <span class="title">{title}</span>
        <span class="note">{progressText(summary)}</span>
        <div class="buttons">
          {!readOnly && state === 'running' && (
            <Button label="Stop" icon="stop" onClick={action.when(true, () => post(`sweeps/${id}/stop`))} />
          )}
          <Button
            label="Result"
            icon="save"
            title="Download the result as JSON"
            onClick={action.when(state === 'done', save)}
          />
          <Share />
          {!readOnly && state !== 'running' && <Delete kind="sweep" {...{ id, action }} />}
        </div>
      </div>
      <Failure text={action.error ?? summary.error} />
      {state === 'running' && <progress aria-label="Progress" max={total} value={done} />}
    </section>
  );
}

export function SweepView({
  summary,
  onStarted,
}: {
  summary: SweepSummary;
  onStarted(target: Place): void;
}): JSX.Element {
  const { id, state, done } = summary;
  const wanted = usePlace().point ?? 0;
  const { value, error } = useLoaded(
    `${state} ${done} ${wanted}`,
    () => loadSweep(id, wanted),
    state === 'running' ? REST_WHILE_RUNNING_MS : 0,
  );
  const { sweep, against = 0 } = value ?? {};
  const point = sweep?.points[wanted] ? wanted : 0;
  const uneven = sweep && new Set(sweep.points.map(({ drops }) => drops)).size > 1;
  return (
    <>
      <SweepBar summary={summary} />
      <Failure text={error} />
      <Warnings
        warnings={[
          state !== 'running' &&
            uneven &&
            'The points rest on different numbers of drops, and so on different channels.',
          summary.storageError,
          ...(sweep?.warnings ?? []),
        ]}
      />
      {sweep?.points.length ? (
        <>
          <div class="band tall">
            {sweep.keys.length > 0 && <CurvePanel {...{ sweep, point }} />}
            <RoundsPanel {...{ sweep, point }} />
          </div>
          <div class="band tall">
            <PointsPanel {...{ sweep, point, against }} />
            <DropsPanel {...{ sweep, point, onStarted }} />
          </div>
        </>
      ) : (
        !error && state !== 'failed' && <Notice title="Loading…" />
      )}
    </>
  );
}
