import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { EXPERIMENTS } from '../../../lab/figures/catalogue.js';
import { reproduce } from '../../../lab/figures/index.js';
import { reportHtml } from '../../../lab/figures/output/report.js';
import { runSweep } from '../../../lab/sweep/index.js';
import { runCli, scratchFolder } from '../../support/cli.js';

const TIMEOUT_MS = 300_000;

async function reproduceInto(out, drops, ...figures) {
  const flags = ['--drops', String(drops), '--workers', '1', '--out', out, '--json'];
  const { status, stdout, stderr } = await runCli(['reproduce', ...figures, ...flags]);
  expect(status, stderr).toBe(0);
  return { stderr, experiments: JSON.parse(stdout).experiments };
}

test('the figures of several commands are written with their data, into one report', {
  timeout: TIMEOUT_MS,
}, async () => {
  const out = scratchFolder();
  const first = await reproduceInto(out, 2, 'Rounds');
  const second = await reproduceInto(out, 1, 'beyond');
  const third = await reproduceInto(out, 2);
  expect(third.stderr).toContain('Resuming with');
  expect(third.experiments[0]).toEqual(first.experiments[0]);

  const read = (name) => fs.readFileSync(path.join(out, name), 'utf8');
  const { experiments } = JSON.parse(read('reproduce.json'));
  expect(experiments).toEqual([...third.experiments, ...second.experiments]);
  const figures = experiments.flatMap((experiment) => experiment.figures);
  expect(figures).toHaveLength(10 + 4);
  for (const { name, plot } of figures) {
    expect(read(`${name}.svg`), name).not.toMatch(/NaN|undefined/);
    expect(read(`${name}.png`).slice(1, 4)).toBe('PNG');
    const values = plot.panels
      ? plot.panels.flatMap(({ bars }) => bars.map(({ value }) => value))
      : plot.series.flatMap(({ points }) => points.map(({ y }) => y));
    expect(values.every(Number.isFinite), name).toBe(true);
    const cells = new Set(read(`${name}.csv`).split(/[,\n]/));
    expect(
      values.filter((value) => !cells.has(String(value))),
      name,
    ).toEqual([]);
  }

  const report = read('report.html');
  expect(report.match(/<img /g)).toHaveLength(figures.length);
  expect(report).not.toMatch(/(src|href)="(?!data:|#)/);
  for (const { quantity } of experiments.flatMap(({ claims }) => claims)) expect(report).toContain(quantity);

  // The CSI curves are read from round 0 of the ECSI runs. They must be what the CSI schemes give by themselves.
  const { points } = await runSweep({
    vary: { scheme: ['csi-sc', 'csi-ic', 'ecsi-sc', 'ecsi-ic'] },
    drops: 2,
    workers: 1,
  });
  expect(figures[0].plot.series.map((series) => series.points.at(-1).y)).toEqual(
    points.map((point) => point.meanSumRate),
  );
});

test('an unknown figure is refused with the choices, before anything is written', async () => {
  const out = path.join(scratchFolder(), 'new');
  const { status, stderr } = await runCli(['reproduce', 'rounds', 'lateny', '--out', out]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/"lateny".*latency/);
  expect(fs.existsSync(out)).toBe(false);
});

test('a folder that cannot be made is refused', async () => {
  const out = path.join(scratchFolder(), 'file');
  fs.writeFileSync(out, 'kept');
  const { status, stderr } = await runCli(['reproduce', '--out', out]);
  expect(status).toBe(2);
  expect(stderr).toContain(out);
});

test("a newer ecsi's folder is refused and left as it is", async () => {
  const out = scratchFolder();
  fs.writeFileSync(path.join(out, 'reproduce.json'), '{"formatVersion":2}');
  await expect(reproduce({ figures: ['error'], drops: 1, out })).rejects.toThrow(/newer ecsi/);
  expect(fs.readdirSync(out)).toEqual(['reproduce.json']);
});

test('a damaged result in the folder is named and replaced', async () => {
  const out = scratchFolder();
  const file = path.join(out, 'reproduce.json');
  fs.writeFileSync(file, '{"formatVersion":1,"vers');
  const notices: string[] = [];
  await reproduce({ figures: ['error'], drops: 1, out, onNotice: (message) => notices.push(message) });
  expect(notices[0]).toContain(file);
  expect(JSON.parse(fs.readFileSync(file, 'utf8')).experiments).toMatchObject([{ name: 'error', drops: 1 }]);
});

test("another build's figures stay in the folder's report, under that build's name", async () => {
  const out = scratchFolder();
  const file = path.join(out, 'reproduce.json');
  const earlier = { name: 'rounds', description: 'Rounds', drops: 7, claims: [], findings: [], figures: [] };
  fs.writeFileSync(file, JSON.stringify({ formatVersion: 1, version: '0.1.0+old', experiments: [earlier] }));
  await reproduce({ figures: ['error'], drops: 1, out });
  const [kept, added] = JSON.parse(fs.readFileSync(file, 'utf8')).experiments;
  expect(kept).toEqual({ ...earlier, version: '0.1.0+old' });
  expect(added.figures.map(({ plot }) => plot.title)).toEqual([expect.any(String), expect.stringMatching(/fit.*±60°/)]);
  expect(fs.readFileSync(path.join(out, 'report.html'), 'utf8')).toContain('another build, 0.1.0+old');
});

test('the help lists every figure', async () => {
  const { stdout } = await runCli(['reproduce', '--help']);
  for (const { name } of EXPERIMENTS) expect(stdout).toContain(`\n  ${name} `);
});

test('text in the report stays text', () => {
  const claim = { quantity: '<i>', paper: '<i>', unit: '%', measured: { value: 1 }, verdict: 'differs' };
  const experiment = { name: '"><i>', description: '<i>', drops: 1, figures: [], findings: [], claims: [claim] };
  expect(reportHtml({ version: '<i>', experiments: [experiment] }, new Map())).not.toContain('<i>');
});
