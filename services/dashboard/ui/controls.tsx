import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Icon, type IconName } from './icons.js';

const MOST_CHARACTERS_ON_BUTTONS = 34;

interface ButtonProps {
  label: string;
  /** Without it, the button is disabled. */
  onClick: (() => void) | undefined | false;
  title?: string;
  icon?: IconName;
  /** Shows the icon alone. */
  bare?: boolean;
}

export function Button({ label, onClick, title, icon, bare }: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={bare ? 'bare' : undefined}
      disabled={!onClick}
      onClick={onClick ? () => onClick() : undefined}
      title={title ?? (bare ? label : undefined)}
      aria-label={bare ? label : undefined}
    >
      {icon && <Icon name={icon} />}
      {!bare && label}
    </button>
  );
}

interface ChoiceProps<Value> {
  label: string;
  options: readonly (readonly [Value, string])[];
  value: Value;
  onChange(value: Value): void;
}

export function Select<Value>({ label, options, value, onChange }: ChoiceProps<Value>): JSX.Element {
  return (
    <select
      aria-label={label}
      value={options.findIndex(([option]) => option === value)}
      onChange={(event) => onChange(options[Number(event.currentTarget.value)][0])}
    >
      {options.map(([, text], index) => (
        <option key={index} value={index}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** A few options as a row of buttons, and many as a list. */
export function Choice<Value>(props: ChoiceProps<Value>): JSX.Element {
  const { label, options, value, onChange } = props;
  if (options.map(([, text]) => text).join('').length > MOST_CHARACTERS_ON_BUTTONS) return <Select {...props} />;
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

interface PagerProps {
  what: string;
  text: string;
  earlier: ButtonProps['onClick'];
  later: ButtonProps['onClick'];
}

export function Pager({ what, text, earlier, later }: PagerProps): JSX.Element {
  return (
    <div class="pager">
      <Button label={`Earlier ${what}`} icon="left" bare onClick={earlier} />
      <span>{text}</span>
      <Button label={`Later ${what}`} icon="right" bare onClick={later} />
    </div>
  );
}

interface MenuProps extends Omit<ButtonProps, 'onClick'> {
  children(close: () => void): ComponentChildren;
}

/** A button that unfolds a small card. Escape or a click elsewhere folds it. */
export function Menu({ children, ...button }: MenuProps): JSX.Element {
  const [unfolded, setUnfolded] = useState(false);
  const menu = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!unfolded) return;
    const done = new AbortController();
    const options = { signal: done.signal, capture: true };
    addEventListener('pointerdown', ({ target }) => setUnfolded(!!menu.current?.contains(target as Node)), options);
    addEventListener('keydown', ({ key }) => key === 'Escape' && setUnfolded(false), options);
    return () => done.abort();
  }, [unfolded]);
  return (
    <div class="menu" ref={menu}>
      <Button {...button} onClick={() => setUnfolded(!unfolded)} />
      {unfolded && <div class="card">{children(() => setUnfolded(false))}</div>}
    </div>
  );
}
