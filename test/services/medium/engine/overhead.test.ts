import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { wireSize } from '../../../../shared/network/protocol/codec.js';
import { ARCHITECTURES, run, SMALL, trace } from './support.js';

const feedbackBits = (...settings: string[]) => run('rounds=3', ...settings).rounds.map((round) => round.feedbackBits);

test.each([
  ['ecsi-sc', [2624, 2624, 2624, 2624]],
  ['ecsi-ic', [10496, 10496, 10496, 10496]],
  ['csi-sc', [2624, 0, 0, 0]],
  ['csi-ic', [10496, 0, 0, 0]],
])('%s reports 328 bits a link', (scheme, bits) => {
  expect(feedbackBits(`scheme=${scheme}`)).toEqual(bits);
});

test('options change the bits as documented', () => {
  expect(feedbackBits('feedback.interferers=1')[1]).toBe(8 * 2 * 328);
  expect(feedbackBits('feedback.differential=true')[1]).toBe(10496);
  expect(feedbackBits('precoding.weighted=true').slice(0, 2)).toEqual([10496, 10496 + 8 * 4 * 4]);
  expect(feedbackBits('feedback.lossless=true')[1]).toBe(8 * 4 * 4 * 32 * 128);
  expect(feedbackBits('precoding.acquisition=srs').slice(0, 2)).toEqual([0, 10496]);
});

test('a moving channel makes a csi scheme report with every CSI-RS', () => {
  expect(feedbackBits('scheme=csi-sc', 'ue.speedKmh=3')).toEqual([2624, 2624, 2624, 2624]);
  expect(feedbackBits('scheme=csi-sc', 'ue.speedKmh=3', 'pilots.csiRsPeriod=2')).toEqual([2624, 0, 0, 2624]);
});

test('no report follows the last round', () => {
  expect(run('rounds=3').overhead.uplink).toMatchObject({ messages: 4 * 8, payloadBits: 4 * 10496 });
});

test('the backhaul carries the other cells’ links, or all reports and the precoders', () => {
  expect(run('rounds=2').rounds[2].backhaulBits).toBe(8 * 3 * 328);
  expect(run('rounds=2', 'architecture=centralized').rounds[2].backhaulBits).toBe(10496 + 32 * 32 * 128);
  expect(run('rounds=2', 'scheme=ecsi-sc').overhead.backhaul.messages).toBe(0);
});

test('distributed Algorithm 1 sends a message to each peer in each iteration', () => {
  const { result, ofType } = trace('scheme=csi-ic', 'rounds=0', 'precoding.csiIterations=7');
  expect(ofType('iteration')).toHaveLength(7 * 4 * 3);
  expect(result.acquisitionOverhead.backhaul).toEqual(result.overhead.backhaul);
});

test('the totals are those of the messages sent', () => {
  const { result, records } = trace(...SMALL, 'backhaul.loss=0.2', 'uplink.loss=0.2', 'feedback.differential=true');
  for (const link of ['uplink', 'downlink', 'backhaul'] as const) {
    const sent = records.filter((record) => record.link === link);
    expect(result.overhead[link]).toEqual({
      messages: sent.length,
      payloadBits: sent.reduce((sum, record) => sum + record.payloadBits, 0),
      wireBytes: sent.reduce((sum, record) => sum + wireSize(record.message), 0),
      dropped: sent.filter((record) => record.dropped).length,
    });
  }
  const inEvents = result.events.reduce((sum, { count }) => sum + (count ?? 0), 0);
  expect(inEvents).toBe(result.overhead.uplink.dropped + result.overhead.backhaul.dropped);
});

function expectTotalsOfParts({ rounds, overhead }: RunResult) {
  const total = (part: 'feedbackBits' | 'backhaulBits') => rounds.reduce((sum, round) => sum + round[part], 0);
  expect([overhead.uplink.payloadBits, overhead.backhaul.payloadBits]).toEqual([
    total('feedbackBits'),
    total('backhaulBits'),
  ]);
}

test('the rounds’ bits add up to the overhead when every report is lost', () => {
  expectTotalsOfParts(run('uplink.loss=1', 'rounds=2'));
});

test('totals equal their parts in random scenarios', () => {
  const key = (name: string, ...values: unknown[]) => fc.constantFrom(...values.map((value) => `${name}=${value}`));
  const network = fc.constantFrom(
    ...['csi-sc', 'csi-ic', 'ecsi-sc', 'ecsi-ic', 'tracked-sc', 'tracked-ic'].flatMap((scheme) =>
      ARCHITECTURES.map((architecture) => [`scheme=${scheme}`, architecture]),
    ),
    ['scheme=ecsi-jt'],
    ['scheme=tracked-jt'],
    ['feedback.differential=true', 'precoding.weighted=true', 'feedback.reacquirePeriod=2'],
    ['precoding.acquisition=srs', 'band.subbands=2'],
  );
  const keys = fc.tuple(
    fc.nat(6).map((rounds) => `rounds=${rounds}`),
    fc.nat(1000).map((drop) => `drop=${drop}`),
    key('ue.streams', 1, 2, 'auto'),
    key('ue.speedKmh', 0, 10),
    key('uplink.loss', 0, 0.3, 1),
    key('uplink.latencyMs', 0, 3),
    key('backhaul.loss', 0, 0.3),
    key('backhaul.latencyMs', 0, 1, 7),
    key('backhaul.jitterMs', 0, 2),
  );
  const property = fc.property(network, keys, (network, keys) => {
    fc.pre(!(network.includes('precoding.acquisition=srs') && keys.includes('ue.streams=auto')));
    const { result, records } = trace(...SMALL, 'precoding.csiIterations=3', ...network, ...keys);
    expectTotalsOfParts(result);
    expect(result.acquisitionOverhead.uplink.payloadBits).toBeLessThanOrEqual(result.rounds[0].feedbackBits);
    for (const link of ['uplink', 'downlink', 'backhaul'] as const) {
      const sent = records.filter((record) => record.link === link);
      expect(result.overhead[link].payloadBits).toBe(sent.reduce((sum, record) => sum + record.payloadBits, 0));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
