// The arrays of `ecsi run --export`.
import path from 'node:path';
import { exportAxes } from '../axis-names.js';
import { printable } from '../listing.js';
import { arrangementOf } from '../reading/axes.js';
import type { Container, Variable } from '../types.js';
import { tryReading } from './clues.js';
import { formatKeys, runKeys } from './keys.js';
import { meaningOf, type Suggestion } from './suggestion.js';

/** Undefined for any other file. */
export async function suggestExport(
  container: Container,
  variables: readonly Variable[],
  file: string,
): Promise<Suggestion | undefined> {
  const named = (name: string) => variables.find((variable) => variable.name === name && !variable.refusal);
  const shape = named('channels')?.shape;
  if (!shape || !['serving', 'precoders', 'formatVersion'].every(named)) return undefined;
  const numbersOf = async (name: string): Promise<number[] | undefined> => {
    const variable = named(name);
    const array = variable && (await tryReading(container, [variable]));
    return array && [...array.real.values];
  };
  const panelOf = async (name: string) => {
    const [polarizations, columns, rows] = (await numbersOf(name)) ?? [];
    return { polarizations, columns, rows };
  };
  const [subbandMhz] = (await numbersOf('subbandMhz')) ?? [];
  const wideband = shape.length > exportAxes(false, false).length;
  const axes = exportAxes(shape[0] > 1, wideband);
  const arrangement = arrangementOf(shape, axes);
  return {
    suggestion: formatKeys({
      channel: { variable: 'channels', axes },
      band: { subbands: wideband ? shape[1] : undefined, subbandMhz },
      bs: { array: await panelOf('bsArray') },
      ue: { array: await panelOf('ueArray'), serving: await numbersOf('serving') },
      rounds: runKeys(arrangement, false).rounds,
    }),
    readings: [{ axes, meaning: meaningOf(arrangement) }],
    notes: [
      `This is the export of a run. ${printable(path.basename(file))}.scenario.json repeats that with all its keys.`,
    ],
  };
}
