import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runInProcess } from '../../lab/run/in-process.js';
import { faults, startNetwork, until } from '../services/medium/network/network.js';
import { LOSSY, scenarioWith, smallScenario } from '../shared/network/protocol/runs.js';
import { install, largestRateDifference } from './python-nodes.js';

test("the Python UE takes one UE's place, and every rate stays within 1e-4", async (context) => {
  const example = install(context, 'ue', 3);
  const paper = scenarioWith('pilots.ideal=true');
  const network = await startNetwork();
  network.hostAll({ scenario: { ...paper, architecture: 'centralized' } }, 'ue3');
  const { child, output } = example.start(network.url);
  await until(() => expect(output.stderr).toContain('Attached as ue3'));

  const variants = [
    `${LOSSY} feedback.differential=true precoding.weighted=true`,
    'scheme=ecsi-jt pilots.csiRs=ports feedback.interferers=1 ue.speedKmh=30 feedback.amplitudeBits=3 feedback.phaseBits=5',
    'precoding.acquisition=srs feedback.lossless=true',
  ];
  for (const scenario of [paper, ...variants.map(smallScenario)]) {
    const result = await network.run({ scenario });
    const expected = runInProcess({ scenario });
    expect(result.nodes).toContainEqual(expect.objectContaining({ role: 'ue', id: 3, pid: child.pid }));
    expect(faults(result), output.stderr).toEqual([]);
    expect(result.overhead).toEqual(expected.overhead);
    expect(largestRateDifference(result, expected)).toBeLessThan(1e-4);
  }
});

test('a change to its feedback changes the rates from round 1 on', async (context) => {
  const example = install(context, 'ue', 3);
  const file = join(example.folder, 'feedback.py');
  writeFileSync(file, readFileSync(file, 'utf8').replace('strongest_beams(effective, count)', 'np.arange(count)'));
  const prepared = { scenario: smallScenario('rounds=1') };
  const network = await startNetwork();
  network.hostAll(prepared, 'ue3');
  example.start(network.url);
  const [changed, usual] = [await network.run(prepared), runInProcess(prepared)];
  expect(faults(changed)).toEqual([]);
  expect(changed.rounds[0].sumRate).toBeCloseTo(usual.rounds[0].sumRate, 6);
  expect(changed.rounds[1].sumRate).not.toBeCloseTo(usual.rounds[1].sumRate, 1);
});

test('it says so when its token is refused', async (context) => {
  const example = install(context, 'ue', 3);
  const { status, stderr } = await example.start((await startNetwork()).url, 'wrong').exited;
  expect([status, stderr]).toEqual([1, expect.stringContaining('refuses the token')]);
});
