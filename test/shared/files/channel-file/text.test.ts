import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { loadChannelFile } from '../../../../shared/files/channel-file/index.js';
import { contentOf } from './files.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ecsi-text-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

async function load(text, settings) {
  const file = path.join(folder, 'H.txt');
  fs.writeFileSync(file, text);
  return contentOf(await loadChannelFile({ file, ...settings }));
}

/** Two UEs and two BS antennas. */
const CHANNEL = { shape: [1, 2, 1, 2], values: [1.5, 2, -3e-7, -4e-7, 5, -6, 7, 0] };
const MATRIX = { axes: ['ue', 'bsAntenna'] };
const ROWS = ['1,1,7,0', '0,0,1.5,2', '1,0,5,-6', '0,1,-3e-7,-4E-07'];
const table = (rows, header = 'ue,bsAntenna,re,im') => [header, ...rows, ''].join('\n');

describe('a matrix in text', () => {
  test.each([
    ['writematrix', '1.5+2i,-3e-07-4e-07i\n5-6i,7\n'],
    ['savetxt', '# H\n (1.5+2j), (-3e-07-4e-07j)\n (5-6j), (7+0j)\n'],
    ['an older savetxt', ' (1.5+2j)  (-3e-07+-4e-07j)\n (5+-6j)  (7+0j)\n'],
    ['semicolons and decimal commas', '1,5+2i;-3E-07-4E-07i\r\n5-6i;7\r\n'],
    ["Julia's writedlm", '1.5 + 2.0im\t-3.0e-7 - 4.0e-7im\n5.0 - 6.0im\t7.0 + 0.0im\n'],
    ['C++ streams', '(1.5,2) (-3e-07,-4e-07)\n(5,-6) (7,0)\n'],
    ['a data frame without its header', '0,(1.5+2j),(-3e-07-4e-07j)\n1,(5-6j),(7+0j)\n'],
    ['a data frame with a named index', 'ue,a0,a1\n3,1.5+2j,-3e-07-4e-07j\n8,5-6j,7\n'],
    ['a title that starts like an index', 'frequency response\n1.5+2i -3e-07-4e-07i\n5-6i 7\n'],
    ['a data frame', ',0,1\n0,(1.5+2j),(-3e-07-4e-07j)\n1,(5-6j),(7+0j)\n'],
  ])('from %s', async (_, text) => {
    expect(await load(text, MATRIX)).toEqual(CHANNEL);
  });

  test.each([
    ['complex*bsAntenna', '1.5,-3e-7,2,-4e-7\n5,7,-6,0\n'],
    ['bsAntenna*complex', '1,5;2;-3e-7;-4e-7\n5;-6;7;0\n'],
  ])('with rows of %s', async (row, text) => {
    expect(await load(text, { axes: ['ue', row] })).toEqual(CHANNEL);
  });
});

describe('a table with a row for each entry', () => {
  test.each([
    ['in any order', table(ROWS)],
    ['with a byte-order mark and CRLF', `\ufeff${table(ROWS).replaceAll('\n', '\r\n')}`],
    ['with semicolons and decimal commas', table(ROWS).replaceAll(',', ';').replace('.', ',')],
    ['as I and Q', table(ROWS, 'ue,bsAntenna,I,Q')],
    ['as a value and its imaginary part', table(ROWS, 'ue,bsAntenna,value,im')],
    [
      'beside a counter i and a distance r',
      table(
        ROWS.map((row, at) => `${at},90,${row}`),
        'i,r,ue,bsAntenna,re,im',
      ),
    ],
    ['in UTF-16', Buffer.from(`\ufeff${table(ROWS).replaceAll(',', '\t')}`, 'utf16le')],
    ['below a title, with other names', `Drive test\n\n${table(ROWS, 'User,Tx antenna,Real,Imag')}`],
  ])('%s', async (_, text) => {
    expect(await load(text)).toEqual(CHANNEL);
  });

  test.each([
    [table(ROWS.slice(1)), 'no row holds ue 1, bsAntenna 1'],
    [table([...ROWS, ROWS[1]]), 'lines 3 and 6 both hold ue 0, bsAntenna 0'],
    [table(ROWS.with(2, '1,0,5,n/a')), 'line 4, column 4 is'],
    [table(ROWS.with(2, '1,0,5,5,-6')), 'line 4 has 5 fields'],
    [table(ROWS, 'ue,bsAntenna,value,phase'), 'holds phases'],
    ['ue,bsAntenna,re,im,re,im\n0,0,1,2,3,4\n', 'the same value in columns 3 and 5'],
    ['1+2i;1.5\n1,5;2\n', 'Use one decimal mark'],
    ['1.5,(2.5)\n3,4\n', 'line 1, column 2 is'],
    ['1.5,2\n#DIV/0!,4\n5,6\n', 'line 2, column 1 is'],
    ['1.5,x,y\n3,4,5\n', 'line 1, column 2 is'],
    ['1.5,2\n3,4\nn/a,n/a\n', 'line 3, column 1 is'],
    ['1,2,3\n4,5\n', 'line 2 has 2 fields, but line 1 has 3'],
  ])('%j is refused: %s', async (text, cause) => {
    await expect(load(text, MATRIX)).rejects.toThrow(cause);
  });
});

describe("Octave's text format", () => {
  const named = (name, type, body) => `# name: ${name}\n# type: ${type}\n${body}\n\n\n`;
  const row = (entries) => named('<cell-element>', 'complex matrix', `# rows: 1\n# columns: 2\n ${entries}`);
  const start = `# Created by Octave 8.4.0\n${named('note', 'string', '# elements: 1\n# length: 2\nhi')}`;
  const [first, second] = ['(1.5,2) (-3e-07,-4e-07)', '(5,-6) (7,0)'];
  const columns = '# ndims: 3\n 2 1 2\n (1.5,2)\n (5,-6)\n (-3e-07,-4e-07)\n (7,0)';

  test.each([
    ['a matrix by rows', named('H', 'complex matrix', `# rows: 2\n# columns: 2\n ${first}\n ${second}`), MATRIX.axes],
    ['an array by columns', named('H', 'complex matrix', columns), ['ue', 'ueAntenna', 'bsAntenna']],
    [
      "a struct's field",
      named('s', 'scalar struct', `# ndims: 2\n 1 1\n# length: 1\n${named('H', 'complex matrix', columns)}`),
      ['ue', 'ueAntenna', 'bsAntenna'],
    ],
    ['cells', named('H', 'cell', `# rows: 1\n# columns: 2\n${row(first)}${row(second)}`), undefined],
  ])('holds %s', async (_, text, axes) => {
    expect(await load(start + text, { axes })).toEqual(CHANNEL);
  });

  test('a cut-off file is refused', async () => {
    const text = named('H', 'complex matrix', `# rows: 2\n# columns: 2\n ${first}`);
    await expect(load(text, MATRIX)).rejects.toThrow('2 entries where 2 × 2 are needed');
  });
});
