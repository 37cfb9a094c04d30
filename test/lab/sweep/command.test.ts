import fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { runSweep } from '../../../lab/sweep/index.js';
import { runCli, scratchFolder, startCli } from '../../support/cli.js';
import { SMALL, SMALL_FLAGS } from './support.js';

function savedBytes(out) {
  const folder = join(out, 'checkpoint');
  const files = fs.readdirSync(folder).filter((name) => name.endsWith('.drops'));
  return files.reduce((bytes, name) => bytes + fs.statSync(join(folder, name)).size, 0);
}

it('resumes after a kill and after Ctrl-C, and writes the result of an uninterrupted sweep', async () => {
  const out = scratchFolder();
  const command = ['sweep', ...SMALL_FLAGS, '--vary', 'scheme=ecsi-sc,ecsi-ic', '--out', out, '--json'];
  let bytes = 0;
  for (const signal of ['SIGKILL', 'SIGINT']) {
    const { child, exited } = startCli([...command, '--drops', '1000000', '--workers', '1']);
    await vi.waitFor(() => expect(savedBytes(out)).toBeGreaterThan(bytes + 1000), { timeout: 60_000, interval: 10 });
    child.kill(signal);
    const { status, stdout, stderr } = await exited;
    expect(stdout).toBe('');
    if (signal === 'SIGINT') expect([status, stderr]).toEqual([130, expect.stringContaining('same command resumes')]);
    bytes = savedBytes(out);
  }

  const { status, stdout, stderr } = await runCli([...command, '--drops', '150', '--workers', '2']);
  const expected = await runSweep({
    scenario: SMALL,
    vary: { scheme: ['ecsi-sc', 'ecsi-ic'] },
    drops: 150,
    workers: 1,
  });
  expect(status).toBe(0);
  expect(stderr).toMatch(/Resuming with \d+ drops/);
  expect(JSON.parse(stdout)).toEqual(expected);

  const read = (name) => fs.readFileSync(join(out, name), 'latin1');
  const { meanSumRate, ci95, meanSumRateByRound } = expected.points[1];
  expect(read('sweep.json')).toBe(stdout);
  expect(read('sweep.csv')).toMatch(/^scheme,drops,meanSumRate,ci95,/);
  expect(read('sweep.csv')).toContain(`\necsi-ic,150,${meanSumRate},${ci95},`);
  expect(read('sweep-rounds.csv')).toContain(`\necsi-ic,2,${meanSumRateByRound[2]},`);
  for (const name of ['sweep', 'sweep-rounds']) {
    expect(read(`${name}.svg`)).toContain('ecsi-sc');
    expect(read(`${name}.png`)).toMatch(/^\x89PNG/);
  }
});

it('prints a table whose single drop is that of "ecsi run"', async () => {
  const run = await runCli(['run', ...SMALL_FLAGS, '--in-process', '--json']);
  const { stdout } = await runCli(['sweep', ...SMALL_FLAGS, '--drops', '1']);
  expect(stdout).toContain('round 3, over 1 drop');
  expect(stdout.trim().split('\n').at(-1).split(/ +/).slice(0, 3)).toEqual([
    'ecsi-ic',
    JSON.parse(run.stdout).rounds[3].sumRate.toFixed(2),
    '-',
  ]);
});

it('exits with 2 for a bad point', async () => {
  const { status, stdout, stderr } = await runCli(['sweep', '--vary', 'feedback.beams=8,64', '--json']);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('feedback.beams=64');
});
