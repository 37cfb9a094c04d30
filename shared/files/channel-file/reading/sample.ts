import { zeros } from '../../../numeric/linalg/matrix.js';
import type { ChannelSample } from '../../../radio/channel/types.js';
import type { Part } from '../types.js';
import { offsetOf, type View } from './view.js';

/** The delays of a view's paths in seconds, with the same axes, and each subband's distance from the carrier. */
export interface Dispersion {
  delays: Part;
  offsetsHz: readonly number[];
}

/** Writes the N × M entries at `index`, each Σ a·exp(−2πj·f·τ) over the paths. Without delays, that is Σ a. */
function fillLink(target: Float64Array, view: View, index: readonly number[], delays?: Part, offsetHz = 0): void {
  const { real, imaginary } = view;
  const [N, M, P] = view.shape.slice(-3);
  const walk = (part: Part | undefined): ((n: number, m: number) => number) => {
    const [start, [row, column]] = part ? [offsetOf(part, index), part.strides.slice(-3)] : [0, [0, 0]];
    return (n, m) => start + n * row + m * column;
  };
  const [realAt, imaginaryAt, delayAt] = [real, imaginary, delays].map(walk);
  const [realStep, imaginaryStep, delayStep] = [real, imaginary, delays].map((part) => part?.strides.at(-1) ?? 0);
  const [cos, sin] = [new Float64Array(P), new Float64Array(P)];
  let turnedAt = -1;
  for (let n = 0, to = 0; n < N; n++) {
    for (let m = 0; m < M; m++, to += 2) {
      if (delays && delayAt(n, m) !== turnedAt) {
        turnedAt = delayAt(n, m);
        for (let p = 0; p < P; p++) {
          const delay = delays.values[turnedAt + p * delayStep];
          // Padding may have any delay, and has no gain.
          const angle = Number.isFinite(delay) ? -2 * Math.PI * offsetHz * delay : 0;
          cos[p] = Math.cos(angle);
          sin[p] = Math.sin(angle);
        }
      }
      // Only −0 leaves every number as it is when added to it.
      let re = -0;
      let im = -0;
      for (let p = 0; p < P; p++) {
        const x = real.values[realAt(n, m) + p * realStep];
        const y = imaginary ? imaginary.values[imaginaryAt(n, m) + p * imaginaryStep] : 0;
        re += delays ? x * cos[p] - y * sin[p] : x;
        im += delays ? x * sin[p] + y * cos[p] : y;
      }
      target[to] = re;
      target[to + 1] = im;
    }
  }
}

/** One instant of a view, in double precision and times `scale`. */
export function sampleOf(
  view: View,
  drop: number,
  time: number,
  scale: number,
  dispersion?: Dispersion,
): ChannelSample {
  const [drops, times, B, stored, , N, M] = view.shape;
  if (!(drop >= 0 && drop < drops && time >= 0 && time < times)) {
    throw new RangeError(`Drop ${drop} at time ${time} is outside a channel of ${drops} drops and ${times} times`);
  }
  const { ue: ues, frequency: entries } = view.picks;
  const K = ues?.length ?? stored;
  const F = (dispersion?.offsetsHz ?? entries)?.length ?? 1;
  return Array.from({ length: B }, (_, bs) => {
    const matrix = zeros(K * F * N, M);
    const { data } = matrix;
    for (let k = 0; k < K; k++) {
      for (let f = 0; f < F; f++) {
        const index = [drop, time, bs, ues?.[k] ?? k, entries?.[f] ?? 0];
        fillLink(data.subarray(2 * (k * F + f) * N * M), view, index, dispersion?.delays, dispersion?.offsetsHz[f]);
      }
    }
    for (let at = 0; at < data.length; at++) data[at] *= scale;
    return matrix;
  });
}
