import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { parseScenario, prepareScenario } from '../../../../shared/files/scenario/index.js';
import { small, withoutNodes } from '../network/network.js';
import { startApi } from './api.js';

test('a run whose links and nodes were changed by hand is repeated by its result', async () => {
  const { ask, call, pausedAfter, step, finish } = await startApi();
  const id = await pausedAfter(small({ ue: { speedKmh: 3 }, rounds: 12 }), 2);
  const changes = [
    ['backhaul', { between: ['bs0', 'bs1'], cut: true }],
    ['nodes', { node: 'UE 3', onAir: false }],
    ['uplink', { latencyMs: '3 ms' }],
    ['nodes', { node: 'ue3', onAir: true }],
    ['backhaul', { between: [1, 0], cut: false }],
  ] as const;
  for (const [index, [route, body]] of changes.entries()) {
    expect(await ask(`/api/runs/${id}/${route}`, body)).toEqual({ round: 2 + index });
    await step(id, 1);
  }
  await finish(id);

  const text = await (await call(`/api/runs/${id}/result`)).text();
  const result: RunResult = JSON.parse(text);
  expect(result.scenario).toMatchObject({
    backhaul: { changes: [{ round: 2, between: [0, 1], cut: true }, { round: 6 }] },
    uplink: { changes: [{ round: 4, latencyMs: 3 }] },
    nodeChanges: [{ round: 3, node: 'ue3', onAir: false }, { round: 5 }],
  });
  expect(result.overhead.backhaul.dropped).toBeGreaterThan(0);
  expect([2, 3, 4, 12].map((round) => result.rounds[round].streamRates[3][0] > 0)).toEqual([true, false, false, true]);
  expect(withoutNodes(runInProcess(await prepareScenario(parseScenario(text))))).toEqual(withoutNodes(result));
});

test('a change that the run cannot have is refused, and leaves no trace', async () => {
  const { call, medium, pausedAfter } = await startApi();
  const id = await pausedAfter(small(), 1);
  for (const [route, body, error] of [
    ['backhaul', { between: [0, 1] }, /at least one of latencyMs/],
    ['backhaul', { between: [0, 2], cut: true }, /no bs2. Its nodes are bs0, bs1, ue0/],
    ['backhaul', { between: [0, 'central-unit'], cut: true }, /no central-unit/],
    ['backhaul', { between: [1, 1], cut: true }, /two different ends/],
    ['uplink', { cut: true }, /cut is not a key/],
    ['uplink', { round: 5, loss: 1 }, /round is not a key/],
    ['nodes', { node: 'ue4', onAir: false }, /no ue4/],
    ['nodes', { node: 'ue1' }, /onAir is missing/],
  ] as const) {
    const response = await call(`/api/runs/${id}/${route}`, body);
    expect([response.status, (await response.json()).error]).toEqual([400, expect.stringMatching(error)]);
  }
  expect(medium.run(id).scenario).toEqual(small().scenario);
});
