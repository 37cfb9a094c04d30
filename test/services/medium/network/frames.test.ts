import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import type { Delivery } from '../../../../services/medium/engine/engine.js';
import type { Seat } from '../../../../services/medium/execution/seat.js';
import { Outbox } from '../../../../services/medium/execution/wall/outbox.js';
import { encodeEnvelope } from '../../../../shared/network/protocol/codec.js';
import type { NodeId } from '../../../../shared/network/protocol/messages.js';
import { small, startNetwork, withoutNodes } from './network.js';
import { startProxy } from './proxy.js';
import { attachRogue } from './rogue.js';

test.each([{}, { band: { subbands: 3 }, pilots: { csiRs: 'ports' } }] as const)(
  'implied pilots stay off the socket, and change no message and no result: %j',
  async (changes) => {
    const network = await startNetwork();
    const prepared = small({ ...changes, rounds: 3, ue: { speedKmh: 3 } });
    const proxy = await startProxy(network.url, 0);
    network.hostAll(prepared, 'bs1');
    network.host('bs', { id: 1, medium: proxy.url, backhaul: network.url });
    const [seen, direct] = [[], []] as string[][];
    const into = (frames: string[]) => ({
      onMessage: ({ message }) => frames.push(Buffer.from(encodeEnvelope(message)).toString('base64')),
    });
    const result = await network.run(prepared, { observer: into(seen) });
    expect(withoutNodes(result)).toEqual(withoutNodes(runInProcess(prepared, into(direct))));
    expect(seen).toEqual(direct);
    // All that the BS has sent on the air is less than one of its CSI-RS.
    expect(proxy.bytesToMedium()).toBeLessThan(16 * 8 * 128);
  },
);

test('a BS that sends its pilots in full plays beside one that implies them', async () => {
  const network = await startNetwork();
  const prepared = small({ rounds: 3 });
  network.hostAll(prepared, 'bs0');
  const pilots: unknown[] = [];
  await attachRogue(network.url, 'bs', (envelope) => {
    if (envelope.body.type === 'transmission') pilots.push(envelope.body.dmrs ?? envelope.body.csiRs);
    return [envelope];
  });
  expect(withoutNodes(await network.run(prepared))).toEqual(withoutNodes(runInProcess(prepared)));
  expect(pilots.filter(Boolean)).toHaveLength(5);
});

test("the outbox joins a node's messages from others, socket by socket, and lets nothing overtake them", () => {
  const node: NodeId = { role: 'bs', id: 0 };
  const steps: unknown[] = [];
  const seat = {
    step: ({ timeNs, messages }: Delivery) => steps.push([timeNs, ...messages.map(({ from }) => from?.role)]),
  } as unknown as Seat;
  const outbox = new Outbox();
  const add = (timeNs: number, role?: NodeId['role']) => {
    const messages = [{ from: role && { role, id: 1 }, to: node, body: { type: 'wake' } as const }];
    outbox.add(seat, { node, index: 0, timeNs, messages }, 0);
  };
  add(1, 'ue');
  add(2, 'ue');
  expect([steps, outbox.sinceMs]).toEqual([[], expect.any(Number)]);
  add(3, 'bs');
  add(4);
  add(5, 'bs');
  outbox.flush(0);
  expect(steps).toEqual([
    [2, 'ue', 'ue'],
    [3, 'bs'],
    [4, undefined],
    [5, 'bs'],
  ]);
  expect(outbox.sinceMs).toBeUndefined();
});
