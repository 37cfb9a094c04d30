import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createBs } from '../../../../services/bs/node.js';
import { createCentralUnit } from '../../../../services/central-unit/node.js';
import { Engine } from '../../../../services/medium/engine/engine.js';
import { createUe } from '../../../../services/ue/node.js';
import { ProtocolError } from '../../../../shared/errors.js';
import { decodeEnvelope, encodeEnvelope } from '../../../../shared/network/protocol/codec.js';
import {
  type BodyOf,
  type BodyType,
  CENTRAL_UNIT,
  type Message,
  type NodeId,
} from '../../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../../shared/network/protocol/settings.js';
import { validateMessage } from '../../../../shared/network/protocol/validate/index.js';
import { HostedNode } from '../../../../shared/network/runtime/node.js';
import { type Matrix, scale, zeros } from '../../../../shared/numeric/linalg/index.js';
import { LOSSY, type RecordedRun, recordRun, smallScenario } from './runs.js';

const bs = (id: number): NodeId => ({ role: 'bs', id });
const ue = (id: number): NodeId => ({ role: 'ue', id });

const plain = recordRun(smallScenario('ue.speedKmh=3'));
const central = recordRun(smallScenario('architecture=centralized'));
const beyond = recordRun(smallScenario(`${LOSSY} feedback.differential=true precoding.weighted=true`));
const sounded = recordRun(smallScenario('precoding.acquisition=srs feedback.lossless=true'));

type Sample<T extends BodyType> = { from: NodeId; to?: NodeId; body: BodyOf<T>; settings: RunSettings };

/** A copy of the last message of this type that a node has really sent. */
function sample<T extends BodyType>(run: RecordedRun, type: T, from: NodeId): Sample<T> {
  const record = run.records.findLast(
    ({ message: m }) => m.body.type === type && m.from?.role === from.role && m.from.id === from.id,
  );
  return { ...structuredClone(record?.message), settings: run.settings } as Sample<T>;
}

function refused<T extends BodyType>(
  make: () => Sample<T>,
  cases: [reason: string, spoil: (body: BodyOf<T>, message: Sample<T>) => unknown][],
): void {
  test.for(cases)('%s', ([reason, spoil]) => {
    const message = make();
    const { from, settings } = message;
    const validate = (): void => validateMessage(from, message as Message, message.settings, 20);
    validateMessage(from, message as Message, settings, 20);
    spoil(message.body, message);
    expect(validate).toThrow(ProtocolError);
    expect(validate).toThrow(reason);
  });
}

const set = Object.assign;

function poke(matrix: Matrix | undefined, index: number, value: number): void {
  if (matrix) matrix.data[index] = value;
}

describe("a UE's report", () => {
  refused(
    () => sample(plain, 'report', ue(3)),
    [
      ['it is from ue1, but this is the socket of ue3', (_, m) => set(m, { from: ue(1) })],
      ['Report.ue is 1, but the sender is ue3', (b) => set(b, { ue: 1 })],
      ['ue3 is served by bs0, not by bs1', (_, m) => set(m, { to: bs(1) })],
      ['Envelope.to.id is 9, but must be from 0 to 2', (_, m) => set(m, { to: bs(9) })],
      ['goes to a BS, not to medium', (_, m) => set(m, { to: undefined })],
      ['Ready is not for a UE to send', (_, m) => set(m, { to: undefined, body: { type: 'ready' } })],
      ['takes 12 bytes, but this one has 3', (b) => set(b.links[1], { payload: new Uint8Array(3) })],
      ['beams must ascend', (b) => b.links[0].payload.fill(0)],
      ['at most 6, but they are 0, 1, 2, 7', (b) => b.links[0].payload.set([0b000_001_01, 0b0_111_0000])],
      ['LinkReport.bs is 3, but must be from 0 to 2', (b) => set(b.links[2], { bs: 3 })],
      ['must ascend without repeats', (b) => set(b.links[1], { bs: 0 })],
      ['lacks the link from bs0', (b) => set(b, { links: b.links.slice(1) })],
      ['has 3 links, but this run allows 1', (_, m) => set(m, { settings: { ...m.settings, interferers: 0 } })],
      ['A csi-* scheme has no ECSI', (_, m) => set(m, { settings: { ...m.settings, ecsi: false } })],
      ['Report.round is 21, but the run is only in round 20', (b) => set(b, { round: 21 })],
      ['Report.round is -2', (b) => set(b, { round: -2 })],
      ['no ECSI report before round 0', (b) => set(b, { round: -1 })],
      ['it is not differential', (b) => set(b.links[0], { state: 4 })],
      ['carry weights', (b) => set(b, { weights: new Uint8Array(1) })],
      ['Report.covered_bs is 5', (b) => set(b, { coveredBs: [5] })],
    ],
  );
  refused(
    () => sample(beyond, 'report', ue(3)),
    [
      ['LinkReport.state is 99', (b) => set(b.links[0], { state: 99 })],
      ['must be below its state', (b) => set(b.links[0], { base: b.links[0].state })],
      ['weights of 8 bits takes 1 bytes, but this one has 2', (b) => set(b, { weights: new Uint8Array(2) })],
    ],
  );
  refused(
    () => sample(sounded, 'report', ue(3)),
    [
      ['holds NaN at bit 0', (b) => b.links[0].payload.fill(0xff)],
      ['a UE sends no CSI report', (b) => set(b, { kind: 'csi' })],
    ],
  );
});

describe('signals', () => {
  const withCsiRs = (): Sample<'transmission'> => {
    const message = sample(plain, 'transmission', bs(0));
    const first = plain.records.find(({ message: m }) => m.body.type === 'transmission')?.message
      .body as BodyOf<'transmission'>;
    return { ...message, body: { ...message.body, csiRs: structuredClone(first.csiRs) } };
  };
  refused(withCsiRs, [
    ['Transmission.csi_rs is 9 x 7, but must be 7 x 9', (b) => set(b, { csiRs: zeros(9, 7) })],
    ['Transmission.dmrs is 7 x 10, but must be 7 x 11', (b) => set(b, { dmrs: zeros(7, 10) })],
    ['Transmission.dmrs holds NaN in row 1, column 2', (b) => poke(b.dmrs, 2 * 13 + 1, Number.NaN)],
    ['Precoding.precoders holds -Infinity in row 0, column 0', (b) => poke(b.precoding?.precoders, 0, -Infinity)],
    ['Transmission.dmrs is too large', (b) => poke(b.dmrs, 0, 1e200)],
    [
      'csi_rs has a power of 1.0002 W, but the limit is 1 W',
      (b) => set(b, { csiRs: b.csiRs && scale(b.csiRs, 1.0001) }),
    ],
    ['Transmission.dmrs has a power of', (b) => poke(b.dmrs, 0, 4)],
    ['cannot both hold a pilot and imply it', (b) => set(b, { impliedCsiRs: true })],
    ['cannot both hold a pilot and imply it', (b) => set(b, { impliedDmrs: true })],
    ['implied_dmrs needs a precoding', (b) => set(b, { dmrs: undefined, precoding: undefined, impliedDmrs: true })],
    ['Precoding.precoders has a power of', (b) => poke(b.precoding?.precoders, 0, 1.1)],
    ['Stream 2 is not for bs0 to send: bs1 serves ue1', (b) => set(b.precoding ?? {}, { streams: [0, 1, 2, 6] })],
    ['Precoding.streams is 8, but must be from 0 to 7', (b) => set(b.precoding ?? {}, { streams: [0, 1, 6, 8] })],
    ['Precoding.streams must ascend', (b) => set(b.precoding ?? {}, { streams: [0, 1, 6, 6] })],
    ['Precoding.precoders is 4 x 7, but must be 2 x 7', (b) => set(b.precoding ?? {}, { streams: [0, 1] })],
    ['Precoding.own_cell_round is 50', (b) => set(b.precoding ?? {}, { ownCellRound: 50 })],
    ['goes to the medium, not to ue0', (_, m) => set(m, { to: ue(0) })],
    ['StepDone.wake_at_ns is NaN', (_, m) => set(m, { body: { type: 'stepDone', sent: 0, wakeAtNs: Number.NaN } })],
    [
      'Presence is not for a BS to send',
      (_, m) => set(m, { to: bs(1), body: { type: 'presence', generation: 1, absent: [] } }),
    ],
  ]);
  refused(
    () => sample(sounded, 'sounding', ue(0)),
    [
      ['Sounding.srs has a power of', (b) => set(b, { srs: scale(b.srs, 2) })],
      ['no uplink pilots', (_, m) => set(m, { settings: plain.settings })],
    ],
  );
});

describe('the backhaul', () => {
  refused(
    () => sample(plain, 'forward', bs(0)),
    [
      ['bs0 cannot pass on a report of ue1', (b) => set(b.reports[0], { ue: 1 })],
      ['Report.ue is 4, but must be from 0 to 3', (b) => set(b.reports[0], { ue: 4 })],
      ['keeps only the link from that BS', (b) => set(b.reports[0].links[0], { bs: 0 })],
      ['holds CSI reports only', (b) => set(b, { csiSet: 1 })],
      ['bs0 cannot send to itself', (_, m) => set(m, { to: bs(0) })],
      ['has no central unit', (_, m) => set(m, { to: CENTRAL_UNIT })],
      ['BSs do not send to each other', (_, m) => set(m, { settings: central.settings })],
    ],
  );
  refused(
    () => sample(plain, 'iteration', bs(0)),
    [
      ['IterationId.step is 3, but must be from 0 to 2', (b) => set(b.id, { step: 3 })],
      ['Share.covariance is 2 x 2, but must be 3 x 3', (b) => set(b.shares[0], { covariance: zeros(2, 2) })],
      ['Share.signal is 3 x 3, but must be 2 x 3', (b) => set(b.shares[0], { signal: zeros(3, 3) })],
      ['positive semidefinite', (b) => set(b.shares[1], { covariance: scale(b.shares[1].covariance, -1) })],
      ['must be Hermitian', (b) => poke(b.shares[1].covariance, 2, 1)],
      ['must include the streams', (b) => poke(b.shares[0].signal, 0, 1)],
      ['ue1 is served by bs1, not by bs0', (b) => set(b.shares[1], { signal: zeros(2, 3) })],
      ['two shares for ue0', (b) => set(b.shares[1], { ue: 0 })],
    ],
  );
  refused(
    () => sample(central, 'precoderUpdate', CENTRAL_UNIT),
    [
      ['is not for bs0 to send', (_, m) => set(m, { to: bs(0) })],
      ['but the limit is 1 W', (b) => poke(b.precoding.precoders, 0, 2)],
    ],
  );
  refused(
    () => ({
      from: bs(1),
      to: bs(0),
      body: { type: 'resync', ue: 3, bs: 1, held: 1, rejected: 3 },
      settings: beyond.settings,
    }),
    [
      ['cannot ask to resynchronize the link from bs2', (b) => set(b, { bs: 2 })],
      ['ue2 is served by bs2, not by bs0', (b) => set(b, { ue: 2 })],
      ['A Resync for ue3 cannot go to ue1', (_, m) => set(m, { to: ue(1) })],
      ['Resync.rejected is 99', (b) => set(b, { rejected: 99 })],
    ],
  );
});

test.for([
  'scheme=ecsi-ic',
  `${LOSSY} rounds=4 feedback.differential=true precoding.weighted=true`,
  'architecture=centralized feedback.lossless=true',
  'scheme=ecsi-jt',
  'scheme=csi-ic precoding.acquisition=srs',
])('a corrupted frame is refused, or harms no other node: %s', (overrides) => {
  const scenario = smallScenario(overrides);
  const factories = { bs: createBs, ue: createUe, 'central-unit': createCentralUnit };
  const count = recordRun(scenario).records.filter(({ message }) => message.from).length;
  const outcomes = new Set<string>();
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.nat(count - 1), edits, (victim, changes) => {
    const engine = new Engine({ scenario }, { countWireBytes: false });
    const nodes = engine.nodes.map(({ role, id }) => new HostedNode(factories[role], id));
    let index = 0;
    const pass = (from: NodeId, message: Message): void => {
      if (index++ !== victim) {
        validateMessage(from, message, engine.settings, engine.round);
        engine.receive(from, message);
        return;
      }
      const bytes = encodeEnvelope(message);
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      let corrupted: Message;
      try {
        corrupted = decodeEnvelope(bytes);
        validateMessage(from, corrupted, engine.settings, engine.round);
      } catch (error) {
        if (!(error instanceof ProtocolError)) throw error;
        outcomes.add('refused');
        engine.nodeLost(from, error.message);
        return;
      }
      outcomes.add('accepted');
      engine.receive(from, corrupted);
    };
    for (let wave = engine.nextWave(); wave; wave = engine.nextWave()) {
      for (const { node, index: place, timeNs, messages } of wave) {
        for (const message of nodes[place].step(timeNs, messages)) pass(node, message);
        engine.setWake(node, nodes[place].wakeAtNs);
      }
    }
    expect(engine.result([]).rounds.filter(({ sumRate }) => sumRate >= 0 && sumRate < 1e3)).toHaveLength(5);
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
  expect([...outcomes].sort()).toEqual(['accepted', 'refused']);
});
