import { type Matrix, zeros } from '../../../numeric/linalg/matrix.js';
import type { ChannelSample } from '../../../radio/channel/types.js';
import type { Axis, Part, StoredArray } from '../types.js';

const VIEW_AXES = ['drop', 'time', 'bs', 'ue', 'ueAntenna', 'bsAntenna', 'path'] as const;

/** The entries that `axes` selects, in the order of `VIEW_AXES`. Nothing is copied. */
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

/** Writes one link's N × M values, summed over the paths and times `scale`, to every second place from `first` on. */
function fill(target: Float64Array, first: number, part: Part, shape: number[], link: number[], scale: number): void {
  const { values, offset, strides } = part;
  const [, , , , N, M, P] = shape;
  const [, , , , rowStride, columnStride, pathStride] = strides;
  const start = link.reduce((sum, index, axis) => sum + index * strides[axis], offset);
  let to = first;
  for (let n = 0; n < N; n++) {
    for (let m = 0; m < M; m++, to += 2) {
      const at = start + n * rowStride + m * columnStride;
      let sum = values[at];
      for (let p = 1; p < P; p++) sum += values[at + p * pathStride];
      target[to] = scale * sum;
    }
  }
}

/** One instant of an arranged array, in double precision, for all UEs or for `ues`. */
export function sampleOf(
  view: StoredArray,
  drop: number,
  time: number,
  scale: number,
  ues?: readonly number[],
): ChannelSample {
  const [drops, times, B, stored, N, M] = view.shape;
  if (!(drop >= 0 && drop < drops && time >= 0 && time < times)) {
    throw new RangeError(`Drop ${drop} at time ${time} is outside a channel of ${drops} drops and ${times} times`);
  }
  const K = ues?.length ?? stored;
  return Array.from({ length: B }, (_, bs): Matrix => {
    const matrix = zeros(K * N, M);
    for (let k = 0; k < K; k++) {
      const link = [drop, time, bs, ues?.[k] ?? k];
      fill(matrix.data, 2 * k * N * M, view.real, view.shape, link, scale);
      if (view.imaginary) fill(matrix.data, 2 * k * N * M + 1, view.imaginary, view.shape, link, scale);
    }
    return matrix;
  });
}
