import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { renderPng, renderSvg, SCHEME_STYLES, toCsv, writePlot } from '../../../lab/plot/index.js';

const line = (name, ...ys) => ({ name, points: ys.map((y, x) => ({ x, y })) });
const plotOf = (series, rest = {}) => ({ title: 'Title', x: { title: 'x' }, y: { title: 'y' }, series, ...rest });

describe('CSV', () => {
  test('keeps numbers in full, and leaves missing ones empty', () => {
    expect(
      toCsv(
        ['a', 'b'],
        [
          [-1 / 3, Number.NaN],
          [null, true],
        ],
      ),
    ).toBe('a,b\n-0.3333333333333333,\n,true\n');
  });

  test('quotes separators, quotes and line breaks', () => {
    expect(toCsv(['a,b'], [['say "hi"'], ['two\nlines']])).toBe('"a,b"\n"say ""hi"""\n"two\nlines"\n');
  });

  test.each(['=1+1', '+SUM(A1)', '-A1', '@A1', ' =1'])('marks %j as text', (cell) => {
    expect(toCsv([cell], [])).toBe(`'${cell}\n`);
  });

  test('leaves a signed number that is given as text', () => {
    expect(toCsv(['-95', '-1e-3'], [])).toBe('-95,-1e-3\n');
  });
});

describe('plots', () => {
  test('a scheme has its colour wherever it stands', async () => {
    const svg = await renderSvg(plotOf([line('ECSI-IC', 1, 2)]));
    expect(svg).toContain(SCHEME_STYLES['ecsi-ic'].color);
    expect(svg).not.toContain(SCHEME_STYLES['ecsi-sc'].color);
  });

  test('text stays text', async () => {
    const text = '<b>"a.b" & [c]\\\u0007';
    const svg = await renderSvg({
      title: text,
      x: { title: text },
      y: { title: text },
      series: [{ name: text, points: [{ x: text, y: 1 }] }],
    });
    expect(svg.split('&lt;b&gt;"a.b" &amp; [c]\\')).toHaveLength(6);
    expect(svg).not.toContain('<b>');
    await expect(renderPng(svg)).resolves.toBeInstanceOf(Buffer);
  });

  test.each([[[8, 16, 32, 48, 64]], [[0.125, 0.25, 7.5]]])('the ticks %j are labelled exactly', async (ticks) => {
    const series = [{ name: 'a', points: ticks.map((x) => ({ x, y: 1000 })) }];
    const svg = await renderSvg(plotOf(series, { x: { title: 'x', ticks } }));
    for (const tick of ticks) expect(svg).toContain(`>${tick}</text>`);
  });

  test('values that an axis cannot show are left out', async () => {
    const log = { x: { title: 'x', log: true }, y: { title: 'y', log: true } };
    const svg = await renderSvg(plotOf([line('a', 1, 2, Number.NaN, 0, 5, 6)], log));
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(svg.match(/fill="white" stroke="#0072B2"/g)).toHaveLength(3 + 1);
  });

  test('a bar chart prints each value, zero included, and names its rows once', async () => {
    const panel = (title, ...values) => ({ title, decimals: 2, bars: values.map((value) => ({ value })) });
    const rows = ['<first>', 'second'].map((name) => ({ name, color: '#123456' }));
    const svg = await renderSvg({ title: 'Title', rows, panels: [panel('a', 1.234, 5), panel('b', 0, 0)] });
    expect(svg).not.toMatch(/NaN|undefined/);
    expect(svg.match(/>(\d\.\d\d|&lt;first&gt;)</g)).toEqual([
      '>&lt;first&gt;<',
      '>1.23<',
      '>5.00<',
      '>0.00<',
      '>0.00<',
    ]);
  });

  test('bars of a shared scale compare across panels', async () => {
    const panels = [8, 2].map((value) => ({ title: 'a', decimals: 0, bars: [{ value }] }));
    const ratio = async (sharedScale) => {
      const svg = await renderSvg({ title: 'Title', rows: [{ name: 'a', color: '#123456' }], panels, sharedScale });
      const [long, short] = [...svg.matchAll(/ d="M[^"h]+h([\d.]+)[^>]+#123456/g)].map(([, width]) => Number(width));
      return long / short;
    };
    expect(await ratio(false)).toBeCloseTo(1);
    expect(await ratio(true)).toBeCloseTo(4);
  });

  test('the PNG draws text with the bundled font', async () => {
    const [first, second] = await Promise.all(
      ['σ 12', 'σ 21'].map(async (title) => renderPng(await renderSvg(plotOf([line('a', 1, 2)], { title })))),
    );
    expect(first.equals(second)).toBe(false);
  });

  test('writePlot writes both formats', async () => {
    const folder = await mkdtemp(path.join(tmpdir(), 'ecsi-plot-'));
    try {
      await writePlot(path.join(folder, 'one'), plotOf([line('a', 88.7)]));
      expect(await readFile(path.join(folder, 'one.svg'), 'utf8')).toMatch(/^<svg/);
      expect((await readFile(path.join(folder, 'one.png'))).toString('latin1', 1, 4)).toBe('PNG');
    } finally {
      await rm(folder, { recursive: true });
    }
  });
});
