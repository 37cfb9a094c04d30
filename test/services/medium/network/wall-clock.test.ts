// These tests assert only what holds however late a loaded machine is.
import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { isLarge } from '../../../../services/medium/execution/threaded.js';
import { roundedUp, slowdownFor } from '../../../../services/medium/execution/wall/pace.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { resolveScenario } from '../../../../shared/files/scenario/index.js';
import { faults, small, startNetwork, until } from './network.js';
import { startProxy } from './proxy.js';
import { attachRogue } from './rogue.js';

/** A round of 2 ms lasts 100 ms. */
const timing = { clock: 'wall', slowdown: 50 } as const;

function youngestMs({ rounds }: RunResult, key: 'ownCellAgeMs' | 'otherCellAgeMs'): number {
  return Math.min(...rounds.slice(1).map((round) => round[key] ?? Number.POSITIVE_INFINITY));
}

test('a delaying proxy on the backhaul shows as stale reports from other cells', async () => {
  const network = await startNetwork();
  const proxy = await startProxy(network.url, 160);
  const prepared = small({ rounds: 25, timing, precoding: { csiIterations: 1 } });
  network.host('ue', { count: 4 });
  network.host('bs', { count: 2, backhaul: proxy.url });
  const result = await network.run(prepared);

  // A report passes the proxy twice. 320 ms are 6.4 emulated ms, so the fourth round is the first that can use it.
  expect(youngestMs(result, 'otherCellAgeMs')).toBeGreaterThanOrEqual(8);
  expect(youngestMs(result, 'otherCellAgeMs')).toBeLessThan(50);
  expect(youngestMs(result, 'ownCellAgeMs')).toBeLessThan(youngestMs(result, 'otherCellAgeMs'));
  expect(result.acquisitionMs).toBeGreaterThan(6.4);
});

test('rounds wait for nobody, and a late node misses deadlines', async () => {
  const network = await startNetwork();
  const proxy = await startProxy(network.url, 100);
  const prepared = small({ rounds: 5, timing });
  network.hostAll(prepared, 'bs1');
  network.host('bs', { id: 1, medium: proxy.url, backhaul: network.url });
  const { rounds, events, missedDeadlines } = await network.run(prepared);
  expect(rounds[0].streamRates.slice(2)).toEqual([[0], [0]]);
  const late = events.filter(({ type, detail }) => type === 'deadline-missed' && /signal.*bs1/.test(detail ?? ''));
  expect(late).toHaveLength(6);
  expect(missedDeadlines).toBeGreaterThanOrEqual(6);
});

test('the clock stands still during a pause, and a lost node rejoins', async () => {
  const network = await startNetwork();
  const prepared = small({ rounds: 10, timing });
  network.hostAll(prepared, 'ue0');
  const first = network.host('ue', { id: 0 });
  const id = await network.pausedAfter(prepared, 2);
  await first.stop();
  await until(() => expect(network.medium.run(id).missing).toEqual(['ue0']));
  network.host('ue', { id: 0 });
  await until(() => expect(network.medium.run(id).missing).toBeUndefined());
  const { rounds, events } = await network.finish(id);
  expect(events.filter(({ role }) => role).map(({ type, timeMs }) => [type, timeMs])).toEqual([
    ['node-lost', rounds[2].timeMs],
    ['node-regained', rounds[2].timeMs],
  ]);
});

test('a BS that never says Ready does not hold up round 0', async () => {
  const network = await startNetwork();
  const prepared = small({ rounds: 1, timing });
  network.hostAll(prepared, 'bs0');
  let withheld = 0;
  await attachRogue(network.url, 'bs', (envelope) => {
    const { body } = envelope;
    if (body.type === 'ready') withheld++;
    if (body.type !== 'stepDone') return body.type === 'ready' ? [] : [envelope];
    const sent = body.sent - withheld;
    withheld = 0;
    return [{ ...envelope, body: { ...body, sent } }];
  });
  expect((await network.run(prepared)).rounds).toHaveLength(2);
});

test.each([false, true])('without a slowdown, the run chooses one and records it (thread: %s)', async (threads) => {
  const network = await startNetwork({ threads });
  const large = { pilots: { srsLength: 4096 }, bs: { count: 2, antennas: 128 }, ue: { antennas: 6 } };
  const prepared = small({ rounds: 2, timing: { clock: 'wall' }, ...(threads && large) });
  expect(isLarge(prepared.scenario)).toBe(threads);
  network.hostAll(prepared);
  const { scenario, rehearsal, rounds } = await network.run(prepared);
  expect(rehearsal).toMatchObject({ chosen: true, rounds: expect.toSatisfy((count) => count >= 8) });
  expect(scenario.timing).toEqual({ roundMs: 2, clock: 'wall', slowdown: rehearsal?.keptSlowdown });
  expect(resolveScenario(scenario)).toEqual(scenario);
  expect(rounds).toHaveLength(3);
});

test('the rehearsal leaves no trace in the nodes, or among the messages', async () => {
  const network = await startNetwork();
  const prepared = small({ timing });
  network.hostAll(prepared);
  const [onTheWall, inProcess] = [new Map(), new Map()];
  const keepingRound0 = (sent: Map<number, unknown>) => ({
    onMessage({ message: { from, body } }) {
      if (body.type !== 'transmission' || body.round !== 0) return;
      expect(sent.has(from.id)).toBe(false);
      sent.set(from.id, [...body.precoding.precoders.data]);
    },
  });
  await network.run(prepared, { observer: keepingRound0(onTheWall) });
  runInProcess(small(), keepingRound0(inProcess));
  expect(onTheWall.size).toBe(2);
  expect(onTheWall).toEqual(inProcess);
});

test('a slowdown that the machine cannot keep is used, and the warning names a better one', async () => {
  const network = await startNetwork();
  const prepared = small({ timing: { clock: 'wall', slowdown: 0.001 } });
  network.hostAll(prepared);
  const { scenario, rehearsal, warnings } = await network.run(prepared);
  expect([scenario.timing.slowdown, rehearsal?.chosen]).toEqual([0.001, false]);
  expect(warnings?.at(-1)).toMatch(
    new RegExp(`missed \\d+ deadlines.* timing.slowdown=${rehearsal?.keptSlowdown}\\.$`),
  );
});

test('a loss and a change during the rehearsal reach the run, and a stop cancels it', async () => {
  const network = await startNetwork();
  const { medium } = network;
  const prepared = small({ rounds: 2, timing });
  network.hostAll(prepared, 'ue0');
  const leaving = network.host('ue', { id: 0 });
  await until(() => expect(network.attached()).toHaveLength(6));
  expect(await medium.stop(medium.submit(prepared).id)).toMatchObject({ error: 'It was cancelled before it started.' });

  medium.on('state', ({ state }) => state === 'running' && void leaving.stop());
  const { id } = medium.submit(prepared);
  await until(() => expect(medium.run(id).state).toBe('running'));
  await medium.change(id, { key: 'uplink.changes', values: { loss: 0.5 } });
  const result = await network.finish(id);
  expect(result.events[0]).toMatchObject({ type: 'node-lost', role: 'ue', id: 0, round: -1 });
  expect(result.scenario.uplink.changes).toMatchObject([{ loss: 0.5 }]);
});

test('the slowdown follows the slower of the later rounds, and gives the signals half a round', () => {
  const times = (count: number, signalsMs: number, wholeMs: number) => Array(count).fill({ signalsMs, wholeMs });
  expect(slowdownFor([...times(4, 50, 100), ...times(3, 1, 4), ...times(1, 1, 6)], 2)).toBe(5);
  expect(slowdownFor(times(8, 6, 7), 2)).toBe(10);
  expect(slowdownFor(times(8, 0.1, 0.2), 2)).toBe(1);
  expect([1.2, 5.1, 10, 11, 701].map(roundedUp)).toEqual([2, 7, 10, 15, 1000]);
});

test('the rehearsal waits for the answer to a message that arrives as a round starts', async () => {
  const network = await startNetwork();
  const prepared = small({ rounds: 1, timing, architecture: 'centralized', backhaul: { latencyMs: 2 } });
  network.hostAll(prepared);
  expect(faults(await network.run(prepared))).toEqual([]);
});
