import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import type { RunSummary } from '../../medium/api/shapes.js';
import { download, post } from '../data/client.js';
import { useAction } from '../data/use-action.js';
import { Online } from '../data/use-loaded.js';
import { Failure } from '../ui/panel.js';
import { useShortcuts } from '../ui/use-shortcuts.js';
import { BackhaulControl } from './backhaul-control.js';

interface Props {
  run: RunSummary;
  scenario: Scenario | undefined;
  onCopy(scenario: Scenario): void;
  /** The run's scenario has gained a backhaul change. */
  onChanged(): void;
}

export function RunBar({ run, scenario, onCopy, onChanged }: Props): JSX.Element {
  const online = useContext(Online);
  const { error, attempt } = useAction();
  const { id, state } = run;
  const underWay = state === 'running' || state === 'paused';
  const command = (name: string, possible: boolean): (() => void) | undefined =>
    possible && online ? () => attempt(() => post(`runs/${id}/${name}`)) : undefined;
  const save = (file: 'result' | 'capture', possible: boolean): (() => void) | undefined =>
    possible && online ? () => attempt(() => download(id, file)) : undefined;
  const pauseOrResume = command(state === 'paused' ? 'resume' : 'pause', underWay);
  const step = command('step', underWay);
  useShortcuts({ p: pauseOrResume, n: step });

  const button = (text: string, action: (() => void) | undefined, title: string, icon?: string): JSX.Element => (
    <button type="button" disabled={!action} onClick={action} title={title}>
      {icon && (
        <svg class="icon" viewBox="0 0 12 12" aria-hidden="true">
          <path d={icon} />
        </svg>
      )}
      {text}
    </button>
  );
  const arrowDown = 'M5 0h2v5h2.5L6 8.5 2.5 5H5zM1 10h10v1.5H1z';
  return (
    <section class="run-bar" aria-label="Run controls">
      <div class="row">
        <h2>Run {id}</h2>
        <span class={`state ${state}`} role="status">
          {state}
        </span>
        <span class="title" title={run.title}>
          {run.title}
        </span>
        <div class="buttons">
          {state === 'paused'
            ? button('Resume', pauseOrResume, 'Go on (P)', 'M2 1l9 5-9 5z')
            : button('Pause', pauseOrResume, 'Pause before the next round (P)', 'M2 1h3v10H2zM7 1h3v10H7z')}
          {button('Step', step, 'Run one more round (N)', 'M1 1l7 5-7 5zM8.5 1H11v10H8.5z')}
          {button('Stop', command('stop', underWay || state === 'waiting'), 'End the run here', 'M2 2h8v8H2z')}
        </div>
        <div class="buttons">
          {button('Result', save('result', state === 'done'), 'Download the result as JSON', arrowDown)}
          {button('Capture', save('capture', state !== 'waiting'), 'Download the messages as pcapng', arrowDown)}
          {button(
            'Edit a copy',
            scenario && online ? () => onCopy(scenario) : undefined,
            'Put its scenario in the form',
          )}
        </div>
      </div>
      {underWay && scenario && <BackhaulControl {...{ run, scenario, onChanged }} />}
      <Failure text={error} />
      {underWay && run.missing?.length ? (
        <p class="warning">The run goes on without {clipped(run.missing.join(', '), 200)}.</p>
      ) : null}
      {underWay && run.waitingFor && <p class="warning">{run.waitingFor}</p>}
      {run.captureCut && <p class="warning">The capture is not whole. {run.captureCut}</p>}
    </section>
  );
}
