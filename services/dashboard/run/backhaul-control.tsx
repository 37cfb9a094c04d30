import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { LinkQuality, Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { RunSummary } from '../../medium/api/shapes.js';
import { post } from '../data/client.js';
import { useAction } from '../data/use-action.js';
import { Online } from '../data/use-loaded.js';
import { roundName } from '../format.js';
import { Failure } from '../ui/panel.js';

const FIELDS = [
  ['latencyMs', 'Latency', 'ms'],
  ['jitterMs', 'Jitter', 'ms'],
  ['loss', 'Loss', '0 to 1'],
  ['rateMbps', 'Rate', 'Mbit/s'],
] as const;

/** What will hold in the round after `round`. */
function nextQuality({ backhaul }: Scenario, round: number): LinkQuality {
  const due = (backhaul.changes ?? []).filter((change) => change.round <= round + 1);
  return Object.assign({}, backhaul, ...due.toSorted((a, b) => a.round - b.round));
}

interface Props {
  run: RunSummary;
  scenario: Scenario;
  onChanged(): void;
}

export function BackhaulControl({ run, scenario, onChanged }: Props): JSX.Element {
  const online = useContext(Online);
  const [typed, setTyped] = useState<Partial<Record<keyof LinkQuality, string>>>({});
  const [from, setFrom] = useState<number>();
  const { error, attempt } = useAction();
  const quality = nextQuality(scenario, Math.max(run.round, (from ?? 0) - 1));
  const edited = Object.keys(typed).length > 0;

  const apply = (event: Event): void => {
    event.preventDefault();
    attempt(async () => {
      const { round } = await post<{ round: number }>(`runs/${run.id}/backhaul`, typed);
      setFrom(round);
      setTyped({});
      onChanged();
    });
  };
  return (
    <form class="row backhaul" aria-label="Backhaul of this run" onSubmit={apply}>
      <strong>Backhaul</strong>
      {FIELDS.map(([key, label, unit]) => (
        <label key={key}>
          {label}
          <input
            autocomplete="off"
            value={typed[key] ?? quality[key]}
            onInput={({ currentTarget: { value } }) => setTyped((before) => ({ ...before, [key]: value }))}
          />
          <span class="unit">{unit}</span>
        </label>
      ))}
      <button type="submit" class={edited ? 'primary' : undefined} disabled={!edited || !online}>
        Apply
      </button>
      {from !== undefined && !edited && <span role="status">Holds from {roundName(from)}.</span>}
      <Failure text={error} />
    </form>
  );
}
