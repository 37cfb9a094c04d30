import { afterEach, describe, expect, test, vi } from 'vitest';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { CENTRAL_UNIT, type NodeId } from '../../../../shared/network/protocol/messages.js';
import type { Matrix } from '../../../../shared/numeric/linalg/index.js';
import { tracked } from '../../../../shared/radio/feedback/tracked/index.js';
import { ARCHITECTURES, mean, meanRate, run, runWith, SMALL, sumRates, trace } from './support.js';

const TRACKED = ['scheme=tracked-ic', 'ue.speedKmh=3'];
const CENTRAL = [...SMALL, ...TRACKED, 'architecture=centralized'];
const LOSSY = ['uplink.loss=0.05', 'backhaul.loss=0.05', 'backhaul.latencyMs=5'];

const lateRate = (result: RunResult, rounds = 20) => mean(sumRates(result).slice(-rounds));

afterEach(() => vi.restoreAllMocks());

/** Compares the state of every receiver that takes a report with that of the UE when it sent it. */
function watchStates() {
  const meant = new WeakMap<Uint8Array, Matrix | undefined>();
  const seen = { accepted: 0, refused: 0, wrong: 0 };
  const { encoder, decoder } = tracked;
  vi.spyOn(tracked, 'encoder').mockImplementation((format) => {
    const real = encoder(format);
    const encode = real.encode.bind(real);
    real.encode = (channel, state) => {
      const coded = encode(channel, state);
      meant.set(coded.payload, real.reconstruction?.());
      return coded;
    };
    return real;
  });
  vi.spyOn(tracked, 'decoder').mockImplementation((format) => {
    const real = decoder(format);
    const decode = real.decode.bind(real);
    real.decode = (coded) => {
      const state = decode(coded);
      const right = state?.data.every((value, index) => value === meant.get(coded.payload)?.data[index]);
      seen[state ? (right ? 'accepted' : 'wrong') : 'refused']++;
      return state;
    };
    return real;
  });
  return seen;
}

describe.each(ARCHITECTURES)('tracked-ic, %s', (architecture) => {
  test('takes no more bits than ecsi-ic', () => {
    const bits = run(...TRACKED, architecture, 'rounds=3').rounds.map(({ feedbackBits }) => feedbackBits);
    expect(bits.slice(1)).toEqual(Array(3).fill(8 * (architecture.endsWith('centralized') ? 1272 : 1292)));
    expect(bits[0]).toBeLessThanOrEqual(10496);
  });

  test.each([[[]], [['backhaul.jitterMs=4', 'uplink.latencyMs=1', 'feedback.interferers=1']]])(
    'never applies a report to the wrong state with a loss of 0.05: %j',
    (more) => {
      const seen = watchStates();
      const { result, ofType } = trace(...SMALL, ...TRACKED, ...LOSSY, architecture, ...more, 'rounds=300');
      expect(seen.wrong).toBe(0);
      expect(seen.refused).toBeGreaterThan(50);
      expect(seen.accepted).toBeGreaterThan(1000);
      const requests = [...ofType('resync'), ...ofType('reportRequest')].filter(({ link }) => link === 'downlink');
      expect(result.overhead.downlink.payloadBits).toBe(64 * requests.length);
    },
  );

  test('still beats ecsi-ic with that loss', () => {
    const rateOf = (scheme: string) =>
      mean(
        [0, 1, 2].map((drop) => lateRate(run(...TRACKED, ...LOSSY, architecture, scheme, 'rounds=60', `drop=${drop}`))),
      );
    expect(rateOf('scheme=tracked-ic')).toBeGreaterThan(rateOf('scheme=ecsi-ic'));
  });

  const settings = [...SMALL, ...TRACKED, architecture, 'backhaul.latencyMs=3', 'rounds=260'];
  const recovers = (result: RunResult) =>
    expect(lateRate(result, 40) / lateRate(run(...settings), 40)).toBeGreaterThan(0.9);

  test.each([30, 170])('recovers from an outage of the backhaul up to round %i', (round) => {
    const seen = watchStates();
    const result = run(...settings, `backhaul.changes=[{round: 20, loss: 1}, {round: ${round}, loss: 0}]`);
    expect(seen).toMatchObject({ wrong: 0, refused: expect.toSatisfy((count) => count > 0) });
    recovers(result);
  });

  const nodes: NodeId[] = [
    { role: 'bs', id: 1 },
    { role: 'ue', id: 2 },
  ];
  test.each(architecture.endsWith('centralized') ? [...nodes, CENTRAL_UNIT] : nodes)(
    'recovers when $role restarts',
    (node) => {
      const seen = watchStates();
      const result = runWith(settings, {
        20: (engine) => engine.nodeLost(node, 'killed'),
        30: (engine) => engine.nodeRegained(node),
      });
      expect(seen.wrong).toBe(0);
      recovers(result);
    },
  );

  test.each([0, 3])('does not drift over 10,000 rounds at %i km/h', (speed) => {
    const tiny = ['bs.count=2', 'bs.antennas=6', 'ue.count=2', 'ue.antennas=2', 'ue.streams=1', 'feedback.beams=3'];
    const rates = sumRates(run(...tiny, 'scheme=tracked-ic', architecture, `ue.speedKmh=${speed}`, 'rounds=10000'));
    expect(mean(rates.slice(-3000)) / mean(rates.slice(200, 3200))).toBeCloseTo(1, 1);
  });
});

describe('the central unit predicts for the round in which its precoders are used', () => {
  /** For each precoder's first round: by how many rounds it came after the one that it was made for. */
  function lateness(...settings: string[]): number[] {
    const targets = new Map<number, number>();
    return trace(...CENTRAL, 'ue.serving=[0,1,2,0,1]', 'rounds=80', ...settings)
      .ofType('transmission')
      .flatMap(({ message: { from, body } }) => {
        const target = body.precoding?.targetRound;
        if (body.round < 40 || targets.get(from.id) === target) return [];
        targets.set(from.id, target);
        return body.round - target;
      });
  }

  test.each([
    'backhaul.latencyMs=0',
    'backhaul.latencyMs=5',
    'backhaul.latencyMs=10 uplink.latencyMs=1',
    'backhaul.latencyMs=1 backhaul.rateMbps=3',
    'backhaul.latencyMs=1 backhaul.links=[{between:[bs1,central-unit],latencyMs:9}]',
    'backhaul.latencyMs=1 backhaul.changes=[{round:20,latencyMs:7}]',
  ])('exactly, with %s', (settings) => {
    const late = lateness(...settings.replaceAll(':', ':\t').split(' '));
    expect(late.length).toBeGreaterThan(100);
    expect(new Set(late)).toEqual(new Set([0]));
  });

  test('within a round, and without bias, with jitter', () => {
    const late = lateness('backhaul.latencyMs=5', 'backhaul.jitterMs=2');
    expect(mean(late.map((rounds) => Number(Math.abs(rounds) <= 1)))).toBeGreaterThan(0.95);
    expect(Math.abs(mean(late))).toBeLessThan(0.3);
  });
});

test('the prediction’s error falls as reports come, and grows with the latency', () => {
  const errors = (ms: number) =>
    run(...CENTRAL, `backhaul.latencyMs=${ms}`, 'rounds=60').rounds.map((round) => round.predictionErrorDb);
  const [near, far] = [errors(0), errors(10)];
  expect(near[0]).toBeUndefined();
  expect(near[60]).toBeLessThan(near[1] - 10);
  expect(far[60]).toBeGreaterThan(near[60] + 10);
});

test('tracked-jt is at least as good as ecsi-jt', () => {
  expect(meanRate(3, 'scheme=tracked-jt')).toBeGreaterThan(meanRate(3, 'scheme=ecsi-jt'));
});

test('the central unit takes three steps, and more of them raise the rate', () => {
  expect(sumRates(run(...CENTRAL, 'tracking.steps=3'))).toEqual(sumRates(run(...CENTRAL)));
  expect(meanRate(3, ...CENTRAL, 'tracking.steps=8')).toBeGreaterThan(meanRate(3, ...CENTRAL, 'tracking.steps=1'));
});

test('a run warns when the central unit gives UEs up', () => {
  const behind = (speed) =>
    run('scheme=tracked-ic', 'architecture=centralized', 'rounds=30', 'backhaul.latencyMs=10', `ue.speedKmh=${speed}`)
      .warnings ?? [];
  expect(behind(30)).toContainEqual(expect.stringContaining('has stopped serving some UEs'));
  expect(behind(1)).toEqual([]);
});
