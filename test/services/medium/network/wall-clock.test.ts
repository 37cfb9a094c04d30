// These tests assert only what holds however late a loaded machine is.
import { expect, test } from 'vitest';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { small, startNetwork, until } from './network.js';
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
