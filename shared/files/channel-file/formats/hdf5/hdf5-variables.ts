import type { Dataset, Group } from 'h5wasm/node';
import { checkCount } from '../../limits.js';
import type { Catalogue } from '../catalogue.js';
import { denseArray, typeName } from '../numbers.js';
import { addressOf, encodingOf, type Hdf5File, isDataset, isGroup, readBytes, TYPE_CLASS } from './hdf5-file.js';

function addDataset(catalogue: Catalogue, file: Hdf5File, name: string, dataset: Dataset): void {
  const shape = dataset.shape ?? [0];
  const encoding = encodingOf(dataset.metadata);
  if (encoding) {
    const variable = { name, shape, type: typeName(encoding), complex: encoding.pairs !== undefined };
    catalogue.add(variable, () => denseArray(readBytes(file, dataset), encoding, shape, 'row-major'));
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
