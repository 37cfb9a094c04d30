import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { ScenarioKey } from '../../../shared/files/scenario/schema/keys.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { allowedValues, counted } from '../../../shared/files/scenario/schema/wording.js';
import type { Preset } from '../../../shared/files/scenario/source/presets.js';
import { get, post } from '../data/client.js';
import type { Place } from '../data/place.js';
import { useAction } from '../data/use-action.js';
import { useLoaded } from '../data/use-loaded.js';
import { Button, Choice } from '../ui/controls.js';
import { Failure, Sentence, Warnings } from '../ui/panel.js';
import { fieldId } from './field.js';
import { KeyList } from './key-list.js';
import { FIRST_SWEEP, SweepFields, sweepRequest } from './sweep-fields.js';
import { FORM_KEYS, type Texts, textsOf, textsRepeating, toRequest, validate } from './values.js';

const TYPING_REST_MS = 250;
const KINDS = [
  ['run', 'Run'],
  ['sweep', 'Sweep'],
] as const;

interface Props {
  /** A new object here replaces what the form holds. */
  template: { scenario: Scenario } | undefined;
  onStarted(target: Place): void;
}

function KeyHelp({ definition }: { definition: ScenarioKey }): JSX.Element {
  const { key, description, range, choices } = definition;
  return (
    <>
      <strong>{key}</strong>{' '}
      <Sentence text={range || choices ? `${description} Takes ${allowedValues(definition)}.` : description} />
    </>
  );
}

function focusOn(key: string): void {
  const field = document.getElementById(fieldId(key));
  for (let fold = field?.closest('details'); fold; fold = fold.parentElement?.closest('details')) fold.open = true;
  field?.focus();
}

export function ScenarioForm({ template, onStarted }: Props): JSX.Element {
  const [kind, setKind] = useState<(typeof KINDS)[number][0]>('run');
  const [texts, setTexts] = useState<Texts>({});
  const [sweep, setSweep] = useState(FIRST_SWEEP);
  const [search, setSearch] = useState('');
  // Undefined once the form has been edited.
  const [presetName, setPresetName] = useState<string | undefined>('paper');
  const [focused, setFocused] = useState<ScenarioKey>();
  const [revealed, setRevealed] = useState<{ key: string }>();
  const { error, attempt, when } = useAction();
  const presets = useLoaded('', () => get<Preset[]>('presets')).value ?? [];
  const { value: validation } = useLoaded(JSON.stringify(texts), () => validate(texts), TYPING_REST_MS);
  const problems = validation?.problems ?? [];

  const reveal = (key: string): void => {
    if (!document.getElementById(fieldId(key))) setSearch('');
    setRevealed({ key });
  };
  useLayoutEffect(() => revealed && focusOn(revealed.key), [revealed]);
  const replace = (next: Texts, name?: string): void => {
    setTexts(next);
    setPresetName(name);
    setFocused(undefined);
  };
  // Until the copy is in the form, Start would run what the form held before.
  const [copied, setCopied] = useState(template);
  useEffect(() => {
    if (!template) return;
    let wanted = true;
    attempt(() => textsRepeating(template.scenario).then((next) => wanted && replace(next))).then(() => {
      if (!wanted) return;
      setCopied(template);
      reveal('scheme');
    });
    return () => {
      wanted = false;
    };
  }, [template]);

  const starter = (paused: boolean): (() => void) | undefined =>
    when(copied === template, async () => {
      const { input, problems: unreadable } = toRequest(texts);
      // A sweep's scenario need only be valid with the varied values.
      const [problem] = kind === 'run' ? (await validate(texts)).problems : unreadable;
      if (problem) return reveal(problem.key);
      const { id } = await (kind === 'run'
        ? post<{ id: string }>(`runs?paused=${paused}`, input)
        : post<{ id: string }>('sweeps', { scenario: input, ...sweepRequest(sweep) }));
      onStarted({ [kind]: id });
    });
  const start = starter(false);
  const submit = (event: Event): void => {
    event.preventDefault();
    start?.();
  };

  const preset = presets.find(({ name }) => name === presetName);
  const unplaced = problems.filter((problem) => !FORM_KEYS.some(({ key }) => key === problem.key));
  return (
    <form class="scenario" aria-label="Scenario" onSubmit={submit}>
      <header>
        <h2>New</h2>
        <Choice label="What to start" options={KINDS} value={kind} onChange={setKind} />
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
      <div class="sections">
        {kind === 'sweep' && <SweepFields texts={sweep} onChange={setSweep} />}
        <input
          type="search"
          aria-label="Search keys"
          placeholder={`Search all ${FORM_KEYS.length} keys`}
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
        <KeyList
          {...{ texts, search, validation }}
          onFocus={setFocused}
          onText={(key, text) => {
            setTexts((before) => ({ ...before, [key]: text }));
            setPresetName(undefined);
          }}
        />
      </div>
      <footer>
        <div class="remarks">
          <Failure text={[error, ...unplaced.map(({ message }) => message)].filter(Boolean).join(' ')} />
          <Warnings warnings={validation?.warnings} />
        </div>
        <p class="help" id="key-help">
          {focused ? <KeyHelp definition={focused} /> : (preset?.description ?? 'An empty field has its default.')}
        </p>
        <div class="buttons">
          <button type="submit" class="primary" disabled={!start}>
            {kind === 'run' ? 'Start' : 'Start sweep'}
          </button>
          {kind === 'run' && (
            <Button label="Start paused" title="Hold the run, to step through it" onClick={starter(true)} />
          )}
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
