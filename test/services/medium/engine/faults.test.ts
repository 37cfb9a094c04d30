import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InProcessRun } from '../../../../lab/run/in-process.js';
import { CENTRAL_UNIT, type NodeId } from '../../../../shared/network/protocol/messages.js';
import { allRates, finalRate, prepare, run, runWith, SMALL } from './support.js';

const BS: NodeId = { role: 'bs', id: 1 };
const UE: NodeId = { role: 'ue', id: 0 };
/** UEs 0 and 1 are near BS 0, UEs 2 and 3 near BS 1, and UE 4 near BS 2. */
const POSITIONS = 'ue.positionsM=[[30,5],[20,-25],[70,15],[75,-20],[30,90]]';
const NETWORK = [...SMALL, POSITIONS, 'pilots.ideal=true', 'precoding.start=identity'];

const away = (node: NodeId, settings: string[]) =>
  runWith([...NETWORK, ...settings, 'rounds=36'], {
    10: (engine) => engine.nodeLost(node, 'killed'),
    20: (engine) => engine.nodeRegained(node),
  });

describe.each(
  [
    ['scheme=ecsi-ic'],
    ['scheme=csi-ic'],
    ['scheme=ecsi-ic', 'feedback.differential=true'],
    ['scheme=ecsi-ic', 'precoding.acquisition=srs'],
    ['scheme=ecsi-ic', 'architecture=centralized', 'feedback.differential=true'],
    ['scheme=csi-ic', 'architecture=centralized'],
    ['scheme=ecsi-jt'],
  ].map((settings) => [settings]),
)('%j', (settings) => {
  const centralized = prepare(settings).scenario.architecture === 'centralized';

  test.each([
    ['a BS', BS, [2, 3]],
    ['a UE', UE, [0]],
    ...(centralized ? [['the central unit', CENTRAL_UNIT, []]] : []),
  ] as [string, NodeId, number[]][])('carries on without %s, and recovers when it returns', (_, node, unserved) => {
    const result = away(node, settings);
    expect(result.events.filter(({ role }) => role).map(({ type }) => type)).toEqual(['node-lost', 'node-regained']);
    const silent = result.rounds[15].streamRates.flatMap((rates, ue) =>
      rates.every((rate) => rate === 0) ? [ue] : [],
    );
    expect(silent).toEqual(unserved);
    // Round 20 acquires the channel anew, so round 21 is round 0 over again.
    expect(finalRate(result)).toBeCloseTo(finalRate(run(...NETWORK, ...settings)), 6);
  });
});

test('without the central unit, the BSs use their own cells’ reports', () => {
  const { rounds } = away(CENTRAL_UNIT, ['architecture=centralized']);
  expect(rounds[15]).toMatchObject({ ownCellAgeMs: 2, otherCellAgeMs: null });
  const conventional = away(CENTRAL_UNIT, ['architecture=centralized', 'scheme=csi-ic']);
  expect(conventional.rounds[15].sumRate).toBeCloseTo(finalRate(run(...NETWORK, 'scheme=csi-sc')), 6);
});

test('a stopped run keeps its rounds', () => {
  const { rounds, events } = runWith(SMALL, { 4: (engine) => engine.stop() });
  expect(rounds).toEqual(run(...SMALL).rounds.slice(0, 4));
  expect(events.map(({ type }) => type)).toEqual(['stopped']);
});

test('whenever nodes come and go on whatever links, the run ends and serves every UE again', () => {
  const settings = fc.tuple(
    fc.constantFrom('scheme=ecsi-ic', 'scheme=csi-ic', 'scheme=ecsi-sc', 'scheme=csi-sc'),
    fc.constantFrom('architecture=distributed', 'architecture=centralized'),
    fc.constantFrom('backhaul.latencyMs=0', 'backhaul.latencyMs=3', 'backhaul.jitterMs=3'),
    fc.constantFrom('backhaul.loss=0', 'backhaul.loss=0.1'),
    fc.constantFrom('uplink.loss=0', 'uplink.loss=0.1', 'uplink.latencyMs=5'),
    fc.constantFrom('ue.speedKmh=0', 'ue.speedKmh=3'),
    fc.constantFrom(
      'feedback.differential=true',
      'feedback.interferers=1',
      'precoding.acquisition=srs',
      'feedback.reacquirePeriod=7',
    ),
  );
  const faults = fc.array(fc.record({ node: fc.nat(), at: fc.nat(120), lasts: fc.nat(60) }), { maxLength: 4 });
  fc.assert(
    fc.property(settings, faults, (chosen, planned) => {
      const running = new InProcessRun(prepare([...NETWORK, ...chosen, 'precoding.csiIterations=4', 'rounds=120']), {
        countWireBytes: false,
      });
      const { engine } = running;
      for (let wave = 0; running.step(); wave++) {
        for (const { node, at, lasts } of planned) {
          if (wave === at) engine.nodeLost(engine.nodes[node % engine.nodes.length], 'killed');
          if (wave === at + lasts) engine.nodeRegained(engine.nodes[node % engine.nodes.length]);
        }
      }
      const result = running.result();
      expect(result.rounds).toHaveLength(121);
      expect(allRates(result).every(Number.isFinite)).toBe(true);
      for (const rates of result.rounds.slice(-10).flatMap(({ streamRates }) => streamRates)) {
        expect(Math.max(...rates)).toBeGreaterThan(0);
      }
    }),
    { seed: 1, endOnFailure: true, numRuns: 40 },
  );
});
