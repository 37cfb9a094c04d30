import { checkCount } from '../../limits.js';
import { describeRaggedness, fillNotation, formatShape } from '../../listing.js';
import type { Member } from '../../types.js';
import type { Catalogue } from '../catalogue.js';
import { gatheredShape, indexAt, startGathering } from '../gather.js';
import { entryCount, stridesOf } from '../numbers.js';
import { emptyValue, type MatlabArray, type MatlabCell, type MatlabStruct, type MatlabValue } from './matlab-value.js';

/** One step from a variable towards its matrices: into a field, or into every element of a cell or struct array. */
type Step = { field: string } | { brackets: '{}' | '()'; shape: number[] };

/** The values that one path reaches. The first step's index runs slowest. */
interface Reach<Value = MatlabValue> {
  path: Step[];
  values: Value[];
}

function nameOf(path: readonly Step[]): string {
  return path.flatMap((step) => ('field' in step ? [step.field] : [])).join('.');
}

/**
 * The axes that each step adds. A lone cell array keeps its shape, so that 1 × K means one BS. Where several are
 * nested, as in H{b}{k}, a row or a column is one axis.
 */
function axesByStep(path: readonly Step[]): number[][] {
  const nested = path.filter((step) => 'shape' in step).length > 1;
  return path.map((step) => {
    if ('field' in step) return [];
    return nested && step.shape.length === 2 && step.shape.includes(1) ? [entryCount(step.shape)] : step.shape;
  });
}

/** For each axis of `axesByStep`, how far apart its neighbours are in `Reach.values`. */
function outerStrides(path: readonly Step[]): number[] {
  const axes = axesByStep(path);
  return axes.flatMap((shape, step) => stridesOf(shape, 'column-major', entryCount(axes.slice(step + 1).flat())));
}

function notationOf(path: readonly Step[]): string {
  const axes = axesByStep(path);
  const parts = path.map((step, at) =>
    'field' in step ? `.${step.field}` : `${step.brackets[0]}${axes[at].map(() => '#').join()}${step.brackets[1]}`,
  );
  return parts.join('').slice(1);
}

function summaryOf(value: MatlabValue): string {
  if (value.kind === 'other') return value.type;
  return value.kind === 'array' ? formatShape(value.shape) : `a ${formatShape(value.shape)} ${value.kind}`;
}

function inRowMajorOrder({ path, values }: Reach): MatlabValue[] {
  const [shape, strides] = [axesByStep(path).flat(), outerStrides(path)];
  return values.map((_, at) => values[indexAt(at, shape).reduce((sum, index, axis) => sum + index * strides[axis], 0)]);
}

/** Cells and structs that differ cannot be searched as one. */
function raggedness(reach: Reach): string | undefined {
  const shape = axesByStep(reach.path).flat();
  const nameAt = (at: number): string => fillNotation(notationOf(reach.path), indexAt(at, shape));
  return describeRaggedness(inRowMajorOrder(reach).map(summaryOf), nameAt);
}

function memberOf(value: MatlabValue): Member {
  // An empty matrix that keeps some sizes, such as 4 × 8 × 0, is a link without paths.
  const sized = value.kind === 'other' && value.type === 'empty' && value.shape.length > 2;
  return value.kind === 'array' || sized ? value.shape : summaryOf(value);
}

function addArrays(catalogue: Catalogue, reach: Reach, arrays: readonly MatlabArray[]): void {
  const { path } = reach;
  const [first] = arrays;
  const outer = axesByStep(path).flat();
  // MATLAB stores a matrix as real when its imaginary part is zero, even among complex ones.
  const complex = arrays.some((value) => value.complex);
  const common = { name: nameOf(path), type: `${complex ? 'complex ' : ''}${first.type}`, complex };
  if (outer.length === 0) {
    catalogue.add({ ...common, shape: first.shape }, first.read);
    return;
  }
  const values = inRowMajorOrder(reach);
  const gathered = gatheredShape(outer, values.map(memberOf));
  const holder = path.some((step) => 'shape' in step && step.brackets === '{}') ? 'cells' : 'structs';
  const variable = {
    ...common,
    ...gathered,
    type: `${common.type} in ${formatShape(outer)} ${gathered.members ? 'ragged ' : ''}${holder}`,
    notation: notationOf(path),
  };
  catalogue.add(variable, () => {
    const { array, put } = startGathering(
      variable,
      arrays.every(({ type }) => type === 'single'),
    );
    for (const [at, value] of values.entries()) if (value.kind === 'array') put(at, value.read());
    return array;
  });
}

function addFields(catalogue: Catalogue, { path, values }: Reach<MatlabStruct>): void {
  const { shape, fields } = values[0];
  const count = entryCount(shape);
  for (const field of fields) {
    const inner: Step[] = count === 1 ? [...path, { field }] : [...path, { brackets: '()', shape }, { field }];
    if (!catalogue.wants(nameOf(inner))) continue;
    const found = values.flatMap((struct) =>
      struct.fields.includes(field) ? struct.field(field) : Array.from({ length: count }, () => emptyValue()),
    );
    addReach(catalogue, { path: inner, values: found });
  }
}

function addReach(catalogue: Catalogue, reach: Reach): void {
  const { path, values } = reach;
  checkCount(path.length, 'nesting');
  const common = { name: nameOf(path), complex: false };
  const outer = axesByStep(path).flat();
  const arrays = values.filter((value) => value.kind === 'array');
  const ragged = arrays.length === 0 && raggedness(reach);
  const [first] = values;
  if (ragged) {
    catalogue.add({ ...common, shape: outer, type: 'ragged cells', refusal: ragged });
  } else if (arrays.length > 0) {
    addArrays(catalogue, reach, arrays);
  } else if (first.kind === 'other') {
    const { type, refusal, incidental } = first;
    catalogue.add({ ...common, shape: outer.length > 0 ? outer : first.shape, type, refusal, incidental });
  } else {
    checkCount(values.length * entryCount(first.shape), 'elements');
    if (first.kind === 'struct') {
      addFields(catalogue, reach as Reach<MatlabStruct>);
    } else {
      const items = (values as MatlabCell[]).flatMap((cell) => cell.items());
      addReach(catalogue, { path: [...path, { brackets: '{}', shape: first.shape }], values: items });
    }
  }
}

/**
 * Lists the arrays inside one top-level variable, by their dotted names. The matrices in cells or struct arrays
 * become one array, with the axes of the cells first. Cells and structs without elements must come as `emptyValue`.
 */
export function addMatlabVariable(catalogue: Catalogue, name: string, value: MatlabValue): void {
  addReach(catalogue, { path: [{ field: name }], values: [value] });
}
