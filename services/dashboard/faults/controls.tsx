// Changes to the links and nodes of a run under way.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LinkQuality, Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { RunSummary } from '../../medium/api/shapes.js';
import { post } from '../data/client.js';
import { useAction } from '../data/use-action.js';
import { roundName } from '../format.js';
import { Button, Choice } from '../ui/controls.js';
import { Failure } from '../ui/panel.js';
import { type Condition, type Conditions, conditionOf, conditionsIn } from './conditions.js';

const FIELDS = [
  ['latencyMs', 'Latency', 'ms'],
  ['jitterMs', 'Jitter', 'ms'],
  ['loss', 'Loss', '0 to 1'],
  ['rateMbps', 'Rate', 'Mbit/s'],
] as const;

export interface Steerable {
  run: RunSummary;
  scenario: Scenario;
  /** The run's scenario has gained a change. */
  onChanged(): void;
}

interface Changer {
  /** What will hold once all changes that were asked for do. */
  next: Conditions;
  /** A button's handler. */
  change(route: string, body: object, onDone?: () => void): (() => void) | undefined;
  outcome: JSX.Element;
}

function useChanger({ run, scenario, onChanged }: Steerable): Changer {
  const { error, when } = useAction();
  const [from, setFrom] = useState<number>();
  return {
    next: conditionsIn(scenario, Math.max(run.round + 1, from ?? 0)),
    change: (route, body, onDone) =>
      when(true, async () => {
        setFrom((await post<{ round: number }>(`runs/${run.id}/${route}`, body)).round);
        onDone?.();
        onChanged();
      }),
    outcome: error ? (
      <Failure text={error} />
    ) : (
      <span class="note" role="status">
        {from !== undefined && `Holds from ${roundName(from)}.`}
      </span>
    ),
  };
}

/** `link` is `uplink`, `backhaul` for all of its links, or the name of one. Give the form that as its key. */
export function LinkForm({ link, ...steerable }: Steerable & { link: string }): JSX.Element {
  const { next, change, outcome } = useChanger(steerable);
  const [typed, setTyped] = useState<Partial<Record<keyof LinkQuality, string>>>({});
  const route = link === 'uplink' ? 'uplink' : 'backhaul';
  const between = link === route ? undefined : link.split(' ');
  const now: Partial<Condition> = link === 'uplink' ? next.uplink : conditionOf(next, link);
  const apply = Object.keys(typed).length > 0 ? change(route, { between, ...typed }, () => setTyped({})) : undefined;
  const submit = (event: Event): void => {
    event.preventDefault();
    apply?.();
  };
  return (
    <form class="row link-form" aria-label={`Change ${link}`} onSubmit={submit}>
      {FIELDS.filter(([key]) => key in now).map(([key, label, unit]) => (
        <label key={key}>
          <span>{label}</span>
          <input
            autocomplete="off"
            value={typed[key] ?? now[key]}
            onInput={({ currentTarget: { value } }) => setTyped((before) => ({ ...before, [key]: value }))}
          />
          <span class="unit">{unit}</span>
        </label>
      ))}
      <div class="buttons">
        <button type="submit" class={apply && 'primary'} disabled={!apply}>
          Apply
        </button>
        {route === 'backhaul' && (
          <Button label={now.cut ? 'Restore' : 'Cut'} onClick={change(route, { between, cut: !now.cut })} />
        )}
        {outcome}
      </div>
    </form>
  );
}

export function NodeSwitch({ node, ...steerable }: Steerable & { node: string }): JSX.Element {
  const { next, change, outcome } = useChanger(steerable);
  const off = next.offAir.has(node);
  return (
    <div class="row">
      <Button label={off ? 'Bring back' : 'Take off the air'} onClick={change('nodes', { node, onAir: off })} />
      {outcome}
    </div>
  );
}

const WHOLE_LINKS = [
  ['backhaul', 'Backhaul'],
  ['uplink', 'Uplink'],
] as const;

export function FaultBar(steerable: Steerable): JSX.Element {
  const [link, setLink] = useState<string>('backhaul');
  return (
    <section class="panel faults" aria-label="Links of this run">
      <Choice label="Link" options={WHOLE_LINKS} value={link} onChange={setLink} />
      <LinkForm key={link} link={link} {...steerable} />
    </section>
  );
}
