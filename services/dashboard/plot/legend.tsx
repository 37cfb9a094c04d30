import type { ComponentChildren, JSX } from 'preact';
import { type LineStyle, scaleColor } from '../palette.js';

export interface Key {
  label: string;
  style: LineStyle;
  shape?: 'steps' | 'bars' | 'points' | 'diamonds' | 'cross' | 'scale';
}

export const SWATCH_PX = 22;

/** Centred on y = 5. */
export function Sample({ style: { color, dash }, shape }: Omit<Key, 'label'>): JSX.Element {
  if (shape === 'scale') {
    const steps = Array.from({ length: SWATCH_PX / 2 }, (_, step) => 2 * step);
    return (
      <>
        {steps.map((x) => (
          <rect key={x} x={x} width={2} height={10} fill={scaleColor(x / (SWATCH_PX - 2))} />
        ))}
      </>
    );
  }
  if (shape === 'bars') return <rect x={10} width={10} height={10} rx={2} style={{ fill: color }} />;
  if (shape === 'points') return <circle cx={15} cy={5} r={4} style={{ fill: color }} />;
  if (shape === 'diamonds') return <path d="M15 0l5 5-5 5-5-5z" style={{ fill: color }} />;
  const d = shape === 'cross' ? 'M11 1l8 8m0-8l-8 8' : `M0 5H${SWATCH_PX}`;
  return <path d={d} style={{ stroke: color }} stroke-width="2.2" stroke-dasharray={dash?.join(' ')} />;
}

export function Swatch(key: Omit<Key, 'label'>): JSX.Element {
  return (
    <svg class="swatch" width={SWATCH_PX} height="10" aria-hidden="true">
      <Sample {...key} />
    </svg>
  );
}

export function Legend({ keys, children }: { keys: readonly Key[]; children?: ComponentChildren }): JSX.Element {
  return (
    <ul class="legend">
      {keys.map(({ label, style, shape }) => (
        <li key={label}>
          <Swatch {...{ style, shape }} /> {label}
        </li>
      ))}
      {children}
    </ul>
  );
}
