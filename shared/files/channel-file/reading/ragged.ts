// Cells or numbered variables of different sizes. Only those that a scenario takes must agree.
import { enclosingShape, indexAt } from '../formats/gather.js';
import { settingError } from '../formats/open.js';
import { describeRaggedness, formatMember, formatShape, printable } from '../listing.js';
import type { Axis, Member, Variable } from '../types.js';

interface Selected {
  name: string;
  member: Member;
}

export function selectedMembers(variable: Variable, axes: readonly Axis[], ues?: readonly number[]): Selected[] {
  const outer = variable.shape.slice(0, variable.outerAxes);
  return (variable.members ?? []).flatMap((member, position) => {
    const index = indexAt(position, outer);
    const taken = index.every((at, axis) => {
      const entry = axes[axis];
      return typeof entry === 'number' ? at === entry : entry !== 'ue' || (ues?.includes(at) ?? true);
    });
    return taken ? [{ name: formatMember(variable, index), member }] : [];
  });
}

/** The shape of what `axes` and `ues` take. Along the path axis, shorter links stay padded with zeros. */
export function selectedShape(variable: Variable, axes: readonly Axis[], ues?: readonly number[]): number[] {
  const { name, shape, outerAxes = 0 } = variable;
  const selected = selectedMembers(variable, axes, ues);
  if (selected.length === 0) return shape;
  const inner = shape.slice(outerAxes).map((_, axis) => axes[outerAxes + axis] ?? 0);
  const kindOf = (member: Member): string => {
    if (typeof member === 'string') return member;
    const sizes = inner.map((entry, axis) => {
      const size = member[axis] ?? 1;
      if (typeof entry === 'number') return entry < size;
      return entry === 'path' || size;
    });
    return `${sizes}`;
  };
  const summaries = selected.map(({ member }) => (typeof member === 'string' ? member : formatShape(member)));
  const kinds = selected.map(({ member }) => kindOf(member));
  const ragged = describeRaggedness(kinds, (at) => selected[at].name, summaries);
  if (ragged) throw settingError('variable', `${printable(name)} ${ragged}`);
  const sizes = enclosingShape(selected.map(({ member }) => member));
  if (sizes.length === 0)
    throw settingError('axes', `channel.axes picks ${selected[0].name}, which is ${summaries[0]}.`);
  return shape.map((size, axis) => (axis < outerAxes ? size : (sizes[axis - outerAxes] ?? 1)));
}
