// What is suggested for a file, and its wording.
import { counted } from '../../scenario/schema/wording.js';
import { DEFAULT_AXES } from '../axis-names.js';
import type { Arrangement } from '../reading/axes.js';
import type { Axis, AxisName } from '../types.js';
import { formatKeys } from './keys.js';

export interface ReadingInfo {
  axes: Axis[];
  /** The sizes in words, and the program whose layout it is. */
  meaning: string;
}

export interface Suggestion {
  /** Scenario keys in YAML for the likeliest reading of the likeliest channel. */
  suggestion?: string;
  /** That reading, and then the others that fit nearly as well. */
  readings: ReadingInfo[];
  /** What else to know before using the keys. */
  notes: string[];
}

const NOUNS: Partial<Record<AxisName, string>> = {
  bs: 'BS',
  bsAntenna: 'BS antenna',
  ue: 'UE',
  ueAntenna: 'UE antenna',
  frequency: 'subcarrier',
  path: 'path',
  time: 'time sample',
  drop: 'drop',
};

export function meaningOf({ factors }: Arrangement, source?: string): string {
  const sizes = Object.entries(NOUNS).flatMap(([name, noun]) => {
    const size = factors.find((factor) => factor.name === name)?.size;
    return size || DEFAULT_AXES.includes(name as AxisName) ? [counted(size ?? 1, noun)] : [];
  });
  const real = factors.some(({ name }) => name === 'complex') ? ', in real and imaginary parts' : '';
  return `${sizes.join(', ')}${real}${source ? ` (as in ${source})` : ''}`;
}

export function formatSuggestion({ suggestion, readings, notes }: Suggestion): string[] {
  const [best, ...others] = readings;
  const rivals = others.map(({ axes, meaning }) => `${formatKeys({ axes })}\n      ${meaning}`);
  const lead =
    others.length > 0
      ? 'The file does not settle what its axes mean, so check them. The likeliest reading is'
      : 'Check that the file holds';
  return [
    suggestion ? `${lead}:\n${best.meaning}. Its scenario keys:\n${suggestion}` : '',
    others.length > 0 ? `Other readings that fit:\n${rivals.join('\n')}` : '',
    notes.join('\n'),
  ].filter(Boolean);
}
