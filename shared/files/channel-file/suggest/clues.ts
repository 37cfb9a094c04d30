// Reads what a file says about one of its arrays.
import { InputError } from '../../../errors.js';
import { likelyAxes } from '../axis-names.js';
import { indexAt } from '../formats/gather.js';
import { entryCount } from '../formats/numbers.js';
import { joinedVariable, readJoined } from '../reading/load.js';
import type { Container, Part, StoredArray, Variable } from '../types.js';
import { gatherEvidence } from './evidence.js';
import type { Clues } from './readings.js';

/** Of each kind: scalars that may name a size, and arrays that may hold delays. */
const MAX_READ = 32;
/** 30 km */
const LONGEST_LIKELY_DELAY_S = 1e-4;

/** Undefined for what cannot be read, such as an array that is too large. Its shape is still a clue. */
export async function tryReading(container: Container, parts: readonly Variable[]): Promise<StoredArray | undefined> {
  try {
    return await readJoined(container, parts);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function namedSizes(container: Container, variables: readonly Variable[]): Promise<Clues['namedSizes']> {
  const named = variables
    .filter(({ refusal, complex, shape }) => !refusal && !complex && entryCount(shape) === Math.max(1, ...shape))
    .map((variable) => ({ variable, axes: likelyAxes(variable.name.split(/[./]/).at(-1) ?? '') }))
    .filter(({ axes }) => axes.length > 0);
  const sizes = [];
  for (const { variable, axes } of named.slice(0, MAX_READ)) {
    // A vector such as `frequencies` has an entry for each index.
    const length = entryCount(variable.shape);
    const size = length > 1 ? length : (await tryReading(container, [variable]))?.real.values[0];
    if (size !== undefined) sizes.push({ axes, size });
  }
  return sizes;
}

/** Sionna pads with −1, and DeepMIMO with NaN. */
function holdsDelays({ real: { values } }: StoredArray): boolean {
  const isDelay = (value: number): boolean => value > 0 && value < LONGEST_LIKELY_DELAY_S;
  return values.some(isDelay) && values.every((value) => isDelay(value) || value === -1 || !value);
}

async function delayArrays(container: Container, arrays: readonly Variable[], parts: readonly Variable[]) {
  const found: Variable[] = [];
  const others = arrays.filter((other) => !other.complex && !parts.includes(other));
  const byName = ({ name }: Variable): number => Number(/tau|delay|toa/i.test(name));
  for (const other of others.sort((a, b) => byName(b) - byName(a)).slice(0, MAX_READ)) {
    const unnamed = /^arr_\d+$/.test(other.name);
    if (!(byName(other) || unnamed) || entryCount(other.shape) > entryCount(parts[0].shape)) continue;
    const array = await tryReading(container, [other]);
    if (array && holdsDelays(array)) found.push(other);
  }
  return found;
}

/** `variables` is the container's latest list, and `arrays` what `arraysIn` made of it. */
export async function gatherClues(
  container: Container,
  parts: readonly Variable[],
  array: StoredArray | undefined,
  { variables, arrays }: Record<'variables' | 'arrays', readonly Variable[]>,
): Promise<Clues> {
  return {
    variable: joinedVariable(parts),
    matlab: container.matlab,
    evidence: array && gatherEvidence(array),
    namedSizes: await namedSizes(container, variables),
    delays: await delayArrays(container, arrays, parts),
  };
}

/** The clues of the first matrix in ragged cells, and its indices on the outer axes. */
export function firstMember(clues: Clues, array?: StoredArray): { clues: Clues; outer: number[] } {
  const { shape: whole, members = [], outerAxes = 0, labels } = clues.variable;
  const position = members.findIndex((member) => typeof member !== 'string');
  const shape = members[position] as number[];
  const outer = indexAt(position, whole.slice(0, outerAxes));
  const inner = ({ values, offset, strides }: Part): Part => ({
    values,
    offset: outer.reduce((sum, index, axis) => sum + index * strides[axis], offset),
    strides: strides.slice(outerAxes),
  });
  const variable = { ...clues.variable, shape, members: undefined, outerAxes: 0, labels: labels?.slice(outerAxes) };
  const evidence =
    array && gatherEvidence({ shape, real: inner(array.real), imaginary: array.imaginary && inner(array.imaginary) });
  return { clues: { ...clues, variable, evidence, delays: undefined }, outer };
}
