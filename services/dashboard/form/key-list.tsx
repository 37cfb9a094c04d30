import type { JSX } from 'preact';
import { whyIgnored } from '../../../shared/files/scenario/schema/derived.js';
import type { ScenarioKey, ScenarioSection } from '../../../shared/files/scenario/schema/keys.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { Validation } from '../../medium/api/shapes.js';
import { Field } from './field.js';
import { FORM_KEYS, FORM_SECTIONS, nested, type Texts, textAt } from './values.js';

/** What most runs differ in. */
const FIRST_KEYS = [
  'scheme',
  'architecture',
  'rounds',
  'seed',
  'channel.model',
  'ue.speedKmh',
  'feedback.codebook',
  'feedback.beams',
  'backhaul.latencyMs',
].flatMap((name) => FORM_KEYS.filter(({ key }) => key === name));

interface Props {
  texts: Texts;
  search: string;
  validation: Validation | undefined;
  onText(key: string, text: string): void;
  onFocus(definition: ScenarioKey): void;
}

/** The keys that have every word in their name, then those that have them in their name or description. */
function matches(search: string): ScenarioKey[] {
  const words = search.toLowerCase().split(/\s+/);
  const hasAll = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const named = FORM_KEYS.filter(({ key }) => hasAll(key));
  return [...new Set([...named, ...FORM_KEYS.filter(({ key, description }) => hasAll(`${key} ${description}`))])];
}

/** A key that does not apply is left out, unless it has a value or is searched for. */
export function KeyList({ texts, search, validation, onText, onFocus }: Props): JSX.Element {
  const scenario = nested(texts);
  const problemsOf = (key: string): string[] =>
    (validation?.problems ?? []).filter((one) => one.key === key).map(({ message }) => message);
  const matters = (definition: ScenarioKey): boolean =>
    definition.key in texts || problemsOf(definition.key).length > 0 || !whyIgnored(definition, scenario);
  const field = (definition: ScenarioKey, alone: boolean): JSX.Element => (
    <Field
      key={definition.key}
      {...{ definition, alone }}
      text={texts[definition.key] ?? ''}
      resolved={validation?.scenario && textAt(validation.scenario, definition.key)}
      problems={problemsOf(definition.key)}
      ignored={whyIgnored(definition, scenario)}
      onFocus={() => onFocus(definition)}
      onText={(text) => onText(definition.key, text)}
    />
  );
  const counts = (keys: readonly ScenarioKey[]): JSX.Element | false => {
    const faults = keys.flatMap(({ key }) => problemsOf(key)).length;
    const given = keys.filter(({ key }) => texts[key]).length;
    if (faults > 0) return <span class="badge bad">{counted(faults, 'problem')}</span>;
    return given > 0 && <span class="badge">{given} set</span>;
  };
  const isFurther = (definition: ScenarioKey): boolean => !FIRST_KEYS.includes(definition) && matters(definition);
  const section = ({ name, title, keys }: ScenarioSection): JSX.Element | false => {
    const further = keys.filter(isFurther);
    return (
      further.length > 0 && (
        <details key={name}>
          <summary>
            {title}
            {counts(further)}
          </summary>
          {further.map((definition) => field(definition, false))}
        </details>
      )
    );
  };

  if (search.trim()) {
    const found = matches(search.trim());
    return <div>{found.length > 0 ? found.map((one) => field(one, true)) : <p class="empty">No key matches.</p>}</div>;
  }
  return (
    <div>
      {FIRST_KEYS.filter(matters).map((definition) => field(definition, true))}
      <details class="more">
        <summary>
          More keys
          {counts(FORM_KEYS.filter(isFurther))}
        </summary>
        {FORM_SECTIONS.map(section)}
      </details>
    </div>
  );
}
