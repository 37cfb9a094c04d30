import type { Dataset, Group } from 'h5wasm/node';
import { checkCount, checkUnpackedSize } from '../../limits.js';
import type { StoredArray } from '../../types.js';
import type { Catalogue } from '../catalogue.js';
import { denseArray, typeName } from '../numbers.js';
import { addressOf, encodingOf, type Hdf5File, isDataset, isGroup, readBytes, TYPE_CLASS } from './hdf5-file.js';

function numberAttribute({ attrs }: Dataset, name: string): number | undefined {
  const value = attrs[name]?.value;
  const first = ArrayBuffer.isView(value) ? (value as Float64Array)[0] : value;
  return typeof first === 'number' || typeof first === 'bigint' ? Number(first) : undefined;
}

/** By netCDF's conventions, a value is stored × `scale_factor` + `add_offset`, and `_FillValue` marks a missing one. */
function unpacked(dataset: Dataset, array: StoredArray): StoredArray {
  const [scale = 1, offset = 0, fill] = ['scale_factor', 'add_offset', '_FillValue'].map((name) =>
    numberAttribute(dataset, name),
  );
  // A gap that is filled with 0 is a link that does not exist.
  const missing = fill === 0 && offset === 0 ? undefined : fill;
  const stored = array.real.values;
  if (scale === 1 && offset === 0 && !(missing !== undefined && stored.includes(missing))) return array;
  checkUnpackedSize(stored.length * Float64Array.BYTES_PER_ELEMENT);
  const values = new Float64Array(stored).map((value) => (value === missing ? Number.NaN : value * scale + offset));
  return { ...array, real: { ...array.real, values }, imaginary: array.imaginary && { ...array.imaginary, values } };
}

/** An axis has a label of its own, or the name of its dimension scale, as in netCDF. */
function labelsOf(dataset: Dataset): string[] | undefined {
  const { attrs } = dataset;
  if ('DIMENSION_LABELS' in attrs) return dataset.get_dimension_labels().map((label) => label ?? '');
  if (!('DIMENSION_LIST' in attrs)) return undefined;
  return dataset.shape?.map((_, axis) => dataset.get_attached_scales(axis)[0]?.split('/').at(-1) ?? '');
}

function addDataset(catalogue: Catalogue, file: Hdf5File, name: string, dataset: Dataset): void {
  const shape = dataset.shape ?? [0];
  const encoding = encodingOf(dataset.metadata);
  if (encoding) {
    const variable = { name, shape, type: typeName(encoding), complex: encoding.pairs !== undefined };
    const incidental = dataset.attrs.CLASS?.value === 'DIMENSION_SCALE';
    catalogue.add({ ...variable, labels: labelsOf(dataset), incidental }, () =>
      unpacked(dataset, denseArray(readBytes(file, dataset), encoding, shape, 'row-major')),
    );
    return;
  }
  const type = Object.entries(TYPE_CLASS).find(([, code]) => code === dataset.metadata.type)?.[0] ?? 'other';
  const refusal = `is not an array of real or complex numbers of up to double precision (its type is ${type}).`;
  catalogue.add({ name, shape, type, complex: false, refusal, incidental: type === 'text' || type === 'enumeration' });
}

/** Lists the datasets of a plain HDF5 file, with their axes in the order that h5py shows. */
export function addHdf5Variables(catalogue: Catalogue, file: Hdf5File): void {
  let visited = 0;
  const addGroup = (group: Group, prefix: string, ancestors: readonly string[]): void => {
    const address = addressOf(group);
    if (ancestors.includes(address)) return;
    checkCount(ancestors.length, 'nesting');
    for (const key of group.keys()) {
      const name = prefix + key;
      if (!catalogue.wants(name)) continue;
      checkCount(++visited, 'variables');
      file.announce();
      const member = group.get(key);
      if (isGroup(member)) addGroup(member, `${name}/`, [...ancestors, address]);
      else if (isDataset(member)) addDataset(catalogue, file, name, member);
      else if (!member || !('metadata' in member)) {
        const refusal = 'is a link to something that this file does not hold.';
        catalogue.add({ name, shape: [], type: 'link', complex: false, refusal, incidental: true });
      }
    }
  };
  addGroup(file.root, '', []);
}
