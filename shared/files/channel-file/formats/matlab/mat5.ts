// MAT v5, which v6 and v7 files also use. After a header come tagged elements: a type, a byte count and the data.
// A matrix element holds further ones: flags, sizes, a name, and then numbers or more matrices.
import { InputError } from '../../../../errors.js';
import { checkCount, checkUnpackedSize } from '../../limits.js';
import type { Container, Part } from '../../types.js';
import { type ByteSource, damaged, inflate, inflateStart, subSource } from '../bytes.js';
import { type Catalogue, cataloguedContainer } from '../catalogue.js';
import { bytesPerNumber, decodeNumbers, entryCount, stridesOf } from '../numbers.js';
import { CLASSES, COMPLEX_FLAG, HEADER_BYTES, LOGICAL_FLAG, NUMBER_TAGS, NUMERIC_CLASSES, TAG } from './mat5-codes.js';
import { emptyValue, type MatlabValue, otherValue } from './matlab-value.js';
import { addMatlabVariable } from './matlab-variables.js';

const TAG_BYTES = 8;

/** A position among the elements of a matrix. */
interface Cursor {
  bytes: Buffer;
  littleEndian: boolean;
  at: number;
}

interface MatrixHeader {
  name: string;
  type: string;
  shape: number[];
  complex: boolean;
  /** Where the elements after the name start. */
  end: number;
}

function wordAt(bytes: Buffer, at: number, littleEndian: boolean): number {
  if (at + 4 > bytes.length) throw damaged('a MAT element ends early');
  return littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
}

function nextElement(cursor: Cursor): { tag: number; data: Buffer } {
  const { bytes, littleEndian, at } = cursor;
  const first = wordAt(bytes, at, littleEndian);
  // Up to four bytes of data may share eight with their tag, whose upper half then holds their count.
  const small = first >>> 16 !== 0;
  const [start, length] = small ? [at + 4, first >>> 16] : [at + TAG_BYTES, wordAt(bytes, at + 4, littleEndian)];
  if (start + length > bytes.length || (small && length > 4)) throw damaged('a MAT element ends early');
  cursor.at = 8 * Math.ceil((start + length) / 8);
  return { tag: first & 0xffff, data: bytes.subarray(start, start + length) };
}

function textOf(data: Buffer): string {
  return data.toString('utf8', 0, Math.min(data.length, 1024)).split('\0')[0];
}

function parseHeader(bytes: Buffer, littleEndian: boolean): MatrixHeader {
  const cursor = { bytes, littleEndian, at: 0 };
  const flags = wordAt(nextElement(cursor).data, 0, littleEndian);
  const stored = CLASSES[flags & 0xff] ?? 'unknown';
  if (stored === 'opaque') {
    // Objects of today's classes have no sizes here, only three names: their own, the type system's and the class's.
    const [name, , type] = [0, 1, 2].map(() => textOf(nextElement(cursor).data));
    return { name, type: CLASSES.includes(type) ? stored : type, shape: [], complex: false, end: cursor.at };
  }
  const sizes = nextElement(cursor).data;
  checkCount(sizes.length / 4, 'axes');
  const shape = Array.from({ length: sizes.length / 4 }, (_, axis) => wordAt(sizes, 4 * axis, littleEndian));
  const name = textOf(nextElement(cursor).data);
  const type = flags & LOGICAL_FLAG ? 'logical' : stored;
  return { name, type, shape, complex: (flags & COMPLEX_FLAG) !== 0, end: cursor.at };
}

/** MATLAB stores whole numbers in the narrowest type that holds them, whatever the array's class. */
function nextPart(cursor: Cursor, shape: number[]): Part {
  const { tag, data } = nextElement(cursor);
  const type = NUMBER_TAGS[tag];
  if (!type || data.length !== entryCount(shape) * bytesPerNumber(type)) {
    throw damaged(`${data.length} bytes of type ${tag} do not make ${entryCount(shape)} numbers`);
  }
  return {
    values: decodeNumbers(data, type, cursor.littleEndian),
    offset: 0,
    strides: stridesOf(shape, 'column-major'),
  };
}

/** Of the next `count` matrices, parses every `step`th from `first` on. */
function nestedValues(start: Cursor, count: number, first = 0, step = 1): MatlabValue[] {
  const cursor = { ...start };
  const values: MatlabValue[] = [];
  for (let index = 0; index < count; index++) {
    const { tag, data } = nextElement(cursor);
    if (tag !== TAG.matrix) throw damaged('a cell or struct holds something that is no matrix');
    if (index % step !== first) continue;
    const { littleEndian } = cursor;
    values.push(data.length === 0 ? emptyValue() : toValue(parseHeader(data, littleEndian), () => data, littleEndian));
  }
  return values;
}

function toStruct({ type, shape }: MatrixHeader, cursor: Cursor): MatlabValue {
  // An object of an old-style class is a struct that follows its class name.
  if (type === 'object') nextElement(cursor);
  const width = wordAt(nextElement(cursor).data, 0, cursor.littleEndian);
  const names = nextElement(cursor).data;
  const count = width === 0 ? 0 : Math.floor(names.length / width);
  checkCount(count, 'variables');
  const fields = Array.from({ length: count }, (_, at) => textOf(names.subarray(at * width, (at + 1) * width)));
  const field = (name: string): MatlabValue[] =>
    nestedValues(cursor, entryCount(shape) * count, fields.indexOf(name), count);
  return { kind: 'struct', shape, fields, field };
}

/** `load` gives the whole matrix. It is not called for a numeric array until that is read. */
function toValue(header: MatrixHeader, load: () => Buffer, littleEndian: boolean): MatlabValue {
  const { type, shape, complex } = header;
  const open = (): Cursor => ({ bytes: load(), littleEndian, at: header.end });
  if (entryCount(shape) === 0) return emptyValue(shape);
  if (type === 'cell') return { kind: 'cell', shape, items: () => nestedValues(open(), entryCount(shape)) };
  if (type === 'struct' || type === 'object') return toStruct(header, open());
  if (!NUMERIC_CLASSES.includes(type)) return otherValue(type, shape);
  return {
    kind: 'array',
    shape,
    type,
    complex,
    read() {
      const cursor = open();
      return { shape, real: nextPart(cursor, shape), imaginary: complex ? nextPart(cursor, shape) : undefined };
    },
  };
}

/** A top-level matrix without its tag: its size, its first bytes, and the means to get them all. */
function peek(
  element: ByteSource,
  tag: number,
  littleEndian: boolean,
): { size: number; start: Buffer; load(): Buffer } {
  if (tag === TAG.matrix) {
    const { size } = element;
    return { size, start: element.read(0, Math.min(size, 4096)), load: () => element.read(0, size) };
  }
  const start = tag === TAG.compressed ? inflateStart(element, 'zlib') : undefined;
  if (!start || wordAt(start, 0, littleEndian) !== TAG.matrix) throw damaged('a MAT variable is no matrix');
  const size = wordAt(start, 4, littleEndian);
  const load = (): Buffer => inflate(element, 'zlib', TAG_BYTES + size).subarray(TAG_BYTES);
  return { size, start: start.subarray(TAG_BYTES), load };
}

function addVariables(catalogue: Catalogue, source: ByteSource, littleEndian: boolean): void {
  let heldBytes = 0;
  for (let at = HEADER_BYTES, count = 1; at < source.size; count++) {
    checkCount(count, 'variables');
    const tagBytes = source.read(at, TAG_BYTES);
    const element = subSource(source, at + TAG_BYTES, wordAt(tagBytes, 4, littleEndian));
    at += TAG_BYTES + element.size;
    if (element.size === 0) continue;
    const { size, start, load } = peek(element, wordAt(tagBytes, 0, littleEndian), littleEndian);
    const header = parseHeader(start, littleEndian);
    // The variable without a name is MATLAB's own store for objects.
    if (header.name === '' || !catalogue.wants(header.name)) continue;
    try {
      // Cells and structs must be unpacked to be listed, and are then all in memory at once.
      if (['cell', 'struct', 'object'].includes(header.type)) heldBytes += size;
      checkUnpackedSize(heldBytes);
      addMatlabVariable(catalogue, header.name, toValue(header, load, littleEndian));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`cannot read ${header.name}: ${error.message}`) : error;
    }
  }
}

export function openMat5(source: ByteSource): Container {
  const littleEndian = source.read(HEADER_BYTES - 2, 2).toString('latin1') === 'IM';
  return cataloguedContainer('MAT v5/v7', (catalogue) => addVariables(catalogue, source, littleEndian));
}
