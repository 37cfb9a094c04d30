// Makes one array of many: of the matrices in cells, or of variables whose names are numbered.
import { checkUnpackedSize } from '../limits.js';
import type { Member, Part, StoredArray, Variable } from '../types.js';
import { entryCount, stridesOf } from './numbers.js';

/** The indices of the `position`th entry in row-major order. */
export function indexAt(position: number, shape: readonly number[]): number[] {
  return stridesOf(shape, 'row-major').map((stride, axis) => Math.floor(position / stride) % shape[axis]);
}

/** The smallest shape that holds each of `members`. Missing axes have size 1. */
export function enclosingShape(members: readonly Member[]): number[] {
  const shape: number[] = [];
  for (const member of members) {
    if (typeof member !== 'string')
      for (const [axis, size] of member.entries()) shape[axis] = Math.max(size, shape[axis] ?? 1);
  }
  return shape;
}

/** What a variable says of itself when it consists of `members`, which fill the axes `outer` in row-major order. */
export function gatheredShape(
  outer: readonly number[],
  members: Member[],
): Pick<Variable, 'shape' | 'outerAxes' | 'members'> {
  const ragged = members.some((member) => `${member}` !== `${members[0]}`);
  return {
    shape: [...outer, ...enclosingShape(members)],
    outerAxes: outer.length,
    members: ragged ? members : undefined,
  };
}

function copy(from: Part, shape: readonly number[], to: Part, start: number, strides: readonly number[]): void {
  const along = (axis: number, source: number, target: number): void => {
    const [size = 1, sourceStride = 0, targetStride = 0] = [shape[axis], from.strides[axis], strides[axis]];
    for (let index = 0; index < size; index++, source += sourceStride, target += targetStride) {
      if (axis > 0) along(axis - 1, source, target);
      else to.values[target] = from.values[source];
    }
  };
  along(shape.length - 1, from.offset, start);
}

export interface Gathering {
  array: StoredArray;
  put(position: number, member: StoredArray): void;
}

/** Room for a gathered variable. What its smaller members leave free stays zero. */
export function startGathering({ shape, outerAxes = 0, complex }: Variable, singlePrecision: boolean): Gathering {
  const Numbers = singlePrecision ? Float32Array : Float64Array;
  checkUnpackedSize(entryCount(shape) * Numbers.BYTES_PER_ELEMENT * (complex ? 2 : 1));
  const block = entryCount(shape.slice(outerAxes));
  const inner = stridesOf(shape.slice(outerAxes), 'column-major');
  const strides = [...stridesOf(shape.slice(0, outerAxes), 'row-major', block), ...inner];
  const newPart = (): Part => ({ values: new Numbers(entryCount(shape)), offset: 0, strides });
  const array: StoredArray = { shape, real: newPart(), imaginary: complex ? newPart() : undefined };
  return {
    array,
    put(position, member) {
      for (const name of ['real', 'imaginary'] as const) {
        const [from, to] = [member[name], array[name]];
        if (from && to) copy(from, member.shape, to, position * block, inner);
      }
    },
  };
}
