// Scenario keys for a file, as far as its names, shapes and values support them.

import { listed } from '../../scenario/schema/wording.js';
import { DEFAULT_AXES } from '../axis-names.js';
import { printable } from '../listing.js';
import { arrangementOf } from '../reading/axes.js';
import type { Loaded } from '../reading/load.js';
import type { Axis, Container, StoredArray, Variable, VariableName } from '../types.js';
import { arraysIn, hasOtherName, likelyChannels } from './candidates.js';
import { firstMember, gatherClues, tryReading } from './clues.js';
import { gatherEvidence } from './evidence.js';
import { formatKeys, runKeys } from './keys.js';
import { suggestExport } from './own-export.js';
import {
  CLOSE_COST,
  type Clues,
  closeReadings,
  hasItsName,
  priced,
  type Reading,
  rankReadings,
  SYMBOLS_IN_SLOT,
  sameReading,
} from './readings.js';
import { meaningOf, type Suggestion } from './suggestion.js';

const MAX_READINGS = 5;
const MAX_NAMED = 4;
const MIN_TELLING_SIZE = 6;
/** What picking one cell costs against a reading that uses them all. */
const ONE_CELL_COST = 2;

/** The symbols of one slot are far shorter than rounds. */
function withoutSymbols(shape: readonly number[], axes: readonly Axis[]): Axis[] {
  const inSlot = axes.includes('frequency') && shape[axes.indexOf('time')] === SYMBOLS_IN_SLOT;
  return axes.map((entry) => (inSlot && entry === 'time' ? 0 : entry));
}

/** Ragged cells are links with different numbers of paths, or else different channels, of which one is taken. */
function readingsOf(clues: Clues, array?: StoredArray): { shape: number[]; readings: Reading[]; oneCell?: boolean } {
  const { shape, members, outerAxes } = clues.variable;
  const whole = members?.some((member) => typeof member === 'string') ? [] : rankReadings(clues);
  if (!members) return { shape, readings: closeReadings(shape, whole) };
  const member = firstMember(clues, array);
  const inner = closeReadings(member.clues.variable.shape, rankReadings(member.clues));
  if (whole[0]?.cost < (inner[0]?.cost ?? Infinity) + ONE_CELL_COST)
    return { shape, readings: closeReadings(shape, whole) };
  const padded = (axes: readonly Axis[]): Axis[] => shape.map((_, axis) => [...member.outer, ...axes][axis] ?? 0);
  return {
    shape: [...shape.slice(0, outerAxes), ...member.clues.variable.shape],
    readings: inner.map((reading) => ({ ...reading, axes: padded(reading.axes) })),
    oneCell: true,
  };
}

function nameOf([real, imaginary]: readonly Variable[]): VariableName {
  return imaginary ? [real.name, imaginary.name] : real.name;
}

function notesOn(
  parts: readonly Variable[],
  rivals: readonly Variable[][],
  { axes, delays }: Reading,
  shape: number[],
): string[] {
  const [first] = parts;
  const name = printable(first.name);
  const others = rivals.filter(([real, imaginary]) => (real.complex || imaginary) && !hasOtherName(real));
  const named = others.slice(0, MAX_NAMED).map(([real]) => printable(real.name));
  const manyUes = !axes.includes('ueAntenna') && axes.includes('ue') && shape[axes.indexOf('ue')] % 2 === 0;
  const notes = [
    hasOtherName(first) && `By its name ${name} is no channel.`,
    named.length > 0 && `The channel could also be the variable ${listed(named, 'or')}.`,
    !(first.complex || parts.length > 1 || `${axes}`.includes('complex')) && `Read so, every entry of ${name} is real.`,
    manyUes &&
      'If each UE has several antennas on the ue axis, write "ue*ueAntenna" in its place, and set ue.antennas.',
    axes.includes('path') && !delays && 'The paths are summed, which gives the carrier. Subbands need channel.delays.',
    axes.includes('frequency') && 'Set band.subbandMhz to the bandwidth divided by the subbands, for rates in Mbit/s.',
  ];
  return notes.filter((note) => typeof note === 'string');
}

/** `variables` is the container's latest list. With `wanted`, the keys are for that variable. */
export async function suggestKeys(
  container: Container,
  variables: readonly Variable[],
  file: string,
  wanted?: readonly Variable[],
): Promise<Suggestion> {
  const exported = (wanted?.[0].name ?? 'channels') === 'channels' && (await suggestExport(container, variables, file));
  if (exported) return exported;
  const arrays = arraysIn(variables);
  const [parts, ...rivals] = wanted ? [[...wanted]] : likelyChannels(arrays);
  if (!parts) return { readings: [], notes: [] };
  if (!wanted && arrays.length > 1 && hasOtherName(parts[0])) {
    return {
      readings: [],
      notes: ['By their names, none of the arrays is a channel. If one is, set channel.variable.'],
    };
  }
  const array = await tryReading(container, parts);
  const clues = await gatherClues(container, parts, array, { variables, arrays });
  const { shape, readings: close, oneCell } = readingsOf(clues, array);
  if (close.length === 0) return { readings: [], notes: [`No common layout fits ${printable(parts[0].name)}.`] };
  const readings = close
    .slice(0, MAX_READINGS)
    .map((reading) => ({ ...reading, axes: withoutSymbols(shape, reading.axes) }));
  const [{ axes, delays }] = readings;
  const evidence = oneCell ? undefined : clues.evidence;
  const { subbands, streams, rounds, ...channel } = runKeys(
    arrangementOf(shape, axes),
    delays !== undefined,
    array,
    evidence,
  );
  return {
    suggestion: formatKeys({
      channel: { variable: variables.length > 1 ? nameOf(parts) : undefined, axes, delays, ...channel },
      band: { subbands },
      ue: { streams },
      rounds,
    }),
    readings: readings.map((each) => ({
      axes: each.axes,
      meaning: meaningOf(arrangementOf(shape, each.axes), each.source),
    })),
    notes: [
      ...(oneCell
        ? [`The parts of ${printable(parts[0].name)} differ in size, so the first indices pick one of them.`]
        : []),
      ...notesOn(parts, rivals, readings[0], shape),
    ],
  };
}

/** Why the default axes are probably wrong for an array, or undefined if they fit about as well as any. */
export function doubtDefaultAxes({ variable, array }: Loaded, matlab: boolean): string | undefined {
  // A real array is warned of by itself.
  const clues = { variable: { ...variable, complex: true }, matlab, evidence: gatherEvidence(array) };
  const [best] = rankReadings(clues);
  if (!best || sameReading(variable.shape, best.axes, DEFAULT_AXES)) return undefined;
  // Unusual sizes alone are no reason to doubt a run.
  const shown = best.axes.some((entry, axis) => {
    const { smooth, fading } = clues.evidence[axis];
    const varies = entry === 'path' ? fading : smooth && (entry === 'time' || entry === 'frequency');
    return varies && variable.shape[axis] >= MIN_TELLING_SIZE;
  });
  if (!shown && !hasItsName(variable, best)) return undefined;
  if (priced(clues, { axes: DEFAULT_AXES, cost: 0 }).cost < best.cost + CLOSE_COST) return undefined;
  const meaning = meaningOf(arrangementOf(variable.shape, best.axes), best.source);
  return `[${best.axes.join(', ')}] fits the file better: ${meaning}`;
}
