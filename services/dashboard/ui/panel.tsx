import type { ComponentChildren, JSX } from 'preact';
import type { LineStyle } from '../palette.js';

interface PanelProps {
  title: string;
  /** Its place in the grid. */
  area: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, area, tools, children }: PanelProps): JSX.Element {
  return (
    <section class="panel" style={{ gridArea: area }} aria-label={title}>
      <header>
        <h3>{title}</h3>
        {tools}
      </header>
      {children}
    </section>
  );
}

/** Stands where there is nothing to show, and says why. */
export function Notice({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="notice">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ text }: { text: string | undefined }): JSX.Element | null {
  return text ? (
    <p class="failure" role="alert">
      {text}
    </p>
  ) : null;
}

export function Swatch({ color, dash }: LineStyle): JSX.Element {
  return (
    <svg class="swatch" width="22" height="8" aria-hidden="true">
      <path d="M0 4H22" stroke={color} stroke-width="2.5" stroke-dasharray={dash.join(' ')} />
    </svg>
  );
}

const MOST_CHARACTERS_ON_BUTTONS = 24;

interface ChoiceProps<Value> {
  label: string;
  options: readonly (readonly [Value, string])[];
  value: Value;
  onChange(value: Value): void;
}

/** A few options as a row of buttons, and many as a list. */
export function Choice<Value>({ label, options, value, onChange }: ChoiceProps<Value>): JSX.Element {
  if (options.map(([, text]) => text).join('').length > MOST_CHARACTERS_ON_BUTTONS) {
    return (
      <select
        aria-label={label}
        value={options.findIndex(([option]) => option === value)}
        onChange={(event) => onChange(options[Number(event.currentTarget.value)][0])}
      >
        {options.map(([, text], index) => (
          <option key={text} value={index}>
            {text}
          </option>
        ))}
      </select>
    );
  }
  return (
    <fieldset class="choice" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={text} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}
