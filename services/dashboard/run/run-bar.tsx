import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { RunSummary } from '../../medium/api/shapes.js';
import { Access } from '../data/access.js';
import { download, post } from '../data/client.js';
import { go } from '../data/place.js';
import { type Action, useAction } from '../data/use-action.js';
import { Delete, Share, State } from '../frame/bar.js';
import { Button } from '../ui/controls.js';
import { Failure } from '../ui/panel.js';
import { useShortcuts } from '../ui/use-shortcuts.js';

interface Props {
  run: RunSummary;
  scenario: Scenario | undefined;
  onCopy(scenario: Scenario): void;
}

export function isUnderWay({ state }: RunSummary): boolean {
  return state === 'running' || state === 'paused';
}

function NameForm({ run, action, onDone }: { run: RunSummary; action: Action; onDone(): void }): JSX.Element {
  const [name, setName] = useState(run.name ?? '');
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.select(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    action.attempt(() => post(`runs/${run.id}`, { name }, 'PATCH').then(onDone));
  };
  return (
    <form class="buttons name" onSubmit={submit}>
      <input
        ref={field}
        aria-label="Name"
        placeholder={`Run ${run.id}`}
        value={name}
        onInput={(event) => setName(event.currentTarget.value)}
        onKeyDown={({ key }) => key === 'Escape' && onDone()}
      />
      <button type="submit" class="primary">
        Save name
      </button>
    </form>
  );
}

function Steering({ run, action }: { run: RunSummary; action: Action }): JSX.Element {
  const paused = run.state === 'paused';
  const command = (name: string, possible = isUnderWay(run)): (() => void) | undefined =>
    action.when(possible, async () => {
      await post(`runs/${run.id}/${name}`);
      if (name === 'step' || name === 'resume') go({ round: undefined, message: undefined, report: undefined }, name);
    });
  const [pauseOrResume, step] = [command(paused ? 'resume' : 'pause'), command('step')];
  useShortcuts({ p: pauseOrResume, n: step });
  return (
    <div class="buttons">
      {paused ? (
        <Button label="Resume" icon="play" title="Go on (P)" onClick={pauseOrResume} />
      ) : (
        <Button label="Pause" icon="pause" title="Pause before the next round (P)" onClick={pauseOrResume} />
      )}
      <Button label="Step" icon="step" title="Run one more round (N)" onClick={step} />
      <Button label="Stop" icon="stop" title="End the run here" onClick={command('stop', true)} />
    </div>
  );
}

export function RunBar({ run, scenario, onCopy }: Props): JSX.Element {
  const { readOnly } = useContext(Access);
  const action = useAction();
  const [naming, setNaming] = useState(false);
  const { id, name, state } = run;
  const ended = run.finishedAt !== undefined;
  const save = (file: string, possible: boolean): (() => void) | undefined =>
    action.when(possible, () => download(`runs/${id}/${file}`));
  return (
    <section class="bar" aria-label="Run controls">
      <div class="row">
        {naming ? (
          <NameForm {...{ run, action }} onDone={() => setNaming(false)} />
        ) : (
          <div class="buttons name">
            <h2 title={name}>{name ?? `Run ${id}`}</h2>
            {!readOnly && <Button label="Rename" icon="pencil" bare onClick={() => setNaming(true)} />}
          </div>
        )}
        <span role="status">
          <State of={run} />
        </span>
        <span class="title">{name ? `Run ${id}: ${run.title}` : run.title}</span>
        {!readOnly && !ended && <Steering {...{ run, action }} />}
        <div class="buttons">
          <Button
            label="Result"
            icon="save"
            title="Download the result as JSON"
            onClick={save('result', state === 'done' || !!run.partial)}
          />
          <Button
            label="Capture"
            icon="save"
            title="Download the messages as pcapng"
            onClick={save('capture', state !== 'waiting')}
          />
          {!readOnly && (
            <Button
              label="Edit a copy"
              title="Put its scenario in the form"
              onClick={scenario && (() => onCopy(scenario))}
            />
          )}
          <Share />
          {!readOnly && ended && <Delete kind="run" {...{ id, action }} />}
        </div>
      </div>
      <Failure text={action.error} />
      {state === 'running' && <progress aria-label="Progress" max={run.lastRound + 1} value={run.round + 1} />}
    </section>
  );
}
