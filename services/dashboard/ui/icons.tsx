import type { JSX } from 'preact';

const PATHS = {
  play: 'M2 1l9 5-9 5z',
  pause: 'M2 1h3v10H2zM7 1h3v10H7z',
  step: 'M1 1l7 5-7 5zM8.5 1H11v10H8.5z',
  stop: 'M2 2h8v8H2z',
  save: 'M5 0h2v5h2.5L6 8.5 2.5 5H5zM1 10h10v1.5H1z',
  enlarge: 'M0 0h4.5v1.4H1.4v3.1H0zM12 0v4.5h-1.4V1.4H7.5V0zM12 12H7.5v-1.4h3.1V7.5H12zM0 12V7.5h1.4v3.1h3.1V12z',
  close: 'M2 1l4 4 4-4 1 1-4 4 4 4-1 1-4-4-4 4-1-1 4-4-4-4z',
  left: 'M8 1l1 1-4 4 4 4-1 1-5-5z',
  right: 'M4 1L3 2l4 4-4 4 1 1 5-5z',
  pencil: 'M0 12l.7-3.2 6.4-6.4 2.5 2.5-6.4 6.4zM7.9 1.6L9.3.2l2.5 2.5-1.4 1.4z',
  bin: 'M1 1.5h3V.3h4v1.2h3V3H1zM2 4h8l-.7 8H2.7z',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 12 12" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
