import { describe, expect, test } from 'vitest';
import { blockOf, normSquared } from '../../../../shared/numeric/linalg/index.js';
import { ARCHITECTURES, finalRate, mean, run, SMALL, sumRates, trace } from './support.js';

const ONE_STREAM = ['bs.count=1', 'ue.count=1', 'ue.streams=1', 'rounds=200'];

const ALL_SERVE = [...SMALL, 'ue.serving=[0,1,2,0,1]'];

const LIMIT_W = 10 ** ((run('rounds=0').scenario.bs.powerDbm - 30) / 10);

describe('a BS with one stream', () => {
  test('drains its power, and the result says so', () => {
    const { rounds, warnings } = run(...ONE_STREAM);
    expect(rounds[200].sumRate).toBeLessThan(rounds[0].sumRate / 2);
    expect(rounds[200].bsPowerW?.[0]).toBeLessThan(LIMIT_W / 100);
    expect(warnings).toEqual([expect.stringMatching(/drained.*bs0.*precoding\.fullPower=true/)]);
  });

  test('keeps its rate with fullPower', () => {
    const result = run(...ONE_STREAM, 'precoding.fullPower=true');
    expect(finalRate(result)).toBeGreaterThan(0.95 * result.rounds[0].sumRate);
    expect(result.warnings).toEqual([]);
  });
});

test('the paper’s scenario has no warning', () => {
  for (let drop = 0; drop < 8; drop++) expect(run(`drop=${drop}`).warnings).toEqual([]);
});

test.each([...ARCHITECTURES, 'scheme=ecsi-jt', 'band.subbands=3'])(
  'with fullPower every BS sends its limit: %s',
  (setting) => {
    const { rounds } = run(...ALL_SERVE, setting, 'precoding.fullPower=true', 'rounds=4');
    const powers = rounds.flatMap(({ bsPowerW }) => bsPowerW ?? []);
    expect(powers).toHaveLength(5 * 3);
    for (const power of powers) expect(power / LIMIT_W).toBeCloseTo(1, 9);
  },
);

// The figures are NumPy's, over 100 drops, with a standard error of 0.6.
test.each([
  [false, [50.1, 46.4, 26.9]],
  [true, [54.9, 57.5, 54.3]],
])('4 UEs of one stream with fullPower=%s have the model’s rates in rounds 0, 15 and 200', (fullPower, figures) => {
  const settings = ['ue.count=4', 'ue.streams=1', 'rounds=200', `precoding.fullPower=${fullPower}`];
  const drops = Array.from({ length: 12 }, (_, drop) => sumRates(run(...settings, `drop=${drop}`)));
  [0, 15, 200].forEach((round, i) => {
    const rates = drops.map((rates) => rates[round]);
    const variance = mean(rates.map((rate) => (rate - mean(rates)) ** 2)) / (rates.length - 1);
    expect(Math.abs(mean(rates) - figures[i])).toBeLessThan(3 * Math.sqrt(variance + 0.6 ** 2));
  });
});

describe('zero-forcing', () => {
  test.each(ARCHITECTURES)('gives each stream an equal share of the power, %s', (architecture) => {
    const { ofType } = trace(...ALL_SERVE, architecture, 'precoding.design=zero-forcing', 'rounds=3');
    const sent = ofType('transmission').flatMap(({ message }) => message.body.precoding ?? []);
    expect(sent).toHaveLength(4 * 3);
    for (const { streams, precoders } of sent) {
      streams.forEach((_, row) => {
        expect((normSquared(blockOf(precoders, row, streams.length)) * streams.length) / LIMIT_W).toBeCloseTo(1, 9);
      });
    }
  });

  test('leaves no interference where the channels are known, so that 10 dB more power gives 3.32 bits a stream', () => {
    const exact = [
      'feedback.lossless=true',
      'pilots.ideal=true',
      'precoding.design=zero-forcing',
      'ue.streams=1',
      'rounds=3',
    ];
    // With one antenna, a UE's combiner does not depend on the power.
    const [weak, strong] = [50, 60].map((dbm) => finalRate(run(...exact, 'ue.antennas=1', `bs.powerDbm=${dbm}`)));
    expect((strong - weak) / 8).toBeCloseTo(Math.log2(10), 1);
  });
});
