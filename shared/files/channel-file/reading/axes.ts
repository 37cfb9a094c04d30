// What each axis of a stored array means.
import { AXIS_NAMES } from '../../scenario/schema/keys.js';
import { listed } from '../../scenario/schema/wording.js';
import { DEFAULT_AXES, exactAxis, labelledAxes, namesIn } from '../axis-names.js';
import { entryCount } from '../formats/numbers.js';
import { settingError } from '../formats/open.js';
import { formatShape, printable } from '../listing.js';
import type { Axis, AxisName, ChannelFileSettings, Container, Variable } from '../types.js';

/** A named axis within a stored one. Its index i is at i·`step` there. */
export interface Factor {
  name: AxisName;
  axis: number;
  size: number;
  step: number;
}

export interface Arrangement {
  /** One entry for each stored axis. For MATLAB there may be more or fewer, where the sizes are 1. */
  axes: readonly Axis[];
  factors: readonly Factor[];
}

const SIZE_KEYS: Partial<Record<AxisName, string>> = {
  bs: 'bs.count',
  ue: 'ue.count',
  bsAntenna: 'bs.antennas',
  ueAntenna: 'ue.antennas',
};

function axesError({ name, shape, type }: Variable, cause: string): Error {
  return settingError('axes', `${printable(name)} is ${formatShape(shape)} (${type}), ${cause}`);
}

function lengthFits({ shape }: Variable, length: number, matlab: boolean): boolean {
  return length === shape.length || (matlab && shape.slice(length).every((size) => size === 1));
}

/** The axes that the placeholders of a pattern name, up to the first that names none. */
function patternAxes({ memberNames, labels = [] }: Variable): AxisName[] {
  const names = memberNames ? labels.map(exactAxis) : [];
  return names.slice(0, [...names, undefined].indexOf(undefined)) as AxisName[];
}

/** Those that the file's own labels give, or else the four of a channel. */
function defaultAxes(variable: Variable, { matlab, format }: Container): readonly Axis[] {
  const { shape, labels = [], outerAxes = 0 } = variable;
  // The order of a table's columns says nothing.
  const four =
    shape.length >= DEFAULT_AXES.length && lengthFits(variable, DEFAULT_AXES.length, matlab) && format !== 'CSV';
  const numbered = patternAxes(variable);
  if (numbered.length === outerAxes && outerAxes > 0 && shape.length === outerAxes + 2 && !labels[outerAxes]) {
    return [...numbered, 'ueAntenna', 'bsAntenna'];
  }
  const labelled = labels.length === shape.length ? labelledAxes(labels) : [];
  if (labelled.length === 1 && (!four || labels.every(exactAxis))) return labelled[0];
  if (four && numbered.length === 0) return DEFAULT_AXES;
  throw axesError(variable, 'and channel.axes has a default only for four axes, or where the file names them all.');
}

function faultOf(axis: Axis, size: number, variable: Variable): string | undefined {
  if (typeof axis === 'number') {
    if (Number.isInteger(axis) && axis >= 0 && axis < size) return undefined;
    return `picks index ${axis} of an axis whose indices are 0 to ${size - 1}`;
  }
  const unknown = namesIn(axis).find((name) => !AXIS_NAMES.includes(name));
  if (unknown !== undefined) return `has the unknown name ${unknown}`;
  if (!namesIn(axis).includes('complex')) return undefined;
  if (variable.complex) return 'names a complex axis, though the entries are complex already';
  return size === 2 || axis !== 'complex' ? undefined : `names an axis of size ${size} complex, which needs size 2`;
}

/** Checks `given` against the variable, or finds its default. */
export function resolveAxes(
  variable: Variable,
  given: readonly Axis[] | undefined,
  container: Container,
): readonly Axis[] {
  if (!given) return defaultAxes(variable, container);
  const { shape } = variable;
  const numbered = patternAxes(variable);
  const onlyInner = numbered.length + given.length === shape.length && !numbered.some((name) => given.includes(name));
  const axes = onlyInner ? [...numbered, ...given] : given;
  const setting = `channel.axes [${given.join(', ')}]`;
  if (!lengthFits(variable, axes.length, container.matlab)) {
    throw axesError(variable, `which is ${shape.length} axes, but ${setting} has ${given.length}.`);
  }
  const twice = axes.flatMap(namesIn).find((name, at, names) => names.indexOf(name) < at);
  if (twice) throw axesError(variable, `but ${setting} names ${twice} twice.`);
  for (const [at, axis] of axes.entries()) {
    const fault = faultOf(axis, shape[at] ?? 1, variable);
    if (fault) throw axesError(variable, `but ${setting} ${fault}.`);
    if (numbered[at] && typeof axis !== 'number' && !namesIn(axis).includes(numbered[at])) {
      throw axesError(
        variable,
        `but ${setting} has ${axis} where the pattern in channel.variable has ${numbered[at]}.`,
      );
    }
  }
  return axes;
}

function stackSizes(
  names: AxisName[],
  total: number,
  { sizes, ues }: Pick<ChannelFileSettings, 'sizes' | 'ues'>,
): number[] {
  const known = names.map((name) => (name === 'complex' ? 2 : sizes?.[name]));
  const unknown = names.filter((_, at) => known[at] === undefined);
  const product = entryCount(known.map((size) => size ?? 1));
  const start = `channel.axes stacks ${names.join('*')} in an axis of size ${total}`;
  if (unknown.length > 1) {
    const keys = unknown.flatMap((name) => (name === 'ue' && ues ? [] : (SIZE_KEYS[name] ?? [])));
    const advice =
      keys.length >= unknown.length - 1
        ? `Set ${listed(keys, unknown.length > 2 ? 'and' : 'or')}.`
        : 'Reshape the array.';
    throw settingError('axes', `${start}, and only one of the sizes can be inferred. ${advice}`);
  }
  if (unknown.length === 1 ? total % product !== 0 : total !== product) {
    const facts = names.flatMap((name, at) => (known[at] ? `${SIZE_KEYS[name] ?? name} is ${known[at]}` : []));
    throw settingError('axes', `${start}, but ${listed(facts, 'and')}.`);
  }
  return known.map((size) => size ?? total / product);
}

/** Takes stacked axes apart. */
export function arrangementOf(
  shape: readonly number[],
  axes: readonly Axis[],
  settings: Pick<ChannelFileSettings, 'sizes' | 'ues'> = {},
): Arrangement {
  const factors = axes.flatMap((entry, axis) => {
    const [names, total] = [namesIn(entry), shape[axis] ?? 1];
    const sizes = names.length > 1 ? stackSizes(names, total, settings) : [total];
    return names.map((name, at) => ({ name, axis, size: sizes[at], step: entryCount(sizes.slice(at + 1)) }));
  });
  return { axes, factors };
}

export function factorOf({ factors }: Arrangement, name: AxisName): Factor | undefined {
  return factors.find((factor) => factor.name === name);
}
