import { checkCount, checkUnpackedSize } from '../../limits.js';
import { formatShape } from '../../listing.js';
import type { Part, StoredArray } from '../../types.js';
import type { Catalogue } from '../catalogue.js';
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

/** Names one value that differs from most of the others, if there is one. */
function raggedness({ path, values }: Reach): string | undefined {
  const summaries = values.map(summaryOf);
  const counts = new Map<string, number>();
  for (const summary of summaries) counts.set(summary, (counts.get(summary) ?? 0) + 1);
  if (counts.size === 1) return undefined;
  const [usual] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  const [shape, strides] = [axesByStep(path).flat(), outerStrides(path)];
  const describe = (at: number): string => {
    const index = shape.map((size, axis) => (Math.floor(at / strides[axis]) % size) + 1);
    return `${notationOf(path).replaceAll('#', () => `${index.shift()}`)} is ${summaries[at]}`;
  };
  const odd = summaries.findIndex((summary) => summary !== usual);
  return (
    `is ragged: ${describe(odd)}, but ${describe(summaries.indexOf(usual))}. ` +
    'Every link needs a matrix of the same size; write zeros for a link that does not exist.'
  );
}

/** Copies the matrices into one array, each as a block. */
function stack({ path, values }: Reach<MatlabArray>, shape: number[], complex: boolean): StoredArray {
  const block = entryCount(values[0].shape);
  const Numbers = values.every(({ type }) => type === 'single') ? Float32Array : Float64Array;
  checkUnpackedSize(block * values.length * Numbers.BYTES_PER_ELEMENT * (complex ? 2 : 1));
  const strides = [
    ...outerStrides(path).map((stride) => stride * block),
    ...stridesOf(values[0].shape, 'column-major'),
  ];
  const newPart = (): Part => ({ values: new Numbers(block * values.length), offset: 0, strides });
  const stacked: StoredArray = { shape, real: newPart(), imaginary: complex ? newPart() : undefined };
  for (const [index, value] of values.entries()) {
    const matrix = value.read();
    for (const name of ['real', 'imaginary'] as const) {
      const [from, to] = [matrix[name], stacked[name]];
      if (!from || !to) continue;
      const step = from.strides[0] ?? 1;
      for (let at = 0; at < block; at++) to.values[index * block + at] = from.values[from.offset + at * step];
    }
  }
  return stacked;
}

function addArrays(catalogue: Catalogue, reach: Reach<MatlabArray>): void {
  const { path, values } = reach;
  const [first] = values;
  const outer = axesByStep(path).flat();
  const shape = [...outer, ...first.shape];
  // MATLAB stores a matrix as real when its imaginary part is zero, even among complex ones.
  const complex = values.some((value) => value.complex);
  const variable = { name: nameOf(path), shape, type: `${complex ? 'complex ' : ''}${first.type}`, complex };
  if (outer.length === 0) {
    catalogue.add(variable, first.read);
    return;
  }
  const holder = path.some((step) => 'shape' in step && step.brackets === '{}') ? 'cells' : 'structs';
  const notation = `${notationOf(path)}(${first.shape.map(() => '#').join()})`;
  const type = `${variable.type} in ${formatShape(outer)} ${holder}`;
  catalogue.add({ ...variable, type, notation }, () => stack(reach, shape, complex));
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
  const ragged = raggedness(reach);
  const [first] = values;
  if (ragged) {
    catalogue.add({ ...common, shape: outer, type: 'ragged cells', refusal: ragged });
  } else if (first.kind === 'other') {
    const { type, refusal, incidental } = first;
    catalogue.add({ ...common, shape: outer.length > 0 ? outer : first.shape, type, refusal, incidental });
  } else if (first.kind === 'array') {
    addArrays(catalogue, reach as Reach<MatlabArray>);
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
 * Lists the arrays inside one top-level variable, by their dotted names. Equal matrices in cells or struct arrays
 * become one array, with the axes of the cells first. Cells and structs without elements must come as `emptyValue`.
 */
export function addMatlabVariable(catalogue: Catalogue, name: string, value: MatlabValue): void {
  addReach(catalogue, { path: [{ field: name }], values: [value] });
}
