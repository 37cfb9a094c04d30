// The delays that go with the gains of paths.
import { namesIn } from '../axis-names.js';
import { indexAt } from '../formats/gather.js';
import { entryCount } from '../formats/numbers.js';
import { settingError } from '../formats/open.js';
import { formatMember, formatPosition, formatShape, printable } from '../listing.js';
import type { Axis, AxisName, Part, StoredArray, Variable } from '../types.js';
import { arrange, entryAt, findEntry, storedIndex, type View } from './view.js';

/** 3,000 km. Delays in microseconds, nanoseconds or samples are beyond it. */
export const MAX_DELAY_S = 0.01;

/** The sets of axes that delays may lack. They lack a later one only if no choice of the earlier ones fits. */
function optionalAxes(axes: readonly Axis[], sized: readonly number[]): number[][] {
  const only = (...names: AxisName[]): number[] =>
    sized.filter((at) => typeof axes[at] !== 'number' && namesIn(axes[at]).every((name) => names.includes(name)));
  const picked = sized.filter((at) => typeof axes[at] === 'number').map((at) => [at]);
  const links = only('bs', 'ue', 'ueAntenna', 'bsAntenna');
  return [only('time'), ...picked.slice(-4).reverse(), only('ueAntenna', 'bsAntenna'), only('drop'), links];
}

/** For each axis of the gains, the axis of the delays that goes with it, or −1. Axes of size 1 do not count. */
export function matchDelayAxes(
  gains: readonly number[],
  axes: readonly Axis[],
  delays: readonly number[],
): number[] | undefined {
  const sizedIn = (shape: readonly number[]): number[] => [...shape.keys()].filter((axis) => shape[axis] > 1);
  const [sized, own] = [sizedIn(gains).filter((axis) => axes[axis] !== 'complex'), sizedIn(delays)];
  const optional = optionalAxes(axes, sized);
  for (let choice = 0; choice < 2 ** optional.length; choice++) {
    const lacking = optional.filter((_, bit) => choice & (1 << bit)).flat();
    const kept = sized.filter((axis) => !lacking.includes(axis));
    if (`${kept.map((axis) => gains[axis])}` !== `${own.map((axis) => delays[axis])}`) continue;
    return axes.map((_, axis) => own[kept.indexOf(axis)] ?? -1);
  }
  return undefined;
}

/** Padding would hide a link that has fewer delays than paths. */
function checkPathCounts(gains: Variable, gainAxis: number, delays: Variable, delayAxis: number): void {
  const { outerAxes = 0 } = gains;
  if (!(gains.members ?? delays.members) || delays.outerAxes !== outerAxes || delayAxis < outerAxes) return;
  const outer = gains.shape.slice(0, outerAxes);
  for (let position = 0; position < entryCount(outer); position++) {
    const countIn = ({ members, shape }: Variable, axis: number): number => {
      const member = members?.[position] ?? shape.slice(outerAxes);
      return typeof member === 'string' ? 0 : (member[axis - outerAxes] ?? 1);
    };
    const [paths, found] = [countIn(gains, gainAxis), countIn(delays, delayAxis)];
    if (found >= paths) continue;
    const [first, second] = [gains, delays].map((variable) => formatMember(variable, indexAt(position, outer)));
    throw settingError('delays', `${first} has ${paths} paths, but ${second} has delays for ${found}.`);
  }
}

/** The delays with the axes of `view`, which shows `gains`. */
export function arrangeDelays(
  view: View,
  gains: Variable,
  delays: Variable,
  array: StoredArray,
  matlab: boolean,
): Part {
  const { axes, factors } = view.arrangement;
  const name = printable(delays.name);
  if (delays.complex) throw settingError('delays', `channel.delays names ${name}, which is complex.`);
  const match = matchDelayAxes(gains.shape, axes, delays.shape);
  if (!match) {
    throw settingError(
      'delays',
      `channel.delays names ${name}, which is ${formatShape(delays.shape)}, but the gains are ` +
        `${formatShape(gains.shape)} with channel.axes [${axes.join(', ')}]. The delays need those axes in that ` +
        'order, and may lack time, both antenna axes, drop, or all but path.',
    );
  }
  const pathAxis = factors.find((factor) => factor.name === 'path')?.axis ?? 0;
  checkPathCounts(gains, pathAxis, delays, match[pathAxis]);
  const strides = match.map((axis) => array.real.strides[axis] ?? 0);
  const part = arrange({ shape: gains.shape, real: { ...array.real, strides } }, view.arrangement).real;

  const hasGain = (index: readonly number[]): boolean =>
    [view.real, view.imaginary].some((gain) => gain && entryAt(gain, index) !== 0);
  const plausible = (delay: number): boolean => Math.abs(delay) <= MAX_DELAY_S;
  const stray = findEntry(view, part, (delay, index) => !plausible(delay) && hasGain(index));
  if (!stray) return part;
  const stored = storedIndex(view, stray, 0, axes.length);
  const index = delays.shape.map((_, axis) => stored[match.indexOf(axis)] ?? 0);
  throw settingError(
    'delays',
    `${formatPosition(delays, index, matlab)} holds ${entryAt(part, stray)} for a path with a gain. ` +
      `channel.delays must be in seconds, and at most ${MAX_DELAY_S}.`,
  );
}
