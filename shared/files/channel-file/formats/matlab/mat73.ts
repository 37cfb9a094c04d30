// MAT v7.3 is HDF5 with the axes reversed. Attributes give each value's class, and the elements of cells and struct
// arrays are references into the group #refs#.
import type { Dataset, Group } from 'h5wasm/node';
import { checkCount } from '../../limits.js';
import { damaged } from '../bytes.js';
import type { Catalogue } from '../catalogue.js';
import { addressOf, encodingOf, type Hdf5File, isDataset, isGroup, readBytes, TYPE_CLASS } from '../hdf5/hdf5-file.js';
import { denseArray, entryCount } from '../numbers.js';
import { NUMERIC_CLASSES } from './mat5-codes.js';
import { emptyValue, type MatlabValue, otherValue } from './matlab-value.js';
import { addMatlabVariable } from './matlab-variables.js';

interface MatFile extends Hdf5File {
  /** The paths in #refs# by address. The library would search the whole file for each reference. */
  targets?: Map<string, string>;
}

function classOf(object: Group | Dataset): string | undefined {
  return object.attrs.MATLAB_class?.value?.toString();
}

function shapeOf(dataset: Dataset): number[] {
  return dataset.shape?.toReversed() ?? [0, 0];
}

function holdsReferences(dataset: Dataset): boolean {
  return dataset.metadata.type === TYPE_CLASS.reference;
}

function indexTargets(file: MatFile): Map<string, string> {
  const store = file.root.get('#refs#');
  const keys = isGroup(store) ? store.keys() : [];
  return new Map(
    keys.flatMap((key) => {
      file.announce();
      const target = file.root.get(`#refs#/${key}`);
      return isGroup(target) || isDataset(target) ? [[addressOf(target), target.path]] : [];
    }),
  );
}

function referencedValues(file: MatFile, dataset: Dataset): MatlabValue[] {
  file.targets ??= indexTargets(file);
  const { size } = dataset.metadata;
  const count = entryCount(shapeOf(dataset));
  checkCount(count, 'elements');
  const references = Buffer.from(readBytes(file, dataset).buffer);
  return Array.from({ length: count }, (_, at) => {
    const path = file.targets?.get(references.toString('hex', at * size, (at + 1) * size));
    if (path === undefined) throw damaged('a cell refers to nothing');
    return toValue(file, file.root.get(path));
  });
}

function toStruct(file: MatFile, group: Group): MatlabValue {
  const fields = group.keys();
  const first = fields.length > 0 ? group.get(fields[0]) : null;
  // The fields of a struct array are references without a class. With the class `cell` they are one struct's field.
  if (!isDataset(first) || !holdsReferences(first) || classOf(first) !== undefined) {
    return { kind: 'struct', shape: [1, 1], fields, field: (name) => [toValue(file, group.get(name))] };
  }
  const shape = shapeOf(first);
  if (entryCount(shape) === 0) return emptyValue(shape);
  const field = (name: string): MatlabValue[] => {
    const member = group.get(name);
    if (!isDataset(member) || !holdsReferences(member) || `${shapeOf(member)}` !== `${shape}`) {
      throw damaged('the fields of a struct array differ in size');
    }
    return referencedValues(file, member);
  };
  return { kind: 'struct', shape, fields, field };
}

function toValue(file: MatFile, object: unknown): MatlabValue {
  file.announce();
  if (!isGroup(object) && !isDataset(object)) return otherValue('link');
  const { attrs } = object;
  const type = classOf(object);
  if ('MATLAB_sparse' in attrs) return otherValue('sparse');
  if (isGroup(object)) return type === undefined || type === 'struct' ? toStruct(file, object) : otherValue(type);
  const shape = shapeOf(object);
  if ('MATLAB_empty' in attrs || entryCount(shape) === 0) return emptyValue();
  if (holdsReferences(object)) return { kind: 'cell', shape, items: () => referencedValues(file, object) };
  const encoding = encodingOf(object.metadata);
  if (!encoding || (type !== undefined && !NUMERIC_CLASSES.includes(type))) {
    return otherValue(type ?? 'unknown', type === 'char' || type === 'logical' ? shape : []);
  }
  return {
    kind: 'array',
    shape,
    type: encoding.type.replace('float64', 'double').replace('float32', 'single'),
    complex: encoding.pairs !== undefined,
    read: () => denseArray(readBytes(file, object), encoding, shape, 'column-major'),
  };
}

export function addMat73Variables(catalogue: Catalogue, file: MatFile): void {
  for (const name of file.root.keys()) {
    if (name.startsWith('#') || !catalogue.wants(name)) continue;
    addMatlabVariable(catalogue, name, toValue(file, file.root.get(name)));
  }
}
