import type { InputError } from '../errors.js';
import type { AxisName } from '../scenario/types.js';
import { formatSettings, formatShape, printable } from './listing.js';
import { settingError } from './open.js';
import type { Variable } from './types.js';

/** What an axis of a stored array means, or the one index to take from it. */
export type Axis = AxisName | number;

const DEFAULT_AXES: readonly AxisName[] = ['bs', 'ue', 'ueAntenna', 'bsAntenna'];
const AXIS_NAMES: readonly AxisName[] = [...DEFAULT_AXES, 'drop', 'time', 'complex'];

/** Sionna's frequency responses: batch, receiver, its antennas, transmitter, its antennas, symbol, subcarrier. */
const SIONNA_DOWNLINK: readonly Axis[] = ['drop', 'ue', 'ueAntenna', 'bs', 'bsAntenna', 0, 0];
const SIONNA_UPLINK: readonly Axis[] = ['drop', 'bs', 'bsAntenna', 'ue', 'ueAntenna', 0, 0];

/** Axes that fit the shape, for the user to correct. They are never applied unasked. */
export function guessAxes({ shape, complex, notation }: Pick<Variable, 'shape' | 'complex' | 'notation'>): Axis[] {
  if (!complex && shape.length > 2 && shape.length !== 4 && shape.at(-1) === 2) {
    return [...guessAxes({ shape: shape.slice(0, -1), complex: true, notation }), 'complex'];
  }
  if (shape.length === 1) return ['bsAntenna'];
  if (shape.length === 2) return ['ue', 'bsAntenna'];
  if (shape.length === 3) return [shape[0] > 256 ? 'drop' : 'ue', shape[0] > 256 ? 'ue' : 'ueAntenna', 'bsAntenna'];
  if (!notation && (shape.length === 6 || shape.length === 7)) {
    return (shape.at(-5) ?? 0) > (shape.at(-3) ?? 0)
      ? SIONNA_UPLINK.slice(-shape.length)
      : SIONNA_DOWNLINK.slice(-shape.length);
  }
  const leading: readonly Axis[] = shape.length === 5 && !notation ? ['drop', ...DEFAULT_AXES] : DEFAULT_AXES;
  return shape.map((_, axis) => leading[axis] ?? 0);
}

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
  if (!AXIS_NAMES.includes(axis)) return `has the unknown name ${axis}`;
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
