// From delimited text to rows of fields, whichever delimiter, quotes and decimal mark its writer used.
import { InputError } from '../../../../errors.js';
import { shown } from '../../../scenario/schema/wording.js';
import { type Entry, readEntry } from './entries.js';

export interface Row {
  /** Counted from 1. */
  line: number;
  fields: string[];
}

export interface Sheet {
  /** What stands above the first row of numbers: titles, comments and the header. */
  above: Row[];
  rows: Row[];
  /** Throws if the field is no number. */
  entry(row: Row, column: number): Entry;
}

/** In the order of preference. A space stands for any white space. */
const DELIMITERS = [';', '\t', '|', ',', ' '];
/** A spreadsheet's error, such as #DIV/0! or #N/A, starts no comment. */
const COMMENT = /^\s*"?(#(?![A-Z/0]+[!?]|N\/A)|%|\/\/)+/;
const SAMPLED_LINES = 40;

/** A delimiter within quotes or parentheses is part of its field. */
function splitter(delimiter: string): (line: string) => string[] {
  const unquoted = (field: string): string =>
    field
      .trim()
      .replace(/^(["'])(.*)\1$/, '$2')
      .trim();
  if (delimiter === ' ') {
    const joined = (line: string): string => line.replace(/(?<=\d) ([+-]) (?=[\d.][\w.+-]*(i|j|im)\b)/g, '$1');
    return (line) => (joined(line).match(/"[^"]*"|\([^()]*\)|\S+/g) ?? []).map(unquoted);
  }
  const field = new RegExp(` *(?:"(?:[^"]|"")*"|\\([^()]*\\))?[^${delimiter}]*`, 'y');
  return (line) => {
    const fields: string[] = [];
    for (field.lastIndex = 0; field.lastIndex <= line.length; field.lastIndex++) {
      fields.push(unquoted(field.exec(line)?.[0] ?? ''));
    }
    while (fields.at(-1) === '') fields.pop();
    return fields;
  };
}

function anyEntry(field: string): Entry | undefined {
  return readEntry(field) ?? readEntry(field.replaceAll(',', '.'));
}

export function isNumber(field: string): boolean {
  return anyEntry(field) !== undefined;
}

function numbersIn(fields: readonly string[]): number {
  return fields.filter(isNumber).length;
}

/** The one that leaves the fewest fields that are no numbers, and then the most that are. */
function chooseDelimiter(lines: readonly string[]): string {
  const sample = lines.filter((line) => /\d/.test(line) && !COMMENT.test(line));
  const step = Math.ceil(sample.length / SAMPLED_LINES);
  const merits = DELIMITERS.map((delimiter) => {
    const fields = sample.filter((_, at) => at % step === 0).flatMap(splitter(delimiter));
    const numbers = fields.filter(isNumber);
    // By characters, since a comma within `1,5;2,5` also leaves numbers at both ends.
    return { delimiter, share: numbers.join('').replaceAll(',', '').length, count: numbers.length };
  });
  return merits.reduce((best, next) => ((next.share - best.share || next.count - best.count) > 0 ? next : best))
    .delimiter;
}

/** A file with both marks has thousands separators, or lists in its fields. */
function entryReader(): Sheet['entry'] {
  const seen: Partial<Record<'point' | 'comma', string>> = {};
  return ({ line, fields }, column) => {
    const field = fields[column] ?? '';
    const place = (): string => `line ${line}, column ${column + 1}`;
    const plain = readEntry(field);
    const entry = plain ?? anyEntry(field);
    if (!entry) throw new InputError(`${place()} is ${field === '' ? 'empty' : shown(field)}, but must be a number.`);
    if (!plain || field.includes('.')) seen[plain ? 'point' : 'comma'] ??= `${shown(field)} in ${place()}`;
    if (seen.point && seen.comma) {
      throw new InputError(`it has ${seen.point} and ${seen.comma}. Use one decimal mark, and none for thousands.`);
    }
    return entry;
  };
}

/** Undefined if no line is mostly numbers. */
export function readSheet(text: string): Sheet | undefined {
  const lines = text.replace(/[\u00a0\u202f]/g, ' ').split('\n');
  const split = splitter(chooseDelimiter(lines));
  const [above, rows]: Row[][] = [[], []];
  for (const [at, line] of lines.entries()) {
    const comment = COMMENT.test(line);
    const row = { line: at + 1, fields: split(line.replace(COMMENT, '')) };
    if (row.fields.length === 0 || (comment && rows.length > 0)) continue;
    const numeric = rows.length > 0 || (!comment && 2 * numbersIn(row.fields) > row.fields.filter(Boolean).length);
    (numeric ? rows : above).push(row);
  }
  if (rows.length === 0) return undefined;
  // A first or last row with faults must not pass for a header or a footer.
  const width = rows[0].fields.length;
  const isFaulty = ({ line, fields }: Row): boolean =>
    fields.length === width && numbersIn(fields) > 0 && !COMMENT.test(lines[line - 1]);
  while (above.length > 0 && isFaulty(above[above.length - 1])) rows.unshift(...above.splice(-1));
  const isFooter = ({ fields }: Row): boolean => fields.length < width && numbersIn(fields) === 0;
  while (isFooter(rows[rows.length - 1])) rows.pop();
  return { above, rows, entry: entryReader() };
}
