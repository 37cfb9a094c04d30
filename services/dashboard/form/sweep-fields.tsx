import type { JSX } from 'preact';
import { Button } from '../ui/controls.js';
import { FORM_KEYS } from './values.js';

/** What a sweep has besides its scenario, as it was typed. */
export interface SweepTexts {
  vary: readonly { key: string; values: string }[];
  drops: string;
  lastRounds: string;
}

export const FIRST_SWEEP: SweepTexts = {
  vary: [
    { key: 'scheme', values: 'csi-ic, ecsi-ic' },
    { key: 'feedback.beams', values: '4, 8, 16' },
  ],
  drops: '',
  lastRounds: '',
};

export function sweepRequest({ vary, drops, lastRounds }: SweepTexts): object {
  const rows = vary.map(({ key, values }) => [key.trim(), values.trim()]).filter((row) => row.some(Boolean));
  const twice = rows.find(([key], index) => rows.findIndex(([other]) => other === key) < index);
  if (twice) throw new Error(`${twice[0]} is varied twice. Give all its values in one row.`);
  // What is no number goes as it is, for the medium to name in its error.
  const count = (text: string): unknown => (/^\d+$/.test(text) ? Number(text) : text || undefined);
  return { vary: Object.fromEntries(rows), drops: count(drops.trim()), lastRounds: count(lastRounds.trim()) };
}

export function SweepFields({
  texts,
  onChange,
}: {
  texts: SweepTexts;
  onChange(texts: SweepTexts): void;
}): JSX.Element {
  const setVary = (vary: SweepTexts['vary']): void => onChange({ ...texts, vary });
  const count = (name: 'drops' | 'lastRounds', label: string, placeholder: string): JSX.Element => (
    <div class="field">
      <label for={`sweep-${name}`}>{label}</label>
      <input
        id={`sweep-${name}`}
        autocomplete="off"
        placeholder={placeholder}
        value={texts[name]}
        onInput={(event) => onChange({ ...texts, [name]: event.currentTarget.value })}
      />
    </div>
  );
  return (
    <fieldset class="sweep-fields" aria-label="Sweep">
      {texts.vary.map((row, index) => {
        const input = (part: 'key' | 'values', label: string, placeholder: string): JSX.Element => (
          <input
            autocomplete="off"
            spellcheck={false}
            list={part === 'key' ? 'keys' : undefined}
            aria-label={`${label} ${index + 1}`}
            placeholder={placeholder}
            value={row[part]}
            onInput={(event) => setVary(texts.vary.with(index, { ...row, [part]: event.currentTarget.value }))}
          />
        );
        return (
          <div class="vary" key={index}>
            {input('key', 'Varied key', 'key')}
            {input('values', 'Values', '1, 2 or 0:5:20')}
            <Button
              label={`Remove key ${index + 1}`}
              icon="close"
              bare
              onClick={() => setVary(texts.vary.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <button type="button" class="link" onClick={() => setVary([...texts.vary, { key: '', values: '' }])}>
        Vary another key
      </button>
      <datalist id="keys">
        {FORM_KEYS.map(({ key }) => (
          <option key={key} value={key} />
        ))}
      </datalist>
      {count('drops', 'Drops for each point', '100')}
      {count('lastRounds', 'Last rounds averaged', '1')}
    </fieldset>
  );
}
