import type { JSX } from 'preact';
import type { KeyType, ScenarioKey } from '../../../shared/files/scenario/schema/keys.js';
import { isDerived } from './values.js';

const EXAMPLES: Partial<Record<KeyType, string>> = {
  positions: '[[0, 0], [100, 0]]',
  ids: '[0, 1, 1]',
  path: 'a file in the data folder',
  variable: 'H, or [H_r, H_i]',
  axes: '[bs, ue, ueAntenna, bsAntenna]',
  records: '',
};

const RECORD_EXAMPLES: Record<string, string> = {
  'backhaul.links': '[{between: [0, 1], latencyMs: 5}]',
  'backhaul.outages': '[{fromMs: 10, toMs: 20}]',
  'backhaul.changes': '[{round: 5, latencyMs: 10}]',
  'uplink.changes': '[{round: 5, loss: 0.1}]',
  nodeChanges: '[{round: 5, node: ue3, onAir: false}]',
  options: '{alpha: 0.5}',
};

interface Props {
  definition: ScenarioKey;
  /** Empty where the key has its default. */
  text: string;
  /** The value that the medium gave it in the last valid scenario. */
  resolved: string | undefined;
  problems: readonly string[];
  /** Why it has no effect in this scenario. */
  ignored: string | undefined;
  /** Outside its section, it goes by its dotted name. */
  alone: boolean;
  onText(text: string): void;
  onFocus(): void;
}

export function fieldId(key: string): string {
  return `key-${key}`;
}

function Control({ definition, text, resolved, problems, onText, onFocus }: Props): JSX.Element {
  const { key, type, default: initial, choices = [] } = definition;
  const fallback = (isDerived(definition) && resolved) || String(initial ?? '');
  const shared = {
    id: fieldId(key),
    name: key,
    onFocus,
    'aria-invalid': problems.length > 0,
    'aria-describedby': problems.length > 0 ? `problem-${key}` : 'key-help',
  };
  if (type === 'boolean') {
    const onChange = (event: { currentTarget: HTMLInputElement }): void =>
      onText(event.currentTarget.checked ? 'true' : isDerived(definition) ? 'false' : '');
    return <input {...shared} type="checkbox" checked={(text || fallback) === 'true'} onChange={onChange} />;
  }
  if (type === 'choice') {
    const automatic = isDerived(definition);
    return (
      <select
        {...shared}
        value={text === initial && !automatic ? '' : text}
        onChange={(event) => onText(event.currentTarget.value)}
      >
        {automatic && <option value="">{text ? 'auto' : `auto: ${fallback}`}</option>}
        {choices.map((choice) => (
          <option key={choice} value={choice === initial && !automatic ? '' : choice}>
            {choice}
          </option>
        ))}
      </select>
    );
  }
  const example = RECORD_EXAMPLES[key] ?? EXAMPLES[type];
  const automatic = initial === 'auto' && resolved && !text ? `auto: ${resolved}` : fallback || 'none';
  return (
    <input
      {...shared}
      autocomplete="off"
      spellcheck={false}
      value={text}
      placeholder={example && type !== 'path' ? `such as ${example}` : (example ?? automatic)}
      onInput={(event) => onText(event.currentTarget.value)}
    />
  );
}

/** One key of the scenario. Its label is the key itself, as in a scenario file. */
export function Field(props: Props): JSX.Element {
  const { definition, text, problems, ignored, alone } = props;
  const { key, type, unit, description } = definition;
  return (
    <div class={`field${type in EXAMPLES ? ' wide' : ''}${text ? ' given' : ''}`}>
      <label for={fieldId(key)} title={description.replaceAll('`', '')}>
        {alone ? key : key.slice(key.indexOf('.') + 1)} {unit && !alone && <span class="unit">{unit}</span>}
      </label>
      <Control {...props} />
      {ignored && problems.length === 0 && <p class={text ? 'warning' : 'note'}>{ignored}.</p>}
      {problems.length > 0 && (
        <p class="failure" id={`problem-${key}`}>
          {problems.join(' ')}
        </p>
      )}
    </div>
  );
}
