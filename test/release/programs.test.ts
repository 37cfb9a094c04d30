// Programs that were written for version 0.1.0 keep working.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { applyOverrides, runScenario } from '../../index.js';
import { PACKAGE_ROOT } from '../../shared/package.js';
import { faults, startNetwork, TOKEN, until } from '../services/medium/network/network.js';
import { startProgram } from '../support/cli.js';
import { requireProgram, requirePython } from '../support/programs.js';
import { expectKept, FIXTURES, FREE_IN_A_RUN, fixture } from './release.js';

const RUNS = fixture('runs.json');

/** Where a run lost messages, the release's totals could exceed the sum of its rounds. That was a fault. */
function totalsEqualParts({ rounds, overhead }) {
  const sum = (field) => rounds.reduce((total, round) => total + round[field], 0);
  return overhead.uplink.payloadBits === sum('feedbackBits') && overhead.backhaul.payloadBits === sum('backhaulBits');
}

test.each(RUNS.map((run) => [run.set.slice(7).join(' ') || 'the paper', run]))(
  'a scenario gives the results that it gave: %s',
  async (_, { set, result }) => {
    const free = totalsEqualParts(result) ? FREE_IN_A_RUN : [...FREE_IN_A_RUN, 'overhead', 'events'];
    expectKept(await runScenario(applyOverrides({}, set)), result, free);
  },
);

test('a program that uses every export prints what it printed', async () => {
  const { code } = transformSync(readFileSync(join(FIXTURES, 'program.ts'), 'utf8'), { loader: 'ts' });
  const { child, exited } = startProgram(process.execPath, ['--input-type=module'], { cwd: PACKAGE_ROOT });
  child.stdin.end(code);
  const { status, stdout, stderr } = await exited;
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expectKept(JSON.parse(stdout), fixture('program.json'));
});

test('every command has its flags, at the path where the command was', async () => {
  for (const [command, flags] of Object.entries(fixture('interface.json').flags)) {
    const args = [join(PACKAGE_ROOT, 'dist/services/cli/main.js'), ...command.split(' '), '--help'];
    const { stdout } = await startProgram(process.execPath, args).exited;
    expect(stdout.match(/--[\w-]+/g), command).toEqual(expect.arrayContaining(flags));
  }
});

test("the release's Python UE, with the release's .proto files, takes a UE's place", async (context) => {
  requireProgram(context, 'protoc');
  const python = requirePython(context, 'websockets', 'google.protobuf', 'numpy');
  const { result } = RUNS.find(({ set }) => set.includes('feedback.lossless=true'));
  const differential = applyOverrides(RUNS[5].result.scenario, ['pilots.ideal=true', 'feedback.differential=true']);
  const network = await startNetwork();
  network.hostAll({ scenario: result.scenario }, 'ue3');
  const args = ['-B', join(FIXTURES, 'examples/python-ue/main.py'), '--medium', network.url, '--id', '3'];
  const { output } = startProgram(python, args, { env: { ECSI_TOKEN: TOKEN, OPENBLAS_NUM_THREADS: '1' } });
  await until(() => expect(output.stderr).toContain('Attached as ue3'));
  for (const { scenario, rounds } of [result, await runScenario(differential)]) {
    const now = await network.run({ scenario });
    expect(faults(now), output.stderr).toEqual([]);
    for (const [index, { sumRate, feedbackBits }] of rounds.entries()) {
      expect(now.rounds[index]).toMatchObject({ sumRate: expect.closeTo(sumRate, 4), feedbackBits });
    }
  }
});
