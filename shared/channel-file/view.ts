import type { ChannelSample } from '../channel/types.js';
import { type Matrix, zeros } from '../linalg/matrix.js';
import type { Axis } from './axes.js';
import type { Part, StoredArray } from './types.js';

const VIEW_AXES = ['drop', 'time', 'bs', 'ue', 'ueAntenna', 'bsAntenna'] as const;

/** The entries that `axes` selects, as drop × time × bs × ue × ueAntenna × bsAntenna. Nothing is copied. */
export function arrange(array: StoredArray, axes: readonly Axis[]): StoredArray {
  const arrangePart = ({ values, offset, strides }: Part, complexIndex: number): Part => {
    const picks = axes.map((axis) => (axis === 'complex' ? complexIndex : typeof axis === 'number' ? axis : 0));
    return {
      values,
      offset: picks.reduce((sum, index, axis) => sum + index * (strides[axis] ?? 0), offset),
      strides: VIEW_AXES.map((name) => strides[axes.indexOf(name)] ?? 0),
    };
  };
  const imaginary = axes.includes('complex') ? array.real : array.imaginary;
  return {
    shape: VIEW_AXES.map((name) => array.shape[axes.indexOf(name)] ?? 1),
    real: arrangePart(array.real, 0),
    imaginary: imaginary && arrangePart(imaginary, 1),
  };
}

/** Writes one BS's (K·N) × M values, times `scale`, to every second place of `target` from `first` on. */
function fill(target: Float64Array, first: number, part: Part, shape: number[], link: number[], scale: number): void {
  const { values, offset, strides } = part;
  const [, , , K, N, M] = shape;
  const [, , , ueStride, rowStride, columnStride] = strides;
  const start = link.reduce((sum, index, axis) => sum + index * strides[axis], offset);
  let to = first;
  for (let k = 0; k < K; k++) {
    for (let n = 0; n < N; n++) {
      const row = start + k * ueStride + n * rowStride;
      for (let m = 0; m < M; m++, to += 2) target[to] = scale * values[row + m * columnStride];
    }
  }
}

/** One instant of an arranged array, in double precision. */
export function sampleOf(view: StoredArray, drop: number, time: number, scale: number): ChannelSample {
  const [drops, times, B, K, N, M] = view.shape;
  if (!(drop >= 0 && drop < drops && time >= 0 && time < times)) {
    throw new RangeError(`Drop ${drop} at time ${time} is outside a channel of ${drops} drops and ${times} times`);
  }
  return Array.from({ length: B }, (_, bs): Matrix => {
    const matrix = zeros(K * N, M);
    fill(matrix.data, 0, view.real, view.shape, [drop, time, bs], scale);
    if (view.imaginary) fill(matrix.data, 1, view.imaginary, view.shape, [drop, time, bs], scale);
    return matrix;
  });
}
