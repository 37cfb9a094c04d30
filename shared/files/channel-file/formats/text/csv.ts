// Delimited text is a table with a row for each entry if its header names axes, and otherwise a matrix.
import { InputError } from '../../../../errors.js';
import { counted, listed, shown } from '../../../scenario/schema/wording.js';
import { fold } from '../../../scenario/values/spelling.js';
import { exactAxis, likelyAxes } from '../../axis-names.js';
import type { Container, StoredArray } from '../../types.js';
import { indexAt } from '../gather.js';
import { entryCount, stridesOf } from '../numbers.js';
import { type Entry, readEntry } from './entries.js';
import { isNumber, type Row, readSheet, type Sheet } from './rows.js';

interface Content {
  shape: number[];
  labels?: string[];
  /** In row-major order. */
  entries: Entry[];
}

const partNamed = (names: string): RegExp => new RegExp(`^(h|value)?(${names})\\(?h?\\)?$`);
const VALUE_COLUMN = /^(h|value|channel|coeff|coefficient)$/;
const IMAGINARY_COLUMN = partNamed('im|imag|imaginary|imaginarypart');
/** The ways to name a table's values, in the order of preference: beside re and im, a column i is a counter. */
const VALUE_COLUMNS = [
  [partNamed('re|real|realpart'), IMAGINARY_COLUMN],
  [partNamed('i'), partNamed('q')],
  [partNamed('r'), IMAGINARY_COLUMN],
  [VALUE_COLUMN, IMAGINARY_COLUMN],
  [VALUE_COLUMN],
];
const PHASE_COLUMN = /^(phase|angle|arg)/;
const ROW_NAME = /^(id|index|row)?$/i;

function checkWidths(rows: readonly Row[]): void {
  const odd = rows.find(({ fields }) => fields.length !== rows[0].fields.length);
  if (!odd) return;
  const widths = [odd, rows[0]].map(({ line, fields }) => `line ${line} has ${counted(fields.length, 'field')}`);
  throw new InputError(`${widths.join(', but ')}. All rows need the same number.`);
}

function counts(fields: readonly string[]): boolean {
  return fields.length > 1 && [0, 1].some((first) => fields.every((field, at) => field === `${first + at}`));
}

/** Whether the columns are named as real and imaginary parts: in two halves, or in turn. */
function partsLabel(header: readonly string[]): string {
  const parts = header.map((name) => /(?<![a-z])(re|im)(al|ag)?(?![a-z])/i.exec(name)?.[1][0].toLowerCase() ?? '?');
  if (/^(ri)+$/.test(parts.join(''))) return '*complex';
  return /^r+i+$/.test(parts.join('')) ? 'complex*' : '';
}

/** Data frames number their columns in the first line, and their rows in the first column. */
function readMatrix({ above, rows: all, entry }: Sheet): Content {
  const top = all[0].fields;
  const numbered = top.length <= all[1]?.fields.length && counts(top.slice(top[0] === '' ? 1 : 0));
  const rows = numbered ? all.slice(1) : all;
  const header = (numbered ? all[0] : above.at(-1))?.fields ?? [];
  checkWidths(rows);
  const width = rows[0].fields.length;
  const firstColumn = rows.map(({ fields }) => fields[0]);
  const named = header.length === width && (ROW_NAME.test(header[0]) || exactAxis(header[0]) !== undefined);
  const real = firstColumn.every((field) => readEntry(field)?.length !== 2);
  const fromPython = top.some((field) => field.endsWith('j)'));
  const indexed = (named && real) || ((header.length > 0 || fromPython) && counts(firstColumn));
  const first = indexed || !firstColumn.some(isNumber) ? 1 : 0;
  const entries = rows.flatMap((row) => Array.from({ length: width - first }, (_, at) => entry(row, first + at)));
  return { shape: [rows.length, width - first], labels: ['', partsLabel(header.slice(first))], entries };
}

/** The values in an index column, in their order. They need not start at 0, so a column may also hold frequencies. */
function levelsOf(name: string, values: readonly number[]): number[] {
  const levels = [...new Set(values)].sort((a, b) => a - b);
  const gap = levels.findIndex((level, at) => level !== levels[0] + at);
  if (gap < 0 || !exactAxis(name)?.endsWith('Antenna')) return levels;
  throw new InputError(
    `the column ${name} goes from ${levels[gap - 1]} to ${levels[gap]}. Number the antennas in steps of 1.`,
  );
}

function valueColumnsOf({ line, fields }: Row): number[] {
  const names = fields.map(fold);
  const matches = (pattern: RegExp): number[] => names.flatMap((name, column) => (pattern.test(name) ? [column] : []));
  const found = VALUE_COLUMNS.map((way) => way.map(matches)).find((way) => way.every(({ length }) => length > 0));
  const start = `the header in line ${line}`;
  if (!found) throw new InputError(`${start} names axes, but not the columns re and im.`);
  const twice = found.find(({ length }) => length > 1)?.map((column) => column + 1);
  if (twice) throw new InputError(`${start} names the same value in columns ${twice[0]} and ${twice[1]}. Keep one.`);
  return found.flat();
}

function readTable({ rows, entry }: Sheet, header: Row, columns: readonly number[]): Content {
  const valueColumns = valueColumnsOf(header);
  const phase = header.fields.find((name) => PHASE_COLUMN.test(fold(name)));
  if (phase && valueColumns.length === 1 && rows.every((row) => entry(row, valueColumns[0]).length === 1)) {
    throw new InputError(`the column ${shown(phase)} holds phases. Write the values in columns re and im.`);
  }
  const wide = rows.find(({ fields }) => fields.length > header.fields.length);
  if (wide) checkWidths([header, wide]);
  const labels = columns.map((column) => header.fields[column]);
  const indices = columns.map((column) => rows.map((row) => entry(row, column)[0]));
  const levels = indices.map((values, axis) => levelsOf(labels[axis], values));
  const places = levels.map((values) => new Map(values.map((value, at) => [value, at])));
  const shape = levels.map(({ length }) => length);
  const strides = stridesOf(shape, 'row-major');
  const describe = (position: number): string =>
    indexAt(position, shape)
      .map((index, axis) => `${labels[axis]} ${levels[axis][index]}`)
      .join(', ');

  const byPosition = new Map<number, Row>();
  for (const [at, row] of rows.entries()) {
    const position = strides.reduce(
      (sum, stride, axis) => sum + stride * (places[axis].get(indices[axis][at]) ?? 0),
      0,
    );
    const earlier = byPosition.get(position);
    if (earlier) {
      const unused = header.fields.filter((name, column) => name && ![...columns, ...valueColumns].includes(column));
      const hint =
        unused.length > 0
          ? ` No axis is named ${listed(
              unused.map((name) => shown(name)),
              'or',
            )}.`
          : '';
      throw new InputError(`lines ${earlier.line} and ${row.line} both hold ${describe(position)}.${hint}`);
    }
    byPosition.set(position, row);
  }
  const entries: Entry[] = [];
  for (let position = 0; position < entryCount(shape); position++) {
    const row = byPosition.get(position);
    if (!row) throw new InputError(`no row holds ${describe(position)}. Write zeros for a link that does not exist.`);
    const [real, imaginary] = valueColumns.map((column) => entry(row, column));
    entries.push(imaginary ? [real[0], imaginary[0]] : real);
  }
  return { shape, labels, entries };
}

function readContent(sheet: Sheet): Content {
  const isIndex = (name: string): boolean => name.length > 1 && likelyAxes(name).some((axis) => axis !== 'complex');
  const isValue = (name: string): boolean => VALUE_COLUMNS.some((way) => way.at(-1)?.test(fold(name)));
  const header = sheet.above.findLast(
    ({ fields }) =>
      fields.length >= sheet.rows[0].fields.length - 1 &&
      fields.some(isIndex) &&
      (fields.some(isValue) || fields.filter(exactAxis).length > 1),
  );
  if (!header) return readMatrix(sheet);
  const isAxis = (name: string): boolean => isIndex(name) || /^[bkmn]$/i.test(name);
  const columns = header.fields.flatMap((name, column) => (isAxis(name) ? [column] : []));
  return readTable(sheet, header, columns);
}

/** The one array has no name of its own, so it takes `name`. Undefined for text without rows of numbers. */
export function openCsv(text: string, name: string): Container | undefined {
  const sheet = readSheet(text);
  if (!sheet) return undefined;
  const { shape, labels, entries } = readContent(sheet);
  const complex = entries.some(({ length }) => length === 2);
  const values = new Float64Array(2 * entries.length);
  for (const [at, entry] of entries.entries()) values.set(entry as number[], 2 * at);
  const [real, imaginary] = [0, 1].map((offset) => ({ values, offset, strides: stridesOf(shape, 'row-major', 2) }));
  const array: StoredArray = { shape, real, imaginary: complex ? imaginary : undefined };
  return {
    format: 'CSV',
    matlab: false,
    list: async () => [{ name, shape, labels, type: complex ? 'complex' : 'real', complex }],
    read: async () => array,
  };
}
