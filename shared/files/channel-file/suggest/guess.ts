// Axes that fit a shape, for the user to correct. They are never applied unasked.
import type { AxisName } from '../../scenario/schema/types.js';
import type { Axis, Variable } from '../types.js';

export const DEFAULT_AXES: readonly AxisName[] = ['bs', 'ue', 'ueAntenna', 'bsAntenna'];
const MATRICES_FIRST: readonly Axis[] = ['ueAntenna', 'bsAntenna', 'ue', 'bs'];
const SIONNA_DOWNLINK: readonly Axis[] = ['ue', 'ueAntenna', 'bs', 'bsAntenna', 0, 0];
const SIONNA_UPLINK: readonly Axis[] = ['bs', 'bsAntenna', 'ue', 'ueAntenna', 0, 0];

/** How people lay out an array, the likelier of each length first. */
const ARRAY_LAYOUTS: readonly (readonly Axis[])[] = [
  ['bsAntenna'],
  ['ue', 'bsAntenna'],
  ['bsAntenna', 'ue'],
  ['ue', 'ueAntenna', 'bsAntenna'],
  ['ueAntenna', 'bsAntenna', 'ue'],
  ['drop', 'ue', 'bsAntenna'],
  ['bsAntenna', 'ue', 'drop'],
  DEFAULT_AXES,
  MATRICES_FIRST,
  ['ue', 'ueAntenna', 'bsAntenna', 0],
  ['drop', 'ue', 'ueAntenna', 'bsAntenna'],
  ['ueAntenna', 'bsAntenna', 'ue', 'drop'],
  ['bsAntenna', 'ueAntenna', 'ue', 'bs'],
  ['drop', ...DEFAULT_AXES],
  [...DEFAULT_AXES, 0],
  [...MATRICES_FIRST, 'drop'],
  SIONNA_DOWNLINK,
  SIONNA_UPLINK,
  ['drop', ...SIONNA_DOWNLINK],
  ['drop', ...SIONNA_UPLINK],
];

/** Cells and struct arrays put their own axes first. */
const CELL_LAYOUTS: readonly (readonly Axis[])[] = [
  DEFAULT_AXES,
  ['ue', 'bs', 'ueAntenna', 'bsAntenna'],
  ['bs', 'ue', 'bsAntenna', 'ueAntenna'],
  ['ue', 'bs', 'bsAntenna', 'ueAntenna'],
];

/** What Sionna and QuaDRiGa call the coefficients of an impulse response. */
const IMPULSE_RESPONSE = /(^|[./_])(a|coeff|cir)$/i;

/** How many sizes would be unusual in a cellular network. */
function oddities(axes: readonly Axis[], shape: readonly number[]): number {
  const [B, K, N, M] = DEFAULT_AXES.map((name) => shape[axes.indexOf(name)] ?? 1);
  return [N > M, N > 16, M === 1, M > 1024, B > K, B > 64, K > 256].filter(Boolean).length;
}

function likeliestLayout(shape: readonly number[], inCells: boolean): Axis[] {
  const fitted = (layout: readonly Axis[]): Axis[] => shape.map((_, axis) => layout[axis] ?? 0);
  const layouts = inCells ? CELL_LAYOUTS : ARRAY_LAYOUTS.filter(({ length }) => length === shape.length);
  const [best = fitted(DEFAULT_AXES)] = layouts.map(fitted).sort((a, b) => oddities(a, shape) - oddities(b, shape));
  return best;
}

export function guessAxes(variable: Pick<Variable, 'name' | 'shape' | 'complex' | 'notation'>): Axis[] {
  const { name, shape, complex, notation } = variable;
  if (!complex && shape.length > 2 && shape.length !== DEFAULT_AXES.length) {
    const withShape = (rest: number[]): Axis[] => guessAxes({ ...variable, shape: rest, complex: true });
    if (shape.at(-1) === 2) return [...withShape(shape.slice(0, -1)), 'complex'];
    if (shape[0] === 2 && !notation) return ['complex', ...withShape(shape.slice(1))];
  }
  const axes = likeliestLayout(shape, notation !== undefined);
  return IMPULSE_RESPONSE.test(name) && axes.includes(0) ? axes.with(axes.indexOf(0), 'path') : axes;
}
