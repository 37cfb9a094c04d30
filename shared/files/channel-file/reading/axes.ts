import type { InputError } from '../../../errors.js';
import { AXIS_NAMES } from '../../scenario/schema/keys.js';
import { settingError } from '../formats/open.js';
import { formatSettings, formatShape, printable } from '../listing.js';
import { DEFAULT_AXES, guessAxes } from '../suggest/guess.js';
import type { Axis, Variable } from '../types.js';

function axesError(variable: Variable, cause: string): InputError {
  const axes = guessAxes(variable);
  const sizes = axes.map((axis, at) => `${typeof axis === 'number' ? `index ${axis} of` : axis} ${variable.shape[at]}`);
  return settingError(
    'axes',
    `${printable(variable.name)} is ${formatShape(variable.shape)} (${variable.type}), ${cause}\n` +
      `Give each axis one of ${AXIS_NAMES.join(', ')}, or an index to pick. ` +
      `This guess (${sizes.join(', ')}) fits the shape; check its order:\n${formatSettings({ axes })}`,
  );
}

function faultOf(axis: Axis, size: number, variable: Variable): string | undefined {
  if (typeof axis === 'number') {
    if (Number.isInteger(axis) && axis >= 0 && axis < size) return undefined;
    return `picks index ${axis} of an axis whose indices are 0 to ${size - 1}`;
  }
  if (!AXIS_NAMES.some((name) => name === axis)) return `has the unknown name ${axis}`;
  if (axis !== 'complex') return undefined;
  if (variable.complex) return 'names a complex axis, though the entries are complex already';
  return size === 2 ? undefined : `names an axis of size ${size} complex, which needs size 2`;
}

/** One entry for each axis of `variable`. For MATLAB there may be more or fewer, where the sizes are 1. */
export function resolveAxes(variable: Variable, given: readonly Axis[] | undefined, matlab: boolean): readonly Axis[] {
  const { shape } = variable;
  const lengthFits = (length: number): boolean =>
    length === shape.length || (matlab && shape.slice(length).every((size) => size === 1));
  if (!given) {
    if (shape.length >= DEFAULT_AXES.length && lengthFits(DEFAULT_AXES.length)) return DEFAULT_AXES;
    throw axesError(variable, 'and channel.axes has a default only for four axes.');
  }
  const setting = `channel.axes [${given.join(', ')}]`;
  if (!lengthFits(given.length)) {
    throw axesError(variable, `which is ${shape.length} axes, but ${setting} has ${given.length}.`);
  }
  for (const [at, axis] of given.entries()) {
    const repeated = typeof axis === 'string' && given.indexOf(axis) < at;
    const fault = repeated ? `names ${axis} twice` : faultOf(axis, shape[at] ?? 1, variable);
    if (fault) throw axesError(variable, `but ${setting} ${fault}.`);
  }
  return given;
}
