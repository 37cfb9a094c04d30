// The scenario keys that make one reading of an array run well.
import { normSquared, principalRows, rowBlock } from '../../../numeric/linalg/index.js';
import { valueOrDefault } from '../../scenario/schema/derived.js';
import { missingGainDb } from '../../scenario/snr.js';
import { printable } from '../listing.js';
import { type Arrangement, factorOf } from '../reading/axes.js';
import { sampleOf } from '../reading/sample.js';
import { DEFAULT_SUBBANDS, spreadOver, usedEntries } from '../reading/subbands.js';
import { arrange, type View } from '../reading/view.js';
import type { StoredArray } from '../types.js';
import { type AxisEvidence, median } from './evidence.js';

type Value = string | number | readonly (string | number)[];
export interface Keys {
  [key: string]: Value | Keys | undefined;
}

/** More UEs than this are the points of a map, as in DeepMIMO, and not one network. */
const MAX_SERVED_UES = 128;
const PICKED_UES = 8;
const SAMPLED_UES = 32;
/** A singular value 15 dB below the largest carries a poor stream. */
const WEAK_STREAM = 10 ** -1.5;

function yamlValue(value: Value): string {
  if (typeof value === 'object') return `[${value.map(yamlValue).join(', ')}]`;
  const plain = typeof value === 'number' || /^(?!(true|false|null)$)[a-z_][\w./-]*$/i.test(value);
  return plain ? String(value) : printable(JSON.stringify(value));
}

/** As lines to paste into a scenario file. */
export function formatKeys(keys: Keys, indent = '  '): string {
  const lines = Object.entries(keys).map(([key, value]) => {
    if (value === undefined) return '';
    if (typeof value !== 'object' || Array.isArray(value)) return `${indent}${key}: ${yamlValue(value as Value)}`;
    const inner = formatKeys(value as Keys, `${indent}  `);
    return inner && `${indent}${key}:\n${inner}`;
  });
  return lines.filter(Boolean).join('\n');
}

/** The mean power of an entry, and whether most serving links have too low a rank for the default streams. */
function measure(view: View): { power: number; lowRank: boolean } {
  const sample = sampleOf(view, 0, 0, 1);
  const [N, M] = view.shape.slice(-3);
  const power = sample.reduce((sum, matrix) => sum + normSquared(matrix) / (matrix.rows * M), 0) / sample.length;
  const streams = Math.min(Number(valueOrDefault({}, 'ue.streams')), N, M);
  if (!(power > 0 && power < Infinity) || streams < 2 || N > M || N > 16 || M > 1024) return { power, lowRank: false };
  const ratios = Array.from({ length: sample[0].rows / N }, (_, ue) => {
    const links = sample.map((matrix) => rowBlock(matrix, ue * N, N));
    const rows = principalRows(
      links.reduce((a, b) => (normSquared(b) > normSquared(a) ? b : a)),
      streams,
    );
    return normSquared(rowBlock(rows, streams - 1, 1)) / normSquared(rowBlock(rows, 0, 1));
  });
  return { power, lowRank: median(ratios.filter(Number.isFinite)) < WEAK_STREAM };
}

/** Measured nulls hold noise, so a run would not leave them out by itself. */
function entriesBeside(nulls: readonly number[], used: readonly number[]): number[] | undefined {
  const strong = used.filter((entry) => !nulls.includes(entry));
  return strong.length < used.length ? spreadOver(strong) : undefined;
}

export interface RunKeys {
  ues?: number[];
  frequencies?: number[];
  gainDb?: number;
  subbands?: number;
  streams?: 'auto';
  rounds?: number;
}

export function runKeys(
  arrangement: Arrangement,
  hasDelays: boolean,
  array?: StoredArray,
  evidence?: readonly AxisEvidence[],
): RunKeys {
  const times = factorOf(arrangement, 'time')?.size ?? Infinity;
  const keys: RunKeys = {
    rounds: times <= Number(valueOrDefault({}, 'rounds')) ? times - 1 : undefined,
    subbands: hasDelays ? DEFAULT_SUBBANDS : undefined,
  };
  if (!array) return keys;
  const view = arrange(array, arrangement);
  const [ues, entries] = [usedEntries(view, 'ue'), usedEntries(view, 'frequency')];
  if (ues.length === 0) return keys;
  const frequency = factorOf(arrangement, 'frequency');
  const frequencies = frequency && entriesBeside(evidence?.[frequency.axis].nulls ?? [], entries);
  const picked = (factorOf(arrangement, 'ue')?.size ?? 1) > MAX_SERVED_UES;
  const sampled = spreadOver(ues, Math.min(ues.length, picked ? PICKED_UES : SAMPLED_UES));
  const { power, lowRank } = measure({
    ...view,
    picks: { ue: sampled, frequency: spreadOver(frequencies ?? entries, 1) },
  });
  return {
    ...keys,
    ues: picked ? sampled : undefined,
    frequencies,
    gainDb: power < Infinity ? missingGainDb(power) : undefined,
    streams: lowRank ? 'auto' : undefined,
  };
}
