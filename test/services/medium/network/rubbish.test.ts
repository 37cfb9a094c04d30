import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { runInProcess } from '../../../../lab/run/in-process.js';
import type { BodyOf, BodyType, Envelope } from '../../../../shared/network/protocol/messages.js';
import { MAX_FRAME_BYTES } from '../../../../shared/network/transport/limits.js';
import type { Port } from '../../../../shared/network/transport/port.js';
import type { Matrix } from '../../../../shared/numeric/linalg/matrix.js';
import { faults, small, startNetwork, TOKEN, until, withoutNodes } from './network.js';
import { attachRogue, hello, openSocket, type Tamper } from './rogue.js';

/** Tampers with one kind of body in round 2. */
function inRound2<T extends BodyType>(type: T, change: (body: BodyOf<T>, air: Port) => Partial<Envelope>): Tamper {
  return (envelope, air) => {
    const { body } = envelope;
    const hit = body.type === type && 'round' in body && body.round === 2;
    return [hit ? { ...envelope, ...change(body as unknown as BodyOf<T>, air) } : envelope];
  };
}

function raw(data: () => Uint8Array | string): Tamper {
  return inRound2('report', (_, air) => {
    air.webSocket.send(data());
    return {};
  });
}

function withDmrs(change: (dmrs: Matrix) => Matrix): Tamper {
  return inRound2('transmission', (body) => ({ body: { ...body, dmrs: change(body.dmrs as Matrix) } }));
}

function withStepDone(change: (body: BodyOf<'stepDone'>) => BodyOf<'stepDone'>[]): Tamper {
  return (envelope) =>
    envelope.body.type === 'stepDone' ? change(envelope.body).map((body) => ({ ...envelope, body })) : [envelope];
}

const shortPayload = inRound2('report', (body) => ({
  body: { ...body, links: body.links.map((link) => ({ ...link, payload: link.payload.subarray(1) })) },
}));

const RUBBISH: [what: string, role: 'bs' | 'ue', tamper: Tamper, told: RegExp][] = [
  ['bad protobuf', 'ue', raw(() => Uint8Array.of(0xff, 0xff, 0xff)), /not a protobuf/],
  ['an empty frame', 'ue', raw(() => new Uint8Array()), /no body/],
  ['text', 'ue', raw(() => 'hello'), /text frame/],
  ['an oversized frame', 'ue', raw(() => Buffer.alloc(MAX_FRAME_BYTES + 1)), /larger than the limit of 64 MiB/],
  ['a short payload', 'ue', shortPayload, /bytes/],
  ["another node's id", 'ue', inRound2('report', () => ({ from: { role: 'ue', id: 1 } })), /from ue1.*socket of ue0/],
  ['a report from the future', 'ue', inRound2('report', (body) => ({ body: { ...body, round: 7 } })), /round/],
  ['a wrong run', 'ue', inRound2('report', () => ({ run: 99 })), /run 99/],
  ['a wrong sequence', 'ue', inRound2('report', () => ({ sequence: 5 })), /sequence/],
  ['a second Hello', 'ue', inRound2('report', () => hello()), /Hello/],
  ['an uncounted message', 'ue', withStepDone((body) => [{ ...body, sent: 0 }]), /more messages than/],
  ['a second StepDone', 'ue', withStepDone((body) => [body, body]), /answers no step/],
  ['wrong sizes', 'bs', withDmrs(({ rows, cols, data }) => ({ rows: cols, cols: rows, data })), /dmrs/],
  ['NaN', 'bs', withDmrs((dmrs) => ({ ...dmrs, data: dmrs.data.with(3, Number.NaN) })), /NaN|finite/],
  ['too much power', 'bs', withDmrs((dmrs) => ({ ...dmrs, data: dmrs.data.map((x) => 1e3 * x) })), /power| W/],
];

describe('a node that sends', () => {
  test.for(RUBBISH)('%s is told why and dropped, and the others go on', async ([, role, tamper, told]) => {
    const network = await startNetwork();
    const prepared = small();
    network.hostAll(prepared, `${role}0`);
    const rogue = await attachRogue(network.url, role, tamper);
    const result = await network.run(prepared);

    const { reason, retry } = await rogue.rejected;
    expect(reason).toMatch(told);
    expect(retry).toBe(false);
    expect(faults(result)).toEqual([`node-lost ${role}0`]);
    expect(result.events.find(({ type }) => type === 'node-lost')?.detail).toBe(reason);
    expect(result.rounds).toHaveLength(9);
    const [first, , ...otherCell] = result.rounds[8].streamRates.flat();
    expect(first).toBe(0);
    for (const rate of otherCell) expect(rate).toBeGreaterThan(1);
  });
});

test('a node whose frames arrive out of order changes nothing', async () => {
  const network = await startNetwork();
  const prepared = small({ backhaul: { latencyMs: 1, jitterMs: 3, loss: 0.2 } });
  network.hostAll(prepared, 'bs0');
  const held: Envelope[] = [];
  await attachRogue(network.url, 'bs', (envelope) => {
    if (envelope.to?.role === 'bs') return [envelope];
    held.unshift(envelope);
    return envelope.body.type === 'stepDone' ? held.splice(0) : [];
  });
  expect(withoutNodes(await network.run(prepared))).toEqual(withoutNodes(runInProcess(prepared)));
});

describe('a first frame with', () => {
  test.for<[string, 'air' | 'backhaul', Envelope, RegExp]>([
    ['a wrong protocol version', 'air', hello({ protocolVersion: 2 }), /version 2, and the medium 1/],
    ['no Hello', 'air', { body: { type: 'ready' } }, /must be a Hello/],
    ['an id that is taken', 'air', hello({ id: 0 }), /ue0 is taken by process \d+/],
    ['a UE on the backhaul', 'backhaul', hello(), /attaches on \/air/],
    ['a BS without a session', 'backhaul', hello({ role: 'bs' }), /\/air first/],
    ['a made-up session', 'backhaul', hello({ role: 'bs', session: 'guess' }), /No BS waits/],
    ['a huge host name', 'air', hello({ host: 'x'.repeat(5000) }), /limit is 4096/],
  ])('%s is refused', async ([, socket, first, told]) => {
    const network = await startNetwork();
    network.host('ue');
    await until(() => expect(network.attached()).toEqual(['ue0']));
    const { port, rejected } = await openSocket(network.url, socket);
    port.send([first]);
    expect((await rejected).reason).toMatch(told);
    expect(network.medium.nodes()).toMatchObject([{ pid: process.pid }]);
  });
});

test('a socket that never says Hello is closed', async () => {
  const { url } = await startNetwork({ nodeTimeoutMs: 100 });
  expect((await (await openSocket(url, 'air')).rejected).reason).toMatch(/No Hello/);
});

test.for<[string, Record<string, string>, number]>([
  ['no token', {}, 401],
  ['a wrong token', { authorization: 'Bearer wrong' }, 401],
  ['another origin', { authorization: `Bearer ${TOKEN}`, origin: 'http://elsewhere.example' }, 403],
])('a socket with %s is not opened', async ([, headers, status]) => {
  const { url } = await startNetwork();
  for (const name of ['air', 'backhaul']) {
    const socket = new WebSocket(`${url}/${name}`, { headers });
    const error = await new Promise<Error>((resolve) => socket.on('error', resolve));
    expect(error.message).toContain(String(status));
  }
});
