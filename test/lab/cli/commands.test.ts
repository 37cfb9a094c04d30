import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { runInProcess } from '../../../lab/run/in-process.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { resolveScenario } from '../../../shared/files/scenario/index.js';
import { host, startNetwork, TOKEN, until, withoutNodes } from '../../services/medium/network/network.js';
import { runCli, type Started, scratchFolder, startCli } from '../../support/cli.js';
import { requireProgram } from '../../support/programs.js';

function set(...keys: string[]): string[] {
  return keys.flatMap((key) => ['--set', key]);
}

const TINY = set('bs.count=1', 'bs.antennas=4', 'ue.count=2', 'ue.antennas=2');

beforeEach((context) => void requireProgram(context, 'ps'));

/** The living processes: zombies are left out. */
function processes(): { pid: number; parent: number; command: string }[] {
  const lines = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' })
    .trim()
    .split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , ...command]) => ({ pid: Number(pid), parent: Number(parent), command: command.join(' ') }));
}

function childrenOf({ child }: Started): ReturnType<typeof processes> {
  return processes().filter(({ parent }) => parent === child.pid);
}

function printed({ output }: Started, stream: 'stdout' | 'stderr', pattern: RegExp): Promise<RegExpExecArray> {
  return until(() => {
    expect(output[stream]).toMatch(pattern);
    return pattern.exec(output[stream]) as RegExpExecArray;
  });
}

async function apiOf(service: Started): Promise<{ url: string; call(path: string, body?: object): Promise<never> }> {
  const [, url, token] = await printed(service, 'stdout', /(http:\S+)\/#token=(\S+)/);
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const call = async (path: string, body?: object): Promise<never> =>
    (await fetch(url + path, { headers, method: body ? 'POST' : 'GET', body: JSON.stringify(body) })).json() as never;
  return { url, call };
}

describe('ecsi run', () => {
  test("runs the paper's scenario in a process a node, twice, exactly as in one process", async () => {
    const folder = scratchFolder();
    const expected = withoutNodes(runInProcess({ scenario: resolveScenario({ drop: 3 }) }));
    for (const [index, [flags, pids]] of (
      [
        [[], 12],
        [['--count', '8'], 2],
        [['--in-process'], 1],
      ] as const
    ).entries()) {
      const capture = join(folder, `${index}.pcapng`);
      const { status, stdout } = await runCli(['run', '--drop', '3', '--json', '--capture', capture, ...flags]);
      expect(status).toBe(0);
      const result: RunResult = JSON.parse(stdout);
      expect(withoutNodes(result)).toEqual(expected);
      expect(new Set(result.nodes.map(({ pid }) => pid)).size).toBe(pids);
      expect(processes().filter(({ pid }) => result.nodes.some((node) => node.pid === pid))).toEqual([]);
      expect(readFileSync(capture).equals(readFileSync(join(folder, '0.pcapng')))).toBe(true);
    }
  });

  test('with jitter and loss, prints the table and writes its files', async () => {
    const cwd = scratchFolder();
    const backhaul = { latencyMs: 60, jitterMs: 20, loss: 0.1 };
    writeFileSync(join(cwd, 'dsl.json'), JSON.stringify({ architecture: 'centralized', backhaul }));
    const { status, stdout } = await runCli(
      ['run', 'dsl.json', '--count', '8', '--out', 'out', '--export', 'run.npz'],
      { cwd },
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/Sum rate/);
    const result = JSON.parse(readFileSync(join(cwd, 'out/result.json'), 'utf8'));
    expect(withoutNodes(result)).toEqual(withoutNodes(runInProcess({ scenario: result.scenario })));
    expect(statSync(join(cwd, 'run.npz')).size).toBeGreaterThan(10_000);
  });

  test('exits 2 for bad input, before anything runs', async () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');
    expect(await runCli(['run', ...set('feedback.beams=99')])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('feedback.beams'),
    });
    const { status, stderr } = await runCli(['run', '--out', file]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('Cannot write to --out')]);
  });

  test.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGKILL', null],
  ] as const)('leaves no process behind after %s', async ([signal, status]) => {
    const run = startCli(['run', ...TINY, ...set('rounds=1000000'), '--count', '2', '--log-level', 'info'], {
      env: { ECSI_TOKEN: TOKEN },
    });
    await printed(run, 'stderr', /Started/);
    const children = childrenOf(run);
    expect(children).toHaveLength(2);
    for (const { command } of children) expect(command).not.toContain(TOKEN);
    run.child.kill(signal);
    expect(await run.exited).toMatchObject({ status, stdout: expect.stringMatching(/^$|PARTIAL/) });
    await until(() => expect(processes().filter(({ pid }) => children.some((child) => child.pid === pid))).toEqual([]));
  });

  async function runAndKill(node: string): Started['exited'] {
    const run = startCli([
      'run',
      ...TINY,
      ...set('rounds=40', 'timing.clock=wall', 'timing.slowdown=40'),
      '--json',
      '--log-level',
      'info',
    ]);
    const [, pid] = await printed(
      run,
      'stderr',
      new RegExp(`"node":"${node}","msg":"Attached: process (\\d+)[^]*Started`),
    );
    process.kill(Number(pid), 'SIGKILL');
    return run.exited;
  }

  test('warns when it has lost a node', async () => {
    const { status, stderr } = await runAndKill('ue1');
    expect([status, stderr]).toEqual([0, expect.stringContaining('WARNING: The run lost ue1.')]);
  });

  test('fails when it has lost its only BS', async () => {
    const { status, stdout, stderr } = await runAndKill('bs0');
    expect([status, stdout, stderr]).toEqual([
      1,
      '',
      expect.stringMatching(/error: The run failed.*Every BS was lost/),
    ]);
  });
});

test('ecsi up prints the table, stays up, and starts the nodes that a later run needs', async () => {
  const up = startCli(['up', ...TINY, '--port', '0', '--count', '4', '--external', 'ue1'], {
    cwd: scratchFolder(),
    env: { ECSI_TOKEN: TOKEN },
  });
  const { url, call } = await apiOf(up);
  await printed(up, 'stderr', /Waiting for ue1 to attach/);
  host('ue', { medium: url, token: TOKEN });
  await printed(up, 'stdout', /Run 1: .*Sum rate/s);
  const { id } = await call('/api/runs', { rounds: 1, bs: { count: 1 }, ue: { count: 5 } });
  await until(async () => expect(await call(`/api/runs/${id}`)).toMatchObject({ state: 'done' }));

  const children = childrenOf(up);
  expect(children).toHaveLength(4);
  up.child.kill('SIGINT');
  expect((await up.exited).status).toBe(0);
  expect(processes().filter(({ pid }) => children.some((child) => child.pid === pid))).toEqual([]);
});

test('nodes outlive a restart of ecsi medium, which keeps its token and its runs, and grows with the nodes', async () => {
  const cwd = scratchFolder();
  const tokenFile = join(cwd, 'secret/token');
  const env = { ECSI_TOKEN: '', ECSI_TOKEN_FILE: tokenFile, ECSI_GROW: 'false' };
  const first = startCli(['medium', ...TINY, '--port', '0'], { cwd, env });
  const { url, call: callFirst } = await apiOf(first);
  expect(statSync(tokenFile).mode & 0o077).toBe(0);
  // These nodes start before their token file exists.
  const copy = join(cwd, 'copy');
  host('bs', { medium: url, tokenFile: copy });
  host('ue', { medium: url, tokenFile: copy, count: 3 });
  writeFileSync(copy, readFileSync(tokenFile));
  await printed(first, 'stdout', /Run 1: /);
  const { result } = await callFirst('/api/runs/1');
  first.child.kill('SIGKILL');
  await first.exited;

  const second = startCli(['medium', ...TINY, '--grow'], { cwd, env: { ...env, ECSI_PORT: new URL(url).port } });
  await printed(second, 'stdout', /Run 2: .* 2 UEs.*Run 3: .* 3 UEs/s);
  expect(await callFirst('/api/runs/1')).toMatchObject({ state: 'done', result });
  expect(existsSync(join(cwd, 'out/runs/3/result.json'))).toBe(true);
  second.child.kill('SIGTERM');
  expect((await second.exited).status).toBe(0);
});

test('a node with a wrong token, or none, exits 2 and says what to set', async () => {
  const { url } = await startNetwork();
  for (const ECSI_TOKEN of ['wrong', '']) {
    const { status, stderr } = await runCli(['ue', '--medium', url], { env: { ECSI_TOKEN } });
    expect([status, stderr]).toEqual([2, expect.stringContaining('Set ECSI_TOKEN')]);
  }
});

test.for(['run', 'up'])('ecsi %s gives a warning about its input once', async (command) => {
  const flags = command === 'up' ? ['--port', '0'] : [];
  const loud = set('bs.powerDbm=90', 'ue.noiseDbm=-150', 'rounds=0');
  const started = startCli([command, ...TINY, ...loud, '--count', '2', ...flags], { cwd: scratchFolder() });
  await printed(started, 'stdout', /bit\/s\/Hz/);
  if (command === 'up') started.child.kill('SIGTERM');
  expect((await started.exited).stderr.match(/A link can have an SNR/g)).toHaveLength(1);
});
