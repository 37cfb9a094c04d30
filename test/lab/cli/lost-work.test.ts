import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { runInProcess } from '../../../lab/run/in-process.js';
import { Medium } from '../../../services/medium/medium.js';
import { CaptureReader } from '../../../shared/files/capture/reader.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { host, TOKEN, until } from '../../services/medium/network/network.js';
import { CLI, scratchFolder, startCli, startProgram } from '../../support/cli.js';

const ENDLESS = 'bs.count=1 bs.antennas=4 ue.count=1 ue.antennas=1 rounds=100000'
  .split(' ')
  .flatMap((key) => ['--set', key]);

/** Its last round may lack the reports that follow the scoring. */
function expectStartOfRun({ partial, scenario, rounds }: RunResult, atLeast: number): void {
  expect(partial).toBe(true);
  expect(rounds.length).toBeGreaterThanOrEqual(atLeast);
  const whole = runInProcess({ scenario: { ...scenario, rounds: atLeast } });
  expect(rounds.slice(0, atLeast - 1)).toEqual(whole.rounds.slice(0, atLeast - 1));
}

test.for([
  ['in processes', ['--out', '.']],
  ['in one process', ['--in-process']],
] as const)('Ctrl-C of a run %s keeps its rounds', async ([, flags]) => {
  const cwd = scratchFolder();
  const capture = join(cwd, 'run.pcapng');
  const { child, exited } = startCli(['run', ...ENDLESS, ...flags, '--capture', capture, '--json'], { cwd });
  await until(() => expect(statSync(capture).size).toBeGreaterThan(200_000));
  child.kill('SIGINT');
  const { status, stdout } = await exited;
  expect(status).toBe(130);
  const result = JSON.parse(stdout);
  expectStartOfRun(result, 5);
  expect(new CaptureReader(capture).warnings).toEqual([]);
  if (flags[0] === '--out') expect(JSON.parse(readFileSync(join(cwd, 'result.json'), 'utf8'))).toEqual(result);
});

test.for([
  ['SIGTERM', 'closed', ''],
  ['SIGKILL', 'full', '>/dev/full'],
] as const)(
  'a medium keeps its rounds over %s, and outlives an output that is %s',
  async ([signal, , redirect], { skip }) => {
    skip(redirect !== '' && !existsSync('/dev/full'), 'This system has no /dev/full.');
    const outDir = scratchFolder();
    const args = [process.execPath, CLI, 'medium', ...ENDLESS, '--port', '0', '--out', outDir, '--capture-limit', '0'];
    const { child, output, exited } = startProgram('sh', ['-c', `exec "$@" ${redirect}`, 'sh', ...args], {
      env: { ECSI_TOKEN: TOKEN },
    });
    child.stdout?.destroy();
    const url = await until(() => (/Listening on (\S+)\./.exec(output.stderr) as RegExpExecArray)[1]);
    child.stderr?.destroy();
    for (const role of ['bs', 'ue'] as const) host(role, { medium: url, token: TOKEN });
    const ask = async (path: string, method?: string): Promise<{ round: number }> =>
      (await fetch(`${url}/api/runs/1${path}`, { method, headers: { authorization: `Bearer ${TOKEN}` } })).json();
    await until(async () => expect((await ask('')).round).toBeGreaterThan(5));
    const { round } = await ask('/pause', 'POST');
    if (signal === 'SIGKILL') {
      await until(() => expect(readFileSync(join(outDir, '1/journal.jsonl'), 'utf8')).toContain(`{"round":${round},`));
    }
    child.kill(signal);
    expect((await exited).status).toBe(signal === 'SIGTERM' ? 0 : null);

    const next = new Medium({ outDir });
    expect(next.run('1')).toMatchObject({ state: 'failed', partial: true, round });
    expectStartOfRun((await next.result('1')) as RunResult, round + 1);
    await next.close();
  },
);

test('a capture on a full disk is named with the cause, and costs no other output', async ({ skip }) => {
  skip(!existsSync('/dev/full'), 'This system has no /dev/full.');
  const cwd = scratchFolder();
  const flags = ['--set', 'rounds=0', '--in-process', '--capture', '/dev/full', '--out', '.'];
  const { status, stderr } = await startCli(['run', ...ENDLESS.slice(0, -2), ...flags], { cwd }).exited;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/\nerror: .*\/dev\/full.*ENOSPC.*\n$/)]);
  expect(existsSync(join(cwd, 'result.json'))).toBe(true);
});

test('the nodes of a run wait for a medium that stalls, as it does over a large channel', async ({ skip }) => {
  skip(process.platform === 'win32', 'This system cannot suspend a process.');
  const capture = join(scratchFolder(), 'run.pcapng');
  const { child, exited } = startCli(['run', ...ENDLESS, '--node-timeout', '2', '--capture', capture, '--json']);
  const captured = (bytes: number): Promise<void> => until(() => expect(statSync(capture).size).toBeGreaterThan(bytes));
  await captured(10_000);
  child.kill('SIGSTOP');
  await setTimeout(5000);
  child.kill('SIGCONT');
  await captured(statSync(capture).size + 20_000);
  child.kill('SIGINT');
  expect(JSON.parse((await exited).stdout).events).toMatchObject([{ type: 'stopped' }]);
});
