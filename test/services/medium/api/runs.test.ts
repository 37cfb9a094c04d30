import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import * as shapes from '../../../../services/medium/api/shapes.js';
import { CaptureReader } from '../../../../shared/files/capture/reader.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { type Preset, parseScenario, prepareScenario } from '../../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../../support/cli.js';
import { small, until, withoutNodes } from '../network/network.js';
import { startApi } from './api.js';

type Run = shapes.RunSummary & { result: RunResult };

test('a posted scenario runs, and every view of it agrees with an in-process run', async () => {
  const { ask, call, play } = await startApi();
  const id = await play();
  const expected = runInProcess(small());
  const run = await ask<Run>(`/api/runs/${id}`);
  expect(shapes.RUN.parse(run)).toMatchObject({ id, state: 'done', round: 8 });
  expect(withoutNodes(run.result)).toEqual(withoutNodes(expected));
  expect(await ask('/api/runs')).toEqual([run]);
  expect(await ask(`/api/runs/${id}?result=false`)).not.toHaveProperty('result');
  expect(await ask(`/api/runs/${id}/result`)).toEqual(run.result);
  expect(shapes.NODES.parse(await ask('/api/nodes'))).toEqual(expect.arrayContaining(run.result.nodes));
  expect(shapes.ROUND.parse(await ask(`/api/runs/${id}/rounds/3`))).toEqual(expected.rounds[3]);
  expect(shapes.OVERVIEW.parse(await ask(`/api/runs/${id}/overview`)).overhead).toEqual(expected.overhead);
  const { sumRate } = shapes.SERIES.parse(await ask(`/api/runs/${id}/series?from=5`));
  expect(sumRate).toEqual(expected.rounds.slice(5).map((round) => round.sumRate));

  const file = join(scratchFolder(), 'run.pcapng');
  writeFileSync(file, Buffer.from(await (await call(`/api/runs/${id}/capture`)).arrayBuffer()));
  const capture = new CaptureReader(file);
  const uplink = [...capture].filter((item) => item.kind === 'message' && item.link === 'uplink');
  expect([uplink.length, capture.warnings]).toEqual([expected.overhead.uplink.messages, []]);

  const metrics = await (await call('/metrics')).text();
  expect(metrics).toContain(`ecsi_payload_bits_total{link="uplink"} ${expected.overhead.uplink.payloadBits}\n`);
  expect(metrics).toContain(`ecsi_wire_bytes_total{link="backhaul"} ${expected.overhead.backhaul.wireBytes}\n`);
  for (const line of ['ecsi_rounds_total 9', 'ecsi_nodes{role="ue"} 4', 'ecsi_runs{state="done"} 1'])
    expect(metrics).toContain(`${line}\n`);
});

test('a run whose backhaul was changed by hand is repeated by its result', async () => {
  const { ask, call, medium } = await startApi();
  const { id } = await ask<Run>('/api/runs?paused=true', small({ ue: { speedKmh: 3 }, rounds: 12 }).scenario);
  await until(() => expect(medium.run(id).state).toBe('paused'));
  for (const round of [0, 1, 2])
    expect(await ask(`/api/runs/${id}/step`, '')).toMatchObject({ state: 'paused', round });
  expect(await ask(`/api/runs/${id}`)).toHaveProperty('result', null);
  expect(await ask(`/api/runs/${id}/backhaul`, { latencyMs: 5, loss: '30 %' })).toEqual({ round: 3 });
  await ask(`/api/runs/${id}/resume`, '');
  await medium.ended(id);

  const text = await (await call(`/api/runs/${id}/result`)).text();
  const result: RunResult = JSON.parse(text);
  expect(result.scenario.backhaul.changes).toEqual([{ round: 3, latencyMs: 5, loss: 0.3 }]);
  expect(result.overhead.backhaul.dropped).toBeGreaterThan(0);
  expect(withoutNodes(runInProcess(await prepareScenario(parseScenario(text))))).toEqual(withoutNodes(result));
});

test('a run can be paused and stopped, and one that lacks nodes says which', async () => {
  const { ask, call, medium } = await startApi();
  const { id } = await ask<Run>('/api/runs', small({ rounds: 100_000 }).scenario);
  await until(() => expect(medium.run(id).round).toBeGreaterThan(0));
  const { round, state } = await ask<Run>(`/api/runs/${id}/pause`, {});
  expect(state).toBe('paused');
  expect((await call(`/api/runs/${id}/result`)).status).toBe(409);
  expect(await ask(`/api/runs/${id}/stop`, {})).toMatchObject({ state: 'done', round });
  expect((await call(`/api/runs/${id}/step`, {})).status).toBe(409);

  const waiting = await ask<Run>('/api/runs', 'bs: {count: 3}\nue: {count: 4}');
  expect(waiting).toMatchObject({ state: 'waiting', missing: ['bs2'] });
  expect(await ask(`/api/runs/${waiting.id}/stop`, {})).toMatchObject({ state: 'failed' });
});

test('bad requests are told what is wrong', async () => {
  const { ask, call, pausedAfter } = await startApi();
  const id = await pausedAfter(small(), 1);
  const cases: [path: string, body: unknown, status: number, error: RegExp][] = [
    ['/api/runs', { feedback: { beams: 64 } }, 400, /feedback.beams is 64.*32/],
    ['/api/runs', { sceme: 'csi-ic' }, 400, /Did you mean scheme/],
    ['/api/runs', [1], 400, /mapping/],
    ['/api/runs?pause=true', {}, 400, /pause is not a parameter/],
    ['/api/runs?paused=perhaps', {}, 400, /paused must be true or false/],
    ['/api/runs', `# ${'x'.repeat(2 ** 20)}`, 413, /too large/],
    [`/api/runs/${id}/backhaul`, '{"loss":', 400, /not JSON/],
    [`/api/runs/${id}/backhaul`, {}, 400, /at least one of .*latencyMs/],
    [`/api/runs/${id}/backhaul`, { loss: 2 }, 400, /loss is 2, but must be/],
    [`/api/runs/${id}/backhaul`, { latencyMs: null }, 400, /latencyMs has no value/],
    [`/api/runs/${id}/backhaul`, { latency: 2 }, 400, /Did you mean latencyMs/],
    [`/api/runs/${id}/series?from=-1`, undefined, 400, /from must be at least 0/],
    [`/api/runs/${id}/rounds/last`, undefined, 400, /round must be a whole number/],
    [`/api/runs/${id}/rounds/5`, undefined, 404, /has not scored round 5/],
    ['/api/runs/77', undefined, 404, /no run 77/],
    ['/api/runs/77/messages', undefined, 404, /no run 77/],
    ['/api/run', undefined, 404, /no route GET \/api\/run\./],
  ];
  for (const [path, body, status, error] of cases) {
    const response = await call(path, body);
    expect([response.status, (await response.json()).error], path).toEqual([status, expect.stringMatching(error)]);
  }
  expect(await ask('/api/runs')).toHaveLength(1);
  expect((await ask<shapes.Overview>(`/api/runs/${id}/overview`)).scenario.backhaul.changes).toBeUndefined();
});

test('validation names problems by key, and passes every preset', async () => {
  const { ask } = await startApi();
  const { valid, problems } = await ask<shapes.Validation>('/api/validate', { rounds: -1, 'uplink.loss': 'much' });
  expect([valid, problems.map(({ key }) => key)]).toEqual([false, ['rounds', 'uplink.loss']]);
  const presets = await ask<Preset[]>('/api/presets');
  expect(presets.map(({ name }) => name)).toContain('paper');
  for (const { input } of presets) expect(await ask('/api/validate', input)).toMatchObject({ valid: true });
});

test("a run's warnings are in its summary, its result and the store", async () => {
  const outDir = scratchFolder();
  const { ask, play, medium } = await startApi({ outDir });
  const id = await play({ channel: { paths: 1 }, ue: { streams: 2 }, rounds: 1 });
  const { warnings, result } = await ask<Run>(`/api/runs/${id}`);
  expect(warnings).toEqual([expect.stringContaining('more streams than their channels carry')]);
  expect(result.warnings).toEqual(warnings);
  await medium.close();
  const next = await startApi({ outDir });
  expect(await next.ask('/api/runs?result=false')).toMatchObject([{ warnings }]);
});
