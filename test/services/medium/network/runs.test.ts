import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { Medium, RunStateError, UnknownRunError } from '../../../../services/medium/medium.js';
import {
  applyOverrides,
  prepareScenario,
  readScenarioFile,
  resolveScenario,
  type ScenarioInput,
} from '../../../../shared/files/scenario/index.js';
import { socketUrl } from '../../../../shared/network/transport/dial.js';
import { scratchFolder } from '../../../support/cli.js';
import { small, startNetwork, until, withoutNodes } from './network.js';

const ROUGH = {
  rounds: 25,
  ue: { speedKmh: 3 },
  backhaul: { latencyMs: 1, jitterMs: 4, loss: 0.15, rateMbps: 20 },
  uplink: { latencyMs: 0.5, loss: 0.1 },
};

test('one set of nodes runs every scheme, with jitter and loss, exactly as one process does', async () => {
  const network = await startNetwork();
  network.hostAll(small({ architecture: 'centralized' }));
  const variants: ScenarioInput[] = [
    ...(['csi-sc', 'csi-ic', 'ecsi-sc', 'ecsi-ic'] as const).flatMap((scheme) => [
      { scheme },
      { scheme, architecture: 'centralized' as const },
    ]),
    { scheme: 'csi-jt' },
    { scheme: 'ecsi-jt' },
    { feedback: { differential: true, reacquirePeriod: 9 }, precoding: { weighted: true } },
    { feedback: { lossless: true }, precoding: { acquisition: 'srs' }, pilots: { csiRs: 'ports' } },
    { backhaul: { loss: 1 } },
  ];
  for (const variant of variants) {
    const prepared = small({ ...ROUGH, ...variant });
    const result = await network.run(prepared);
    expect(result.overhead.uplink.messages).toBeGreaterThan(0);
    expect(withoutNodes(result), JSON.stringify(variant)).toEqual(withoutNodes(runInProcess(prepared)));
  }
});

test('a run names the nodes that it lacks, and does not hold up one that has its nodes', async () => {
  const network = await startNetwork();
  const { medium } = network;
  network.hostAll(small());
  const large = {
    scenario: resolveScenario({ rounds: 1, architecture: 'centralized', bs: { count: 3 }, ue: { count: 12 } }),
  };
  const { id } = medium.submit(large);
  await network.run(small());
  expect(medium.run(id)).toMatchObject({
    state: 'waiting',
    waitingFor: 'Waiting for bs2, ue4 to ue11 and central-unit to attach.',
  });
  expect(medium.run(id).missing).toHaveLength(10);

  network.host('bs');
  network.host('ue', { count: 10 });
  network.host('central-unit');
  expect((await network.finish(id)).nodes).toHaveLength(16);
});

test('pausing, stepping and changing the backhaul give a run that its scenario repeats', async () => {
  const network = await startNetwork();
  const { medium } = network;
  network.hostAll(small());
  const id = await network.pausedAfter(small({ ue: { speedKmh: 3 } }), 0);
  expect(medium.run(id).round).toBe(-1);
  for (const round of [0, 1, 2]) expect(await medium.step(id)).toMatchObject({ state: 'paused', round });
  expect(await medium.change(id, { key: 'backhaul.changes', values: { latencyMs: 5 } })).toBe(3);
  await medium.resume(id);
  expect(await medium.pause(id)).toMatchObject({ state: 'paused', round: 3 });

  const result = await network.finish(id);
  expect(result.rounds.map(({ otherCellAgeMs }) => otherCellAgeMs).slice(2)).toEqual([2, 2, 4, 6, 6, 6, 6]);
  expect(withoutNodes(runInProcess({ scenario: result.scenario }))).toEqual(withoutNodes(result));
  await expect(medium.step(id)).rejects.toThrow(RunStateError);
  expect(() => medium.run('77')).toThrow(UnknownRunError);
});

test('a run that is stopped between two messages keeps its rounds, and leaves nothing for the next', async () => {
  const network = await startNetwork();
  network.hostAll(small());
  const id = await network.pausedAfter(small({ rounds: 1000 }), 3);
  const queued = network.medium.submit(small()).id;
  const cancelled = network.medium.submit(small()).id;
  expect(await network.medium.stop(cancelled)).toMatchObject({
    state: 'failed',
    error: expect.stringMatching(/cancelled/),
  });
  void network.medium.resume(id);
  expect(await network.medium.stop(id)).toMatchObject({ state: 'done', round: 2 });
  expect((await network.medium.result(id))?.events).toMatchObject([{ type: 'stopped' }]);
  expect(withoutNodes(await network.finish(queued))).toEqual(withoutNodes(runInProcess(small())));
});

test('a capture ends at its limit, and the run goes on', async () => {
  const network = await startNetwork({ outDir: scratchFolder(), captureLimitMb: 0.2 });
  network.hostAll(small());
  expect((await network.run(small({ rounds: 60 }))).rounds).toHaveLength(61);
  expect(network.medium.run('1').captureCut).toMatch(/ends after round \d+/);
  expect((await network.medium.capture('1'))?.bytes).toBeLessThan(250_000);
});

test('a round that is far larger than the limit is cut short', async () => {
  const network = await startNetwork({ outDir: scratchFolder(), captureLimitMb: 0.01 });
  network.hostAll(small());
  expect((await network.run(small())).rounds).toHaveLength(9);
  expect(network.medium.run('1').captureCut).toMatch(/ends partway through acquisition/);
  expect((await network.medium.capture('1'))?.bytes).toBeLessThan(25_000);
});

test('stored runs are listed again, and one that never ended has failed', async () => {
  const outDir = scratchFolder();
  const network = await startNetwork({ outDir });
  network.hostAll(small());
  const result = await network.run(small());
  await network.pausedAfter(small(), 2);
  await until(() => expect(readFileSync(join(outDir, '2/journal.jsonl'), 'utf8')).toMatch(/"round":1,.*\n/));
  const stored = JSON.parse(readFileSync(join(outDir, '1/run.json'), 'utf8'));
  for (const [id, text] of [
    [3, '{"form'],
    [4, JSON.stringify({ ...stored, formatVersion: 2 })],
  ] as const) {
    mkdirSync(join(outDir, String(id)));
    writeFileSync(join(outDir, `${id}/run.json`), text);
  }

  const next = new Medium({ outDir });
  expect(next.runs()).toMatchObject([
    { id: '1', state: 'done', round: 8 },
    { id: '2', state: 'failed', error: 'The medium ended before the run did.' },
  ]);
  expect(await next.result('1')).toEqual(result);
  expect(await next.result('2')).toMatchObject({ partial: true, rounds: result.rounds.slice(0, 2) });
  expect((await next.capture('1'))?.bytes).toBeGreaterThan(10_000);
  expect(next.submit(small()).id).toBe('5');
  await next.close();
});

test('a scenario whose frames no socket takes is refused before it starts', async () => {
  const { medium } = await startNetwork();
  const scenario = resolveScenario({
    bs: { count: 1, antennas: 1024 },
    ue: { count: 1 },
    pilots: { csiRsLength: 4096 },
  });
  expect(() => medium.submit({ scenario })).toThrow(/frames of 65 MiB.*--in-process/);
  const wide = resolveScenario({
    bs: { count: 1, antennas: 256 },
    ue: { count: 1 },
    band: { subbands: 32 },
    pilots: { dmrsLength: 512 },
  });
  expect(() => medium.submit({ scenario: wide })).toThrow(/frames of 66 MiB.*band\.subbands/);
});

test('an address keeps its path, for a reverse proxy', () => {
  expect(socketUrl('wss://lab.example/ecsi/', 'air')).toBe('wss://lab.example/ecsi/air');
  expect(socketUrl('http://[::1]:8080/air', 'backhaul')).toBe('ws://[::1]:8080/backhaul');
  expect(() => socketUrl('localhost:8080', 'air')).toThrow(/ws:\/\/HOST:PORT/);
});

test('urban cells with panels and subbands run across sockets exactly as in one process', async () => {
  const smaller = ['layout.sites=1', 'layout.uesPerSector=2', 'band.subbands=3', 'rounds=2'];
  const prepared = await prepareScenario(applyOverrides(await readScenarioFile('urban'), smaller));
  const network = await startNetwork();
  network.hostAll(prepared);
  expect(withoutNodes(await network.run(prepared))).toEqual(withoutNodes(runInProcess(prepared)));
});
