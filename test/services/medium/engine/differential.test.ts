import { afterEach, describe, expect, test, vi } from 'vitest';
import { add, type Matrix } from '../../../../shared/numeric/linalg/index.js';
import { differential } from '../../../../shared/radio/feedback/differential.js';
import { ARCHITECTURES, mean, meanRate, run, SMALL, trace } from './support.js';

const LOSSY = ['feedback.differential=true', 'uplink.loss=0.05', 'backhaul.loss=0.05'];

afterEach(() => vi.restoreAllMocks());

/** Follows what each UE has reported on each link, and compares every sum that a receiver makes with it. */
function watchSums() {
  const meant = new WeakMap<Uint8Array, Matrix>();
  const seen = { accepted: 0, refused: 0, wrong: 0 };
  const { encoder, decoder } = differential;
  vi.spyOn(differential, 'encoder').mockImplementation((format) => {
    const real = encoder(format);
    const sums = new Map<number, Matrix>();
    return {
      resync: (held, rejected) => real.resync?.(held, rejected),
      encode(channels, state) {
        const coded = real.encode(channels, state);
        const difference = format.codebook.unpack(coded, format.rows);
        const sum = coded.base === 0 ? difference : add(sums.get(coded.base) as Matrix, difference);
        sums.set(state, sum);
        meant.set(coded.payload, sum);
        return coded;
      },
    };
  });
  vi.spyOn(differential, 'decoder').mockImplementation((format) => {
    const real = decoder(format);
    return {
      get held() {
        return real.held;
      },
      decode(coded) {
        const sum = real.decode(coded);
        const right = sum?.data.every((value, index) => value === meant.get(coded.payload)?.data[index]);
        seen[sum ? (right ? 'accepted' : 'wrong') : 'refused']++;
        return sum;
      },
    };
  });
  return seen;
}

describe.each(ARCHITECTURES)('differential feedback with a loss of 0.05, %s', (architecture) => {
  test.each([
    [[]],
    [['backhaul.latencyMs=3', 'backhaul.jitterMs=4', 'uplink.latencyMs=1', 'ue.speedKmh=10', 'feedback.interferers=1']],
  ])('never adds a difference to the wrong sum: %j', (settings) => {
    const seen = watchSums();
    run(...SMALL, ...LOSSY, architecture, ...settings, 'rounds=300');
    expect(seen.wrong).toBe(0);
    expect(seen.refused).toBeGreaterThan(50);
    expect(seen.accepted).toBeGreaterThan(1000);
  });

  test('still beats the paper’s scheme without loss', () => {
    expect(meanRate(15, ...LOSSY, architecture)).toBeGreaterThan(1.15 * meanRate(15));
  });

  test('is back in step within a few rounds, and pays for it', () => {
    const { result, ofType } = trace(...SMALL, ...LOSSY, architecture, 'rounds=200');
    expect(mean(result.rounds.slice(1).map(({ otherCellAgeMs }) => (otherCellAgeMs ?? Number.NaN) / 2))).toBeLessThan(
      4,
    );
    const requests = [...ofType('resync'), ...ofType('reportRequest')].filter(({ link }) => link === 'downlink');
    expect(requests.length).toBeGreaterThan(0);
    expect(result.overhead.downlink.payloadBits).toBe(64 * requests.length);
  });
});

test('without loss there is nothing to resynchronize', () => {
  expect(trace(...SMALL, 'feedback.differential=true', 'backhaul.latencyMs=9').ofType('resync')).toEqual([]);
});
