import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { sweeperFor } from '../../../../lab/sweep/hosted/sweeper.js';
import type { SweepResult } from '../../../../lab/sweep/index.js';
import { SWEEP, SWEEP_POINT } from '../../../../services/medium/sweeps/shapes.js';
import { Sweeps } from '../../../../services/medium/sweeps/sweeps.js';
import { PACKAGE_ROOT } from '../../../../shared/package.js';
import { scratchFolder } from '../../../support/cli.js';
import { small, until } from '../network/network.js';
import { startApi } from './api.js';

const { scenario } = small({ rounds: 2 });

test('a sweep gives the rates of its drops, each of which opens as a run', async () => {
  const { ask, call, finish } = await startApi({ sweeper: sweeperFor(scratchFolder()) });
  const baseline = { 'feedback.beams': 8 };
  const request = { scenario, vary: { 'feedback.beams': '4:4:8', scheme: ['ecsi-sc'] }, drops: 3, baseline };
  expect(await ask('/api/sweeps', request)).toMatchObject({ id: '1', state: 'running', done: 0, total: 6 });
  await until(async () => expect(await ask('/api/sweeps')).toMatchObject([{ state: 'done', done: 6 }]));
  const { points } = SWEEP.parse(await ask('/api/sweeps/1'));
  const result = await ask<SweepResult>('/api/sweeps/1/result');
  expect(result.points).toMatchObject(points);
  const [{ against }] = SWEEP.parse(await ask('/api/sweeps/1?against=1')).points;
  expect([against, against?.ratio]).toEqual([result.points[0].versusBaseline, expect.any(Number)]);

  const point = SWEEP_POINT.parse(await ask('/api/sweeps/1/points/0'));
  const rates = [0, 1, 2].map((drop) => runInProcess({ scenario: { ...point.scenario, drop } }).rounds[2].sumRate);
  expect([point.scenario.feedback.beams, point.sumRates]).toEqual([4, rates]);
  const run = await ask<{ id: string; name: string }>('/api/sweeps/1/points/0/drops/2', '');
  expect(run.name).toBe('Sweep 1, drop 2, feedback.beams=4, scheme=ecsi-sc');
  expect((await finish(run.id)).rounds[2].sumRate).toBe(rates[2]);
  for (const path of ['2/drops/0', '0/drops/3'])
    expect((await call(`/api/sweeps/1/points/${path}`, '')).status).toBe(404);
});

test('a stopped sweep keeps its drops over a restart, until it is deleted', async () => {
  const outDir = scratchFolder();
  const { ask, call } = await startApi({ outDir, sweeper: sweeperFor(outDir) });
  await ask('/api/sweeps', { scenario, drops: 400_000 });
  await until(async () => expect(SWEEP.parse(await ask('/api/sweeps/1')).points[0].drops).toBeGreaterThan(1));
  expect((await call('/api/sweeps/1', '', 'DELETE')).status).toBe(409);
  const { done } = await ask<{ done: number }>('/api/sweeps/1/stop', '');
  const next = new Sweeps({ outDir });
  expect(next.list()).toMatchObject([{ state: 'stopped', points: [{ sumRates: { length: done } }] }]);
  await next.close();
  await ask('/api/sweeps/1', '', 'DELETE');
  expect(await ask('/api/sweeps')).toEqual([]);
});

test('a bad sweep is refused before it is listed, and reaches only the data folder', async () => {
  const { ask, call } = await startApi({ sweeper: sweeperFor(scratchFolder()) });
  const outside = join(PACKAGE_ROOT, 'test/fixtures/vectors/small.npy');
  for (const [body, error] of [
    [{ out: 'here' }, /out is not a key/],
    [{ drops: 'many' }, /drops must be a whole number/],
    [{ vary: { rounds: 3 } }, /vary.rounds must be a list/],
    [{ vary: { 'channel.file': [outside] } }, /not a file in the medium's data folder/],
    [{ scenario, drops: 1_000_000 }, /Use "ecsi sweep"/],
  ] as const) {
    const response = await call('/api/sweeps', body);
    expect([response.status, (await response.json()).error]).toEqual([400, expect.stringMatching(error)]);
  }
  expect(await ask('/api/sweeps')).toEqual([]);
});
