import { describe, expect, test } from 'vitest';
import { Links } from '../../../../services/medium/engine/links.js';
import type { Message } from '../../../../shared/network/protocol/messages.js';
import { ARCHITECTURES, allRates, finalRate, mean, prepare, run, runWith, SMALL, sumRates, trace } from './support.js';

const between = (from: number, to: number): Message => ({
  from: { role: 'bs', id: from },
  to: { role: 'bs', id: to },
  body: { type: 'forward', reports: [], csiSet: 0, generation: 0 },
});

/** Sends messages of 1,000 bytes at even intervals. */
function probe(settings: string[], count: number, intervalMs: number, message = between(0, 1)) {
  const links = new Links(prepare(settings).scenario);
  return Array.from({ length: count }, (_, index) => {
    const sentNs = index * intervalMs * 1e6;
    const { arrivalNs, lost } = links.send(message, 'backhaul', sentNs, index, 1000);
    return { arrivalNs, lost, delayMs: (arrivalNs - sentNs) / 1e6 };
  });
}

describe('a link', () => {
  test('has the delay and the loss of its settings', () => {
    const passages = probe(['backhaul.latencyMs=5', 'backhaul.jitterMs=30', 'backhaul.loss=0.1'], 20_000, 100);
    const delays = passages.map(({ delayMs }) => delayMs).sort((a, b) => a - b);
    // Four standard errors.
    expect(Math.abs(mean(delays) - 20)).toBeLessThan((4 * 30) / Math.sqrt(12 * 20_000));
    expect(Math.abs(mean(passages.map(({ lost }) => Number(lost))) - 0.1)).toBeLessThan(4 * Math.sqrt(0.09 / 20_000));
    expect(delays[0]).toBeCloseTo(5, 1);
    expect(delays.at(-1)).toBeCloseTo(35, 1);
  });

  test('is first in, first out', () => {
    const arrivals = probe(['backhaul.jitterMs=30'], 500, 1).map(({ arrivalNs }) => arrivalNs);
    expect(arrivals).toEqual(arrivals.toSorted((a, b) => a - b));
  });

  test('queues what exceeds its rate', () => {
    const delays = probe(['backhaul.latencyMs=1', 'backhaul.rateMbps=4'], 3, 1).map(({ delayMs }) => delayMs);
    expect(delays).toEqual([3, 4, 5]);
  });

  test('follows its own settings and outages in both directions', () => {
    const settings = [
      'backhaul.latencyMs=1',
      'backhaul.links=[{between: [1, 0], latencyMs: 7}]',
      'backhaul.outages=[{fromMs: 1, toMs: 3, between: [0, 1]}]',
    ];
    const seen = (message: Message) =>
      probe(settings, 4, 1, message).map(({ lost, delayMs }) => (lost ? 'lost' : delayMs));
    expect(seen(between(0, 1))).toEqual([7, 'lost', 'lost', 7]);
    expect(seen(between(1, 0))).toEqual([7, 'lost', 'lost', 7]);
    expect(seen(between(0, 2))).toEqual([1, 1, 1, 1]);
  });
});

describe('latency', () => {
  test.each([0, 1, 2, 2.5, 4, 5, 10])('of %d ms makes information as late as the model says', (latencyMs) => {
    const [distributed, centralized] = ARCHITECTURES.map((architecture) =>
      run(architecture, `backhaul.latencyMs=${latencyMs}`),
    );
    const ageMs = (delayMs: number) => 2 * Math.max(1, Math.ceil(delayMs / 2));
    expect(distributed.rounds[15]).toMatchObject({ ownCellAgeMs: 2, otherCellAgeMs: ageMs(latencyMs) });
    const age = ageMs(2 * latencyMs);
    expect(centralized.rounds[15]).toMatchObject({ ownCellAgeMs: age, otherCellAgeMs: age });
    expect(distributed.acquisitionMs).toBe(15 * latencyMs);
    expect(centralized.acquisitionMs).toBe(2 * latencyMs);
    expect(distributed.rounds[3].timeMs).toBe(15 * latencyMs + 6);
  });

  test('within a round changes no rate on a static channel', () => {
    expect(allRates(run(...SMALL, 'backhaul.latencyMs=2'))).toEqual(allRates(run(...SMALL)));
    expect(allRates(run(...SMALL, 'uplink.latencyMs=1', 'backhaul.latencyMs=1'))).toEqual(allRates(run(...SMALL)));
  });

  test.each(ARCHITECTURES)('alone never makes a node ask again: %s', (architecture) => {
    const settings = ['backhaul.latencyMs=7', 'backhaul.jitterMs=9', 'backhaul.rateMbps=5', 'uplink.latencyMs=11'];
    const { ofType } = trace(...SMALL, architecture, ...settings, 'ue.serving=[0,0,1,1,1]', 'scheme=csi-ic');
    expect([...ofType('reportRequest'), ...ofType('iterationQuery')]).toEqual([]);
    expect(ofType('forward')).toHaveLength(architecture.endsWith('centralized') ? 3 : 0);
  });

  test.each(['backhaul.jitterMs=0.001', 'backhaul.rateMbps=100', 'backhaul.jitterMs=30'])(
    'gets one set of precoders a round from the central unit: %s',
    (setting) => {
      const { ofType, result } = trace(
        'architecture=centralized',
        'ue.serving=[0,0,0,1,1,2,2,3]',
        setting,
        'rounds=60',
      );
      expect(ofType('precoderUpdate').filter(({ round }) => round > 20).length).toBeLessThanOrEqual(4 * 40);
      if (!setting.endsWith('=30')) expect(result.rounds[60]).toMatchObject({ ownCellAgeMs: 2, otherCellAgeMs: 2 });
    },
  );

  test('makes a csi scheme keep its precoders while Algorithm 1 runs', () => {
    const { rounds } = run(...SMALL, 'scheme=csi-ic', 'ue.speedKmh=3', 'backhaul.latencyMs=1', 'rounds=40');
    const ages = rounds.slice(16).map(({ ownCellAgeMs }) => ownCellAgeMs ?? Number.NaN);
    expect(Math.min(...ages)).toBeGreaterThanOrEqual(15);
    expect(Math.max(...ages)).toBeLessThanOrEqual(2 * 15 + 2);
  });

  test('changed in the middle of a run is repeated by the result’s scenario', () => {
    const changed = runWith(SMALL, {
      5: (engine) => engine.change({ key: 'backhaul.changes', values: { latencyMs: 6, loss: 0.1 } }),
    });
    expect(changed.events[0]).toMatchObject({ type: 'backhaul-changed', round: 5 });
    expect(sumRates(changed)).not.toEqual(sumRates(run(...SMALL)));
    expect(run(...SMALL, `backhaul.changes=${JSON.stringify(changed.scenario.backhaul.changes)}`)).toEqual(changed);
  });
});

describe.each(ARCHITECTURES)('loss, %s', (architecture) => {
  test('of 0 drops nothing', () => {
    expect(run(...SMALL, architecture, 'backhaul.jitterMs=5').events).toEqual([]);
  });

  test('delays Algorithm 1 but leaves its result', () => {
    const settings = [...SMALL, architecture, 'scheme=csi-ic', 'rounds=0', 'backhaul.latencyMs=1'];
    let delayedMs = 0;
    for (let drop = 0; drop < 10; drop++) {
      const clean = run(...settings, `drop=${drop}`);
      const lossy = run(...settings, `drop=${drop}`, 'backhaul.loss=0.2', 'uplink.loss=0.2');
      expect(allRates(lossy)).toEqual(allRates(clean));
      delayedMs += lossy.acquisitionMs - clean.acquisitionMs;
    }
    expect(delayedMs).toBeGreaterThan(0);
  });

  test('of the whole backhaul leaves the single-cell scheme', () => {
    const cut = run(...SMALL, architecture, 'backhaul.loss=1');
    expect(allRates(cut)).toEqual(allRates(run(...SMALL, 'scheme=ecsi-sc')));
    expect(cut.overhead.backhaul.dropped).toBe(cut.overhead.backhaul.messages);
  });

  test.each(['ecsi-ic', 'csi-ic'])('of the whole uplink ends with no rate: %s', (scheme) => {
    expect(sumRates(run(...SMALL, architecture, `scheme=${scheme}`, 'uplink.loss=1', 'ue.speedKmh=3'))).toEqual(
      Array(16).fill(0),
    );
  });

  test('that outlasts acquisition does not end coordination for good', () => {
    const settings = [...SMALL, architecture, 'scheme=csi-ic', 'rounds=100'];
    const interrupted = run(...settings, 'backhaul.outages=[{fromMs: 0, toMs: 450}]');
    expect(interrupted.rounds[0].sumRate).toBe(finalRate(run(...settings, 'scheme=csi-sc')));
    expect(finalRate(interrupted)).toBe(finalRate(run(...settings)));
  });

  test('of nearly all reports still gets every UE served', () => {
    const { rounds } = run(...SMALL, architecture, 'scheme=csi-ic', 'uplink.loss=0.99', 'rounds=800');
    const unserved = (round: number) => rounds[round].streamRates.filter(([first]) => first === 0).length;
    expect(unserved(0)).toBeGreaterThan(0);
    expect(unserved(800)).toBe(0);
  });

  test('of reports does not end acquisition while a BS still asks for them', () => {
    const settings = [...SMALL, architecture, 'scheme=csi-ic', 'rounds=0', 'ue.serving=[1,1,2,2,2]'];
    expect(allRates(run(...settings, 'uplink.loss=0.7'))).toEqual(allRates(run(...settings)));
  });

  test('in an outage is got over', () => {
    const settings = [architecture, 'feedback.differential=true', 'rounds=60'];
    const interrupted = run(...settings, 'backhaul.outages=[{fromMs: 10, toMs: 60}]');
    expect(interrupted.rounds[28].ownCellAgeMs).toBe(2);
    expect(interrupted.rounds[60]).toMatchObject({ ownCellAgeMs: 2, otherCellAgeMs: 2 });
    expect(finalRate(interrupted)).toBeGreaterThan(0.9 * finalRate(run(...settings)));
  });
});
