// Ranks the ways to read an array's axes. They are for the user to check, and are never applied unasked.
import { exactAxis, labelledAxes, likelyAxes, namesIn } from '../axis-names.js';
import { matchDelayAxes } from '../reading/delays.js';
import type { Axis, AxisName, Variable } from '../types.js';
import { type AxisEvidence, NO_EVIDENCE } from './evidence.js';
import { type Layout, layoutsOf } from './layouts.js';

/** All that a file says about one array. */
export interface Clues {
  variable: Variable;
  matlab: boolean;
  evidence?: readonly AxisEvidence[];
  /** The sizes that other variables name, as `Nt = 12` does. */
  namedSizes?: readonly { axes: readonly AxisName[]; size: number }[];
  /** The arrays that could hold delays. */
  delays?: readonly Variable[];
}

export interface Reading extends Layout {
  delays?: string;
}

/** Readings that cost less than this more than the best are worth a look. */
export const CLOSE_COST = 1.5;

export const SYMBOLS_IN_SLOT = 14;
const SUBCARRIERS_IN_BLOCK = 12;
const HEXAGONAL_COUNTS = [7, 19, 21, 57];

function total(...terms: [condition: boolean, cost: number][]): number {
  return terms.reduce((sum, [condition, cost]) => (condition ? sum + cost : sum), 0);
}

/** How badly a size and its values suit each meaning. */
const MISFIT: Record<AxisName, (size: number, evidence: AxisEvidence) => number> = {
  bs: (size, { smooth }) => total([size > 4, 0.5], [size > 7, 1], [size > 21, 1.5], [size > 64, 4], [smooth, 2]),
  ue: (size, { smooth }) => total([size > 32, 0.7], [size > 64, 1], [size > 256, 1.5], [smooth, 2]),
  ueAntenna: (size) => total([size > 1 && size % 2 === 1, 0.5], [size > 4, 0.7], [size > 8, 1.5], [size > 16, 3]),
  bsAntenna: (size, { smooth }) =>
    total([size === 1, 2], [size === 2, 1], [size % 2 === 1, 0.5], [size > 256, 2], [size > 1024, 6], [smooth, 1]),
  drop: (size, { smooth }) => total([size < 50, 1], [size < 10, 1], [smooth, 2]),
  time: (size, { smooth }) => total([true, 1], [!smooth, 3], [size === SYMBOLS_IN_SLOT, -1.5]),
  frequency: (size, { smooth, nulls }) =>
    total(
      [!smooth, 3],
      [size < SUBCARRIERS_IN_BLOCK, 1],
      [size === SYMBOLS_IN_SLOT, 1],
      [size % SUBCARRIERS_IN_BLOCK === 0, -0.5],
      [smooth && nulls.length > 1, -3],
    ),
  path: (size, { smooth, fading }) => total([true, 2], [fading, -2.5], [smooth, 2], [size > 128, 1]),
  complex: () => 0,
};

const OPTIONAL: readonly Axis[] = ['drop', 'time', 'frequency', 'path'];

function axisCost({ variable, evidence, namedSizes = [] }: Clues, name: AxisName, axis: number, size: number): number {
  const { labels, outerAxes = 0, members } = variable;
  const label = labels?.[axis] ?? '';
  const exact = exactAxis(label);
  const meanings = exact ? [exact] : likelyAxes(label);
  if (size === 1 && OPTIONAL.includes(name)) return 0.4;
  const sizes = members?.flatMap((member) => (typeof member === 'string' ? [] : [member[axis - outerAxes] ?? 1]));
  return (
    MISFIT[name](size, evidence?.[axis] ?? NO_EVIDENCE) +
    total(
      [meanings.length > 0, meanings.includes(name) ? -4 : 6],
      [size > 1 && namedSizes.some((named) => named.size === size && named.axes.includes(name)), -2],
      [axis < outerAxes && name.endsWith('Antenna'), 3],
      [axis >= outerAxes && new Set(sizes).size > 1, name === 'path' ? -3 : Infinity],
    )
  );
}

/** Whether the variable is called what the layout's program calls it. */
export function hasItsName({ name }: Variable, layout: Layout): boolean {
  return layout.name?.test(name.split(/[./]/).at(-1) ?? '') === true;
}

export function priced(clues: Clues, layout: Layout): Reading {
  const { shape } = clues.variable;
  const sizeAt = (axis: number): number => (shape[axis] ?? 1) / (`${layout.axes[axis]}`.includes('*') ? 2 : 1);
  const meanings = layout.axes.map((entry) => namesIn(entry).find((part) => part !== 'complex'));
  const [B, K, N, M] = (['bs', 'ue', 'ueAntenna', 'bsAntenna'] as const).map((part) =>
    meanings.includes(part) ? sizeAt(meanings.indexOf(part)) : 1,
  );
  const axes = layout.axes.map((entry, axis) => (OPTIONAL.includes(entry) && sizeAt(axis) === 1 ? 0 : entry));
  const delays = axes.includes('path')
    ? clues.delays?.find((other) => matchDelayAxes(shape, axes, other.shape))?.name
    : undefined;
  const own = hasItsName(clues.variable, layout);
  const costs = meanings.map((meaning, axis) => (meaning ? axisCost(clues, meaning, axis, sizeAt(axis)) : 0));
  // Many BSs and UEs are usual where each sector of a hexagonal layout has the same few UEs.
  const hexagonal = HEXAGONAL_COUNTS.includes(B) && K % B === 0;
  const sizeCost = (bs: number, ue: number): number => MISFIT.bs(bs, NO_EVIDENCE) + MISFIT.ue(ue, NO_EVIDENCE);
  const relief = hexagonal ? sizeCost(B, K) - sizeCost(1, K / B) : 0;
  const cost = costs.reduce((sum, each) => sum + each, layout.cost - relief);
  return { ...layout, axes, delays, cost: cost + total([N > M, 2], [B > K, 2], [own, -5], [delays !== undefined, -6]) };
}

/** The layouts of the axes in `kept`. The others get `rest`, or else index 0. */
function spread(clues: Clues, kept: readonly number[], cost: number, rest: (axis: number) => Axis = () => 0): Layout[] {
  const { shape, outerAxes } = clues.variable;
  const columnMajor = clues.matlab && !kept.some((axis) => axis < (outerAxes ?? 0));
  const sizes = kept.map((axis) => shape[axis]);
  const layouts = layoutsOf(sizes, columnMajor);
  // MATLAB drops a last axis of size 1, such as that of a single snapshot.
  if (clues.matlab) {
    const longer = layoutsOf([...sizes, 1], columnMajor).filter(({ name }) => name?.test(clues.variable.name));
    layouts.push(...longer.map((layout) => ({ ...layout, cost: layout.cost + 0.4 })));
  }
  return layouts.map((layout) => ({
    ...layout,
    axes: shape.map((_, axis) => layout.axes[kept.indexOf(axis)] ?? rest(axis)),
    cost: layout.cost + cost,
  }));
}

/** Axes of size 1 may mean something, or only be there. */
function withAndWithoutSingles(
  clues: Clues,
  axes: readonly number[],
  cost: number,
  rest?: (axis: number) => Axis,
): Layout[] {
  const { shape, outerAxes = 0 } = clues.variable;
  const sized = axes.filter((axis) => shape[axis] > 1);
  const inner = axes.filter((axis) => shape[axis] > 1 || axis >= outerAxes);
  return [
    ...spread(clues, axes, cost, rest),
    ...(inner.length < axes.length ? spread(clues, inner, cost, rest) : []),
    ...(sized.length < inner.length ? spread(clues, sized, cost + 0.6 * (inner.length - sized.length), rest) : []),
  ];
}

/** A real array may hold both parts: on an axis of size 2, or within the rows of a matrix. */
function realLayouts(clues: Clues, plain: readonly Layout[]): Layout[] {
  const { shape, labels, outerAxes = 0 } = clues.variable;
  const last = shape.length - 1;
  const onAxis = [...shape.keys()]
    .filter((axis) => shape[axis] === 2 && axis >= outerAxes && shape.length > 1)
    .flatMap((axis) => {
      const others = [...shape.keys()].filter((other) => other !== axis);
      const cost = axis === last ? 0 : axis === outerAxes ? 0.7 : 1.2;
      return withAndWithoutSingles(clues, others, cost, (other) => (other === axis ? 'complex' : 0));
    });
  const inRows = shape.length === 2 && shape[last] % 2 === 0 && shape[last] > 2 ? ['complex*', '*complex'] : [];
  const stacked = inRows.flatMap((form, at) =>
    plain.flatMap(({ axes, cost }) => {
      const name = axes[last];
      if (typeof name === 'number') return [];
      const entry = (at === 0 ? form + name : name + form) as Axis;
      return [{ axes: axes.with(last, entry), cost: cost + (labels?.[last] === form ? -3 : 0.1 * at) }];
    }),
  );
  return [...onAxis, ...stacked, ...plain.map((layout) => ({ ...layout, cost: layout.cost + 1 }))];
}

/** Two readings are the same if they differ only on axes of size 1. */
export function sameReading(shape: readonly number[], a: readonly Axis[], b: readonly Axis[]): boolean {
  return shape.every((size, axis) => size === 1 || a[axis] === b[axis]);
}

/** The likeliest first. */
export function rankReadings(clues: Clues): Reading[] {
  const { shape, complex, labels = [] } = clues.variable;
  const labelled = labels.length === shape.length ? labelledAxes(labels).map((axes) => ({ axes, cost: 0 })) : [];
  const plain = [...labelled, ...withAndWithoutSingles(clues, [...shape.keys()], 0)];
  return (complex ? plain : realLayouts(clues, plain))
    .map((layout) => priced(clues, layout))
    .filter(({ cost }) => Number.isFinite(cost))
    .sort((a, b) => a.cost - b.cost);
}

/** The best reading and its rivals. */
export function closeReadings(shape: readonly number[], ranked: readonly Reading[]): Reading[] {
  const close = ranked.filter(({ cost }) => cost < ranked[0].cost + CLOSE_COST);
  return close.filter(({ axes }, at) => close.findIndex((other) => sameReading(shape, axes, other.axes)) === at);
}
