import type { JSX } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import {
  SCENARIO_SECTIONS,
  type ScenarioKey,
  type ScenarioSection,
} from '../../../shared/files/scenario/schema/keys.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { allowedValues, counted } from '../../../shared/files/scenario/schema/wording.js';
import type { Preset } from '../../../shared/files/scenario/source/presets.js';
import type { RunSummary } from '../../medium/api/shapes.js';
import { get, post } from '../data/client.js';
import { useAction } from '../data/use-action.js';
import { Online, useLoaded } from '../data/use-loaded.js';
import { Failure } from '../ui/panel.js';
import { Field, fieldId } from './field.js';
import { FORM_KEYS, type Texts, textAt, textsOf, textsRepeating, toRequest, validate } from './values.js';

const TYPING_REST_MS = 250;

/** The sections that start unfolded, as far as the window has room. */
const OPEN_AT_FIRST = innerHeight > 900 ? ['', 'feedback'] : [''];

interface Props {
  /** A new object here replaces what the form holds. */
  template: { scenario: Scenario } | undefined;
  onStarted(run: RunSummary): void;
}

function KeyHelp({ definition }: { definition: ScenarioKey }): JSX.Element {
  const sentence = `${definition.description} Takes ${allowedValues(definition)}.`;
  return (
    <>
      <strong>{definition.key}</strong>{' '}
      {sentence.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}
    </>
  );
}

function reveal(key: string): void {
  const field = document.getElementById(fieldId(key));
  field?.closest('details')?.setAttribute('open', '');
  field?.focus();
}

export function ScenarioForm({ template, onStarted }: Props): JSX.Element {
  const online = useContext(Online);
  const [texts, setTexts] = useState<Texts>({});
  // Undefined once the form has been edited.
  const [presetName, setPresetName] = useState<string | undefined>('paper');
  const [focused, setFocused] = useState<ScenarioKey>();
  const { error, attempt } = useAction();
  const presets = useLoaded('', () => get<Preset[]>('presets')).value ?? [];
  const { value: validation } = useLoaded(JSON.stringify(texts), () => validate(texts), TYPING_REST_MS);
  const problems = validation?.problems ?? [];

  const replace = (next: Texts, name?: string): void => {
    setTexts(next);
    setPresetName(name);
    setFocused(undefined);
  };
  useEffect(() => {
    if (template) attempt(async () => replace(await textsRepeating(template.scenario))).then(() => reveal('scheme'));
  }, [template]);

  const start = (paused: boolean): Promise<void> =>
    attempt(async () => {
      const [problem] = (await validate(texts)).problems;
      if (problem) return reveal(problem.key);
      onStarted(await post<RunSummary>(`runs?paused=${paused}`, toRequest(texts).input));
    });
  const submit = (event: Event): void => {
    event.preventDefault();
    start(false);
  };

  const problemsOf = (key: string): string[] => problems.filter((one) => one.key === key).map(({ message }) => message);
  const section = ({ name, title, keys }: ScenarioSection): JSX.Element => {
    const faults = keys.flatMap(({ key }) => problemsOf(key)).length;
    const given = keys.filter(({ key }) => texts[key]).length;
    return (
      <details key={name} ref={OPEN_AT_FIRST.includes(name) ? openAtFirst : undefined}>
        <summary>
          {title}
          {faults > 0 ? (
            <span class="badge bad">{counted(faults, 'problem')}</span>
          ) : (
            given > 0 && <span class="badge">{given} set</span>
          )}
        </summary>
        {keys
          .filter((definition) => FORM_KEYS.includes(definition))
          .map((definition) => (
            <Field
              key={definition.key}
              definition={definition}
              text={texts[definition.key] ?? ''}
              resolved={validation?.scenario && textAt(validation.scenario, definition.key)}
              problems={problemsOf(definition.key)}
              onFocus={() => setFocused(definition)}
              onText={(text) => {
                setTexts((before) => ({ ...before, [definition.key]: text }));
                setPresetName(undefined);
              }}
            />
          ))}
      </details>
    );
  };

  const preset = presets.find(({ name }) => name === presetName);
  const unplaced = problems.filter((problem) => !FORM_KEYS.some(({ key }) => key === problem.key));
  return (
    <form class="scenario" aria-label="Scenario" onSubmit={submit}>
      <header>
        <h2>New run</h2>
        <select
          aria-label="Preset"
          value={preset?.name ?? ''}
          onChange={({ currentTarget: { value } }) =>
            replace(textsOf(presets.find(({ name }) => name === value)?.input ?? {}), value)
          }
        >
          {!preset && <option value="">Presets…</option>}
          {presets.map(({ name, description }) => (
            <option key={name} value={name} title={description}>
              {name}
            </option>
          ))}
        </select>
      </header>
      <div class="sections">{SCENARIO_SECTIONS.map(section)}</div>
      <footer>
        <p class="help" id="key-help">
          {focused ? <KeyHelp definition={focused} /> : (preset?.description ?? 'An empty field has its default.')}
        </p>
        {validation?.warnings.map((warning) => (
          <p key={warning} class="warning">
            {warning}
          </p>
        ))}
        <Failure text={[error, ...unplaced.map(({ message }) => message)].filter(Boolean).join(' ')} />
        <div class="buttons">
          <button type="submit" class="primary" disabled={!online}>
            Start
          </button>
          <button type="button" title="Hold the run, to step through it" disabled={!online} onClick={() => start(true)}>
            Start paused
          </button>
          {problems.length > 0 && (
            <button type="button" class="link lost" onClick={() => reveal(problems[0].key)}>
              {counted(problems.length, 'problem')}
            </button>
          )}
        </div>
      </footer>
    </form>
  );
}

function openAtFirst(details: HTMLDetailsElement | null): void {
  if (details) details.open = true;
}
