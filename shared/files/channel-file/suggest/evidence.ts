// What the values along each axis of an array say about its meaning. A fixed sample keeps the cost independent of size.
import { offsetOf } from '../reading/view.js';
import type { Part, StoredArray } from '../types.js';

export interface AxisEvidence {
  /** Neighbours are nearly equal, as on subcarriers or in time. */
  smooth: boolean;
  /** The entries that are far below the others, as guard bands are. */
  nulls: number[];
  /** The power falls along the axis, as in a delay profile or where links with fewer paths are padded. */
  fading: boolean;
}

export const NO_EVIDENCE: AxisEvidence = { smooth: false, nulls: [], fading: false };

const SAMPLES = 512;
const MIN_PAIRS = 16;
const MAX_PROFILED = 4096;
const SMOOTH_CORRELATION = 0.6;
/** A receiver's timing offset turns each subcarrier by the same angle against the last. */
const TURNED_CORRELATION = 0.9;
/** 20 dB */
const NULL_RATIO = 100;
const FADING_RATIO = 3;

/** The multiples of square roots of different primes fill a box evenly. */
const STEPS = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29].map(Math.sqrt);

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function lineThrough(part: Part | undefined, point: readonly number[], axis: number): (index: number) => number {
  if (!part) return () => 0;
  const start = offsetOf(part, point.with(axis, 0));
  return (index) => part.values[start + index * part.strides[axis]] || 0;
}

function evidenceOn(axis: number, { shape, real, imaginary }: StoredArray, points: readonly number[][]): AxisEvidence {
  const size = shape[axis];
  if (size < 2) return NO_EVIDENCE;
  const profile = new Array<number>(size <= MAX_PROFILED ? size : 0).fill(0);
  let [inPhase, quadrature, energy] = [0, 0, 0];
  for (const point of points) {
    const [re, im] = [real, imaginary].map((part) => lineThrough(part, point, axis));
    for (let index = 0; index < profile.length; index++) profile[index] += re(index) ** 2 + im(index) ** 2;
    const first = Math.min(point[axis], size - 2);
    const [a, b, c, d] = [re(first), im(first), re(first + 1), im(first + 1)];
    inPhase += a * c + b * d;
    quadrature += a * d - b * c;
    energy += (a * a + b * b + c * c + d * d) / 2;
  }
  const alike = inPhase > SMOOTH_CORRELATION * energy || Math.hypot(inPhase, quadrature) > TURNED_CORRELATION * energy;
  const pairs = shape.reduce((count, length, other) => count * (other === axis ? length - 1 : length), 1);
  const third = Math.ceil(size / 3);
  const usual = median(profile);
  return {
    smooth: pairs >= MIN_PAIRS && alike,
    nulls: [...profile.keys()].filter((index) => profile[index] * NULL_RATIO < usual),
    fading: size > 3 && sum(profile.slice(0, third)) > FADING_RATIO * sum(profile.slice(-third)),
  };
}

export function gatherEvidence(array: StoredArray): AxisEvidence[] {
  const points = Array.from({ length: SAMPLES }, (_, count) =>
    array.shape.map((size, axis) => Math.floor((((count + 1) * STEPS[axis % STEPS.length]) % 1) * size)),
  );
  return array.shape.map((_, axis) => evidenceOn(axis, array, points));
}
