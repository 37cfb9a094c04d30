// Where the user is. It lives in the address, so that a reload, Back and a pasted link all lead there.
import { useEffect, useState } from 'preact/hooks';

export interface Place {
  /** Without it or `sweep`, the run under way or else the newest. */
  run?: string;
  sweep?: string;
  /** Without it, the newest. */
  round?: number;
  /** `ROUND.INDEX`, as in the API's path of a message. */
  message?: string;
  node?: string;
  /** `UE.BS` or `UE`: whose reports the timeline follows, and to which BS. */
  link?: string;
  /** The round of the report that the timeline follows, where that is not `round`. */
  report?: number;
  /** The index of a sweep's point. */
  point?: number;
  /** The ids of the overlaid runs, with commas between. */
  overlay?: string;
  /** The panel that is enlarged. */
  panel?: string;
}

const NAMES = ['run', 'sweep', 'point', 'round', 'message', 'node', 'link', 'report', 'overlay', 'panel'] as const;
const NUMBERS: readonly string[] = ['point', 'round', 'report'];
const listeners = new Set<() => void>();
let lastGesture: string | undefined;
let place = read();

function read(): Place {
  const query = new URLSearchParams(location.search);
  const parsed = (name: string, text = query.get(name) ?? ''): string | number | undefined => {
    if (NUMBERS.includes(name)) return /^(-1|\d{1,9})$/.test(text) ? Number(text) : undefined;
    return text || undefined;
  };
  return Object.fromEntries(NAMES.map((name) => [name, parsed(name)]));
}

function moveTo(next: Place): void {
  place = next;
  for (const listener of listeners) listener();
}

addEventListener('popstate', () => {
  lastGesture = undefined;
  moveTo(read());
});

/** The present address with these changes. */
export function addressOf(changes: Place = {}): string {
  const wanted = { ...place, ...changes };
  const given = NAMES.flatMap((name) => (wanted[name] === undefined ? [] : [[name, String(wanted[name])]]));
  const query = String(new URLSearchParams(given)).replaceAll('%2C', ',');
  return location.pathname + (query && `?${query}`);
}

/** Changes that follow each other with one `gesture`, such as a slider's, make one step of the history. */
export function go(changes: Place, gesture?: string): void {
  const next = { ...place, ...changes };
  if (addressOf(next) === addressOf()) return;
  try {
    history[gesture && gesture === lastGesture ? 'replaceState' : 'pushState'](null, '', addressOf(next));
  } catch {
    // Safari refuses more than a few changes a second. The next one puts the address right.
  }
  lastGesture = gesture;
  moveTo(next);
}

/** Leaves the open run or sweep for another. Overlays stay. */
export function open(target: Place): void {
  go({ ...Object.fromEntries(NAMES.map((name) => [name, undefined])), overlay: place.overlay, ...target });
}

export function usePlace(): Place {
  const [, setSeen] = useState(place);
  useEffect(() => {
    const listener = (): void => setSeen(place);
    listeners.add(listener);
    listener();
    return () => void listeners.delete(listener);
  }, []);
  return place;
}

export function linkOf({ link = '' }: Place): { ue: number; bs?: number } | undefined {
  const [, ue, bs] = /^(\d{1,4})(?:\.(\d{1,4}))?$/.exec(link) ?? [];
  return ue ? { ue: Number(ue), bs: bs ? Number(bs) : undefined } : undefined;
}
