import type { Dataset, File, Group, Metadata } from 'h5wasm/node';
import { InputError } from '../../../../errors.js';
import { checkUnpackedSize } from '../../limits.js';
import { bytesPerEntry, type Encoding, entryCount, numberType, pairOrder } from '../numbers.js';

export type Library = Awaited<typeof import('h5wasm/node').ready>;

/** An open HDF5 file. */
export interface Hdf5File {
  library: Library;
  root: File;
  /** To be called before each step, with the bytes that it will read. */
  announce(bytes?: number): void;
}

export const TYPE_CLASS = {
  integer: 0,
  float: 1,
  text: 3,
  compound: 6,
  reference: 7,
  enumeration: 8,
  complex: 11,
} as const;

/** Filters with higher numbers are plug-ins, of which the build brings along only the one for LZF. */
const LAST_BUILT_IN_FILTER = 255;
const LZF_FILTER = 32_000;

/** Datasets are read in slabs of about this size, so that the library never holds a second copy of a large one. */
const SLAB_BYTES = 2 ** 25;

export function isGroup(object: unknown): object is Group {
  return (object as Group | null)?.type === 'Group';
}

export function isDataset(object: unknown): object is Dataset {
  return (object as Dataset | null)?.type === 'Dataset';
}

/** The same for every name of one object, and equal to what a reference to it stores. */
export function addressOf(object: Group | Dataset): string {
  return Buffer.from(object.create_reference().ref_data).toString('hex');
}

/** Of the bytes that `readBytes` gives. The library has turned big-endian numbers round by then. */
export function encodingOf({ type, size, signed, compound_type }: Metadata): Encoding | undefined {
  if (compound_type) {
    const members = compound_type.members.toSorted((a, b) => a.offset - b.offset);
    const pairs = pairOrder(members.map(({ name }) => name));
    const [first, second] = pairs ? members.map(encodingOf) : [];
    const alike = first && second && first.type === second.type && members[0].littleEndian === members[1].littleEndian;
    return alike && !first.pairs && size === 2 * bytesPerEntry(first) ? { ...first, pairs } : undefined;
  }
  if (type === TYPE_CLASS.complex) {
    const part = numberType('float', size / 2);
    return part && { type: part, littleEndian: true, pairs: 'real-first' };
  }
  if (type !== TYPE_CLASS.integer && type !== TYPE_CLASS.float) return undefined;
  const number = numberType(type === TYPE_CLASS.float ? 'float' : signed ? 'int' : 'uint', size);
  return number && { type: number, littleEndian: true };
}

function checkReadable(dataset: Dataset): void {
  // The library would fill in zeros for a source file that is missing.
  if (dataset.metadata.virtual_sources?.length) {
    throw new InputError('it is a virtual dataset, whose values are kept elsewhere. Save a copy of them.');
  }
  const plugin = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER && id !== LZF_FILTER);
  if (plugin)
    throw new InputError(`it is compressed with ${plugin.name || plugin.id}. Save it with gzip or LZF compression.`);
}

/** The entries of a dataset in row-major order. */
export function readBytes({ library, root, announce }: Hdf5File, dataset: Dataset): Uint8Array {
  const { size, chunks } = dataset.metadata;
  const shape = dataset.shape ?? [0];
  checkUnpackedSize(entryCount(shape) * size);
  checkReadable(dataset);
  const bytes = new Uint8Array(entryCount(shape) * size);
  if (bytes.length === 0) return bytes;
  const axis = shape.findIndex((length) => length > 1);
  const rows = shape[axis] ?? 1;
  const rowBytes = bytes.length / rows;
  // Whole chunks, since the library unpacks a chunk again for every slab that touches it.
  const chunkRows = chunks?.[axis] || 1;
  const slabRows = Math.min(rows, chunkRows * Math.ceil(SLAB_BYTES / (rowBytes * chunkRows)));
  const chunkBytes = entryCount(chunks ?? []) * size;
  checkUnpackedSize(chunkBytes);
  announce(slabRows * rowBytes);
  const pointer = slabRows * rowBytes < library.MAXIMUM_MEMORY ? library._malloc(slabRows * rowBytes) : 0;
  if (pointer === 0) throw new InputError('it is too large for the HDF5 reader. Save it as .npy.');
  for (let row = 0; row < rows; row += slabRows) {
    const count = Math.min(slabRows, rows - row);
    const along = (value: number, others: number[]): bigint[] | null =>
      slabRows === rows ? null : others.with(axis, value).map(BigInt);
    const [zeros, ones] = [0, 1].map((value) => shape.map(() => value));
    announce(Math.max(count * rowBytes, chunkBytes));
    const slab = [along(count, shape), along(row, zeros), along(1, ones)] as const;
    library.get_dataset_data(root.file_id, dataset.path, ...slab, BigInt(pointer));
    bytes.set(library.HEAPU8.subarray(pointer, pointer + count * rowBytes), row * rowBytes);
  }
  library._free(pointer);
  return bytes;
}
