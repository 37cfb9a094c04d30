import { checkCount, checkUnpackedSize } from '../../limits.js';
import type { Container, StoredArray, Variable } from '../../types.js';
import { type ByteSource, damaged } from '../bytes.js';
import {
  bytesPerEntry,
  denseArray,
  type Encoding,
  entryCount,
  numberType,
  type Order,
  pairOrder,
  typeName,
} from '../numbers.js';

export const NPY_MAGIC = '\x93NUMPY';
export const PICKLED = 'pickled objects';

const MAX_HEADER_BYTES = 2 ** 20;

interface Header {
  /** The dtype as a Python literal: a quoted string, or a list of fields. */
  descr: string;
  order: Order;
  shape: number[];
  dataStart: number;
}

/** The header is a Python dictionary. Python 2 wrote sizes as `4L` and some strings as `u'…'`. */
function parseHeader(source: ByteSource): Header {
  const start = source.read(0, 12);
  if (start.toString('latin1', 0, 6) !== NPY_MAGIC) throw damaged('an array does not start as .npy does');
  const version = start[6];
  if (version < 1 || version > 3) throw damaged(`.npy version ${version}, where 1 to 3 are known`);
  const [textStart, length] = version === 1 ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  if (length > MAX_HEADER_BYTES) throw damaged(`an .npy header of ${length} bytes`);
  const text = source.read(textStart, length).toString('latin1').replace(/\s+/g, '').replaceAll('"', "'");
  const descr = /'descr':u?('[^']*'|\[.*\])/.exec(text)?.[1];
  const fortran = /'fortran_order':(True|False)/.exec(text)?.[1];
  const sizes = /'shape':\(([\dL,]*)\)/.exec(text)?.[1];
  const shape = sizes
    ?.replace(/,$/, '')
    .split(',')
    .filter(() => sizes !== '')
    .map((size) => (/^\d+L?$/.test(size) ? Number.parseInt(size, 10) : Number.NaN));
  if (!descr || !fortran || !shape?.every(Number.isSafeInteger)) throw damaged('the .npy header cannot be read');
  checkCount(shape.length, 'axes');
  return { descr, order: fortran === 'True' ? 'column-major' : 'row-major', shape, dataStart: textStart + length };
}

function encodingOf(descr: string): Encoding | undefined {
  const record = /^\[\(u?'(\w+)',u?('[^']+')\),\(u?'(\w+)',u?\2\),?\]$/.exec(descr);
  if (record) {
    const part = encodingOf(record[2]);
    const pairs = pairOrder([record[1], record[3]]);
    return part && !part.pairs && pairs ? { ...part, pairs } : undefined;
  }
  const [, byteOrder, kind, bytes] = /^'([<>|=]?)([fciu])(\d+)'$/.exec(descr) ?? [];
  const family = kind === 'i' ? 'int' : kind === 'u' ? 'uint' : 'float';
  const type = numberType(family, Number(bytes) / (kind === 'c' ? 2 : 1));
  return type && { type, littleEndian: byteOrder !== '>', pairs: kind === 'c' ? 'real-first' : undefined };
}

function refusalOf(descr: string): Pick<Variable, 'type' | 'refusal' | 'incidental'> {
  if (/'\|O\d*'/.test(descr)) {
    const refusal =
      'holds pickled Python objects, which are never loaded. NumPy pickles dictionaries and ragged lists; ' +
      'save one numeric array instead.';
    return { type: PICKLED, refusal };
  }
  if (/^'.[US]/.test(descr)) return { type: 'text', refusal: 'is text.', incidental: true };
  if (/^'.b/.test(descr)) return { type: 'bool', refusal: 'holds truth values.', incidental: true };
  if (descr.startsWith('[')) {
    const refusal = "holds records other than real and imag, or I and Q. Save H['a'] + 1j * H['b'] with your fields.";
    return { type: 'records', refusal };
  }
  const type = descr.slice(1, -1).slice(0, 20);
  return { type, refusal: `has a dtype that is not supported (${type}). Save it with .astype(complex).` };
}

/** Needs no more of `source` than the header. */
export function describeNpy(name: string, source: ByteSource): Variable {
  const { descr, shape } = parseHeader(source);
  const encoding = encodingOf(descr);
  if (!encoding) return { name, shape, complex: false, ...refusalOf(descr) };
  return { name, shape, type: typeName(encoding), complex: encoding.pairs !== undefined };
}

export function readNpy(source: ByteSource): StoredArray {
  const { descr, order, shape, dataStart } = parseHeader(source);
  const encoding = encodingOf(descr);
  if (!encoding) throw damaged('the dtype is not numeric');
  const size = entryCount(shape) * bytesPerEntry(encoding);
  checkUnpackedSize(size);
  const bytes = source.read(dataStart, size);
  const end = dataStart + size;
  if (end < source.size) {
    // An .npy file has no checksum, so bytes left over are the only sign of a wrong shape or type.
    const rest = source.read(end, Math.min(source.size - end, NPY_MAGIC.length)).toString('latin1');
    if (rest !== NPY_MAGIC) throw damaged(`${source.size - end} bytes follow the array that the header describes`);
  }
  return denseArray(bytes, encoding, shape, order);
}

/** The one array of an .npy file has no name of its own, so it takes `name`. */
export function openNpy(source: ByteSource, name: string): Container {
  return {
    format: 'NumPy .npy',
    matlab: false,
    list: async () => [describeNpy(name, source)],
    read: async () => readNpy(source),
  };
}
