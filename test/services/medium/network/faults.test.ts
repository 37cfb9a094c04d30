import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { resolveScenario } from '../../../../shared/files/scenario/index.js';
import { nodeName, type Role } from '../../../../shared/network/protocol/messages.js';
import { type Started, startCli } from '../../../support/cli.js';
import { faults, type Network, small, startNetwork, TOKEN, until } from './network.js';
import { startProxy } from './proxy.js';
import { attachRogue } from './rogue.js';

function startProcess({ url }: Network, role: Role): Started {
  return startCli([role], { env: { ECSI_MEDIUM: url, ECSI_TOKEN: TOKEN } });
}

function untilMissing({ medium }: Network, id: string, missing: string[] | undefined): Promise<void> {
  return until(() => expect(medium.run(id).missing).toEqual(missing));
}

test.for<Role>(['bs', 'ue', 'central-unit'])(
  'a %s that is killed and restarted gets back into service',
  async (role) => {
    const network = await startNetwork();
    const name = nodeName({ role, id: 0 });
    const prepared = small({ rounds: 40, architecture: role === 'central-unit' ? 'centralized' : 'distributed' });
    network.hostAll(prepared, name);
    const victim = startProcess(network, role);
    const id = await network.pausedAfter(prepared, 10);

    // The round starts before the medium can have noticed.
    victim.child.kill('SIGKILL');
    await network.step(id, 10);
    await untilMissing(network, id, [name]);
    const successor = startProcess(network, role);
    await untilMissing(network, id, undefined);
    const result = await network.finish(id);

    expect(faults(result)).toEqual([`node-lost ${name}`, `node-regained ${name}`]);
    expect(result.nodes.find((node) => nodeName(node) === name)?.pid).toBe(successor.child.pid);
    const undisturbed = runInProcess(prepared).rounds;
    expect(result.rounds.slice(0, 10)).toEqual(undisturbed.slice(0, 10));
    expect(result.rounds[19].sumRate).toBeGreaterThan(0);
    expect(result.rounds[19].sumRate).toBeLessThan(0.9 * undisturbed[19].sumRate);
    expect(result.rounds[40].sumRate).toBeGreaterThan(0.9 * undisturbed[40].sumRate);
  },
);

test('a frozen node is noticed by its heartbeat, and rejoins when it thaws', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 3000 });
  network.hostAll(small(), 'ue0');
  const { child, output } = startProcess(network, 'ue');
  const id = await network.pausedAfter(small(), 2);
  child.kill('SIGSTOP');
  await network.step(id, 2);
  expect(network.medium.run(id).missing).toEqual(['ue0']);
  child.kill('SIGCONT');
  await untilMissing(network, id, undefined);

  const result = await network.finish(id);
  expect(faults(result)).toEqual(['node-lost ue0', 'node-regained ue0']);
  expect(result.events[0].detail).toMatch(/No heartbeat on \/air/);
  const entries = output.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries).toContainEqual(expect.objectContaining({ node: 'ue0', run: id, round: expect.any(Number) }));
});

test('both ends notice a backhaul that is cut off, and the BS comes back by itself', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 500 });
  const proxy = await startProxy(network.url);
  network.hostAll(small(), 'bs1');
  network.host('bs', { id: 1, backhaul: proxy.url });
  const id = await network.pausedAfter(small(), 2);
  proxy.cutOff();
  await until(async () => expect((await network.medium.result(id))?.events).toHaveLength(2));
  const result = await network.finish(id);
  expect(faults(result)).toEqual(['node-lost bs1', 'node-regained bs1']);
  expect(result.events[0].detail).toMatch(/No heartbeat on \/backhaul/);
});

test('a node leaves a medium that has gone silent, and attaches again', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 300 });
  const proxy = await startProxy(network.url);
  network.host('ue', { medium: proxy.url });
  await until(() => expect(network.attached()).toEqual(['ue0']));
  const seen: string[][] = [];
  network.medium.on('nodes', () => seen.push(network.attached()));
  proxy.cutOff();
  await until(() => expect(seen).toEqual([[], ['ue0']]));
});

test('a node that was restarted before its old self timed out takes the old place', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 500 });
  const proxy = await startProxy(network.url);
  network.hostAll(small(), 'ue2');
  const old = network.host('ue', { id: 2, medium: proxy.url });
  const id = await network.pausedAfter(small(), 2);
  network.host('ue');
  await until(() => expect(network.attached()).toContain('ue4'));
  proxy.cutOff();
  await old.stop();
  await until(async () => expect((await network.medium.result(id))?.events).toHaveLength(2));
  expect(faults(await network.finish(id))).toEqual(['node-lost ue2', 'node-regained ue2']);
  expect(network.attached()).not.toContain('ue4');
});

test('a node that answers pings but no step is dropped', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 200 });
  network.hostAll(small(), 'ue0');
  const rogue = await attachRogue(network.url, 'ue', () => []);
  expect(faults(await network.run(small()))).toEqual(['node-lost ue0']);
  expect((await rogue.rejected).reason).toMatch(/answers pings, but has not finished its step/);
});

test('a stall of the medium itself loses no node', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 200 });
  network.hostAll(small());
  const stall = (): unknown => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
  const result = await network.run(small({ rounds: 1 }), { observer: { onRound: stall } });
  expect(result.events).toEqual([]);
});

test('a run that has lost all its UEs waits for them, and fails if none comes back', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 500 });
  const { medium } = network;
  network.host('bs', { count: 2 });
  const first = network.host('ue', { count: 4 });
  const id = await network.pausedAfter(small(), 2);
  await first.stop();
  await untilMissing(network, id, ['ue0', 'ue1', 'ue2', 'ue3']);
  await medium.resume(id);
  expect(medium.run(id)).toMatchObject({ state: 'running', round: 1, waitingFor: expect.stringContaining('ue3') });
  const second = network.host('ue', { count: 4 });
  expect((await network.finish(id)).rounds[8].sumRate).toBeGreaterThan(0);

  const doomed = await network.pausedAfter(small(), 2);
  await second.stop();
  await medium.resume(doomed);
  expect(await medium.ended(doomed)).toMatchObject({
    state: 'failed',
    error: expect.stringMatching(/Every UE was lost/),
  });
  expect(await medium.result(doomed)).toMatchObject({ partial: true, rounds: { length: 2 } });
});

test('under the wall clock, a node that stops reading is dropped before its queue grows without end', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 600_000 });
  const scenario = resolveScenario({
    rounds: 10_000,
    bs: { count: 1, antennas: 2 },
    ue: { count: 2, antennas: 16, streams: 1 },
    pilots: { dmrsLength: 4096 },
    timing: { clock: 'wall', slowdown: 25 },
  });
  network.hostAll({ scenario }, 'ue0');
  const rogue = await attachRogue(network.url, 'ue', (envelope) => [envelope]);
  const id = await network.pausedAfter({ scenario }, 1);
  rogue.air.webSocket.pause();
  await network.medium.resume(id);
  await until(async () => {
    const events = (await network.medium.result(id))?.events;
    expect(events?.find(({ type }) => type === 'node-lost')?.detail).toMatch(/reads too slowly/);
  });
  await network.medium.stop(id);
});
