// Octave's text format: each value has lines such as `# name: H`, `# type: complex matrix` and `# rows: 4`, then its
// entries. Cells and structs are followed by their elements in the same form.
import { checkCount } from '../../limits.js';
import type { Container, Part } from '../../types.js';
import { damaged } from '../bytes.js';
import { cataloguedContainer } from '../catalogue.js';
import { emptyValue, type MatlabValue, otherValue } from '../matlab/matlab-value.js';
import { addMatlabVariable } from '../matlab/matlab-variables.js';
import { entryCount, type Order, stridesOf } from '../numbers.js';
import { readEntry } from './entries.js';

interface Cursor {
  text: string;
  at: number;
}

const NAME_LINE = /^[ \t]*[#%] name: (.*)/gm;
const FIELD_LINE = /\s*[#%] (\w+): (.*)/y;
const SIZES_LINE = /\s*([\d \t]+)$/my;
const NUMERIC_TYPE = /^(float )?(complex )?(u?int\d+ )?(scalar|matrix)$/;

function take(cursor: Cursor, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = cursor.at;
  const match = pattern.exec(cursor.text);
  if (match) cursor.at = pattern.lastIndex;
  return match;
}

/** The value of the next line, if that is `# key: value`. */
function field(cursor: Cursor, key: string): string | undefined {
  const ahead = { ...cursor };
  const match = take(ahead, FIELD_LINE);
  if (match?.[1] !== key) return undefined;
  cursor.at = ahead.at;
  return match[2].trim();
}

/** Rows and columns are followed by one row a line. With `ndims`, the entries are in column order. */
function readShape(cursor: Cursor): { shape: number[]; order: Order } {
  const listed = field(cursor, 'ndims') !== undefined;
  const sizes = listed
    ? (take(cursor, SIZES_LINE)?.[1] ?? '?').trim().split(/\s+/)
    : [field(cursor, 'rows') ?? 1, field(cursor, 'columns') ?? 1];
  const shape = sizes.map(Number);
  checkCount(shape.length, 'axes');
  if (!shape.every((size) => Number.isSafeInteger(size) && size >= 0)) throw damaged('a size cannot be read');
  return { shape, order: listed ? 'column-major' : 'row-major' };
}

function readArray(cursor: Cursor, type: string): MatlabValue {
  const { shape, order } = readShape(cursor);
  const count = entryCount(shape);
  if (count === 0) return emptyValue(shape);
  const body = cursor.text.slice(cursor.at, take({ ...cursor }, NAME_LINE)?.index);
  const complex = type.includes('complex');
  const read = () => {
    const fields = body.replace(/^\s*[#%].*/gm, '').match(/\([^()]*\)|\S+/g) ?? [];
    if (fields.length !== count) throw damaged(`${fields.length} entries where ${shape.join(' × ')} are needed`);
    const values = new Float64Array(2 * count);
    for (const [at, text] of fields.entries()) {
      const entry = readEntry(text);
      if (!entry) throw damaged(`entry ${at + 1} is no number`);
      values.set(entry as number[], 2 * at);
    }
    const part = (offset: number): Part => ({ values, offset, strides: stridesOf(shape, order, 2) });
    return { shape, real: part(0), imaginary: complex ? part(1) : undefined };
  };
  return { kind: 'array', shape, type: /u?int\d+/.exec(type)?.[0] ?? 'double', complex, read };
}

function readElements(cursor: Cursor, count: number, depth: number): [string, MatlabValue][] {
  checkCount(count, 'elements');
  return Array.from({ length: count }, () => {
    const element = readNamed(cursor, depth + 1);
    if (!element) throw damaged('a cell or struct lacks elements');
    return element;
  });
}

/** In a struct array, each field is a cell with an element for each struct. */
function readStruct(cursor: Cursor, type: string, depth: number): MatlabValue {
  const { shape } = readShape(cursor);
  const fields = new Map(readElements(cursor, Number(field(cursor, 'length') ?? 0), depth));
  if (entryCount(shape) === 0) return emptyValue(shape);
  const valuesOf = (name: string): MatlabValue[] => {
    const value = fields.get(name) as MatlabValue;
    if (type === 'scalar struct') return [value];
    if (value.kind === 'cell' && `${value.shape}` === `${shape}`) return value.items();
    throw damaged('the fields of a struct array differ in size');
  };
  return { kind: 'struct', shape, fields: [...fields.keys()], field: valuesOf };
}

function readValue(cursor: Cursor, depth: number): MatlabValue {
  checkCount(depth, 'nesting');
  const type = field(cursor, 'type')?.replace(/^global /, '');
  if (type === undefined) throw damaged('a variable has no type');
  if (NUMERIC_TYPE.test(type)) return readArray(cursor, type);
  if (type.endsWith('struct')) return readStruct(cursor, type, depth);
  if (type === 'cell') {
    const { shape } = readShape(cursor);
    const items = readElements(cursor, entryCount(shape), depth).map(([, value]) => value);
    return items.length === 0 ? emptyValue(shape) : { kind: 'cell', shape, items: () => items };
  }
  if (type.startsWith('null_')) return emptyValue();
  if (type.includes('sparse')) return otherValue('sparse');
  if (type.includes('bool')) return otherValue('logical');
  if (type.includes('string')) return otherValue('char');
  if (type === 'class') return otherValue(field(cursor, 'classname') ?? type);
  return { kind: 'other', shape: [], type, refusal: `is Octave's ${type}. Save a full matrix.`, incidental: true };
}

/** Whatever the previous value left unread is passed over. */
function readNamed(cursor: Cursor, depth: number): [string, MatlabValue] | undefined {
  const name = take(cursor, NAME_LINE)?.[1].trim();
  return name === undefined ? undefined : [name, readValue(cursor, depth)];
}

export function isOctaveText(start: string): boolean {
  return /^\s*[#%] (Created by Octave|name: .*\s+[#%] type: )/m.test(start);
}

export function openOctaveText(text: string): Container {
  return cataloguedContainer('Octave text', (catalogue) => {
    const cursor = { text, at: 0 };
    for (let named = readNamed(cursor, 0); named; named = readNamed(cursor, 0)) addMatlabVariable(catalogue, ...named);
  });
}
