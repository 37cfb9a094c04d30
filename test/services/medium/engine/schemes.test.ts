import { describe, expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { normSquared, rowBlock, scale } from '../../../../shared/numeric/linalg/index.js';
import { randomStream } from '../../../../shared/numeric/random/index.js';
import type { ChannelFile } from '../../../../shared/radio/channel/types.js';
import {
  ARCHITECTURES,
  allRates,
  finalRate,
  largestGap,
  meanRate,
  prepare,
  run,
  SMALL,
  sumRates,
  trace,
} from './support.js';

const SCHEMES = ['csi-sc', 'csi-ic', 'ecsi-sc', 'ecsi-ic'].map((scheme) => `scheme=${scheme}`);
const EVERY_SCHEME = [
  ...SCHEMES.flatMap((scheme) => ARCHITECTURES.map((architecture) => [scheme, architecture])),
  ['scheme=csi-jt'],
  ['scheme=ecsi-jt'],
];

test.each([
  [[]],
  [['feedback.interferers=1']],
  [['ue.speedKmh=30']],
  [['ue.speedKmh=30', 'feedback.interferers=1', 'feedback.differential=true', 'precoding.weighted=true']],
  [['ue.speedKmh=3', 'feedback.reacquirePeriod=4', 'pilots.csiRsPeriod=3', 'feedback.interferers=1']],
  [['precoding.acquisition=srs', 'feedback.interferers=1']],
  [['feedback.lossless=true', 'pilots.csiRs=ports', 'precoding.csiIterations=1']],
])('distributed and centralized agree on an ideal backhaul: %j', (settings) => {
  for (const scheme of SCHEMES) {
    for (const drop of [0, 1, 2]) {
      const [a, b] = ARCHITECTURES.map((architecture) =>
        run(...SMALL, ...settings, scheme, architecture, `drop=${drop}`),
      );
      expect(largestGap(allRates(a), allRates(b))).toBeLessThan(1e-6);
    }
  }
});

test('a seed repeats its run, and another seed does not', () => {
  const settings = [...SMALL, 'backhaul.jitterMs=3', 'backhaul.loss=0.1'];
  expect(run(...settings)).toEqual(run(...settings));
  expect(sumRates(run(...settings, 'seed=2'))).not.toEqual(sumRates(run(...settings)));
});

test('round 0 of an ECSI scheme is the CSI scheme, noise included', () => {
  expect(run('scheme=ecsi-ic', 'rounds=1').rounds[0].streamRates).toEqual(run('scheme=csi-ic').rounds[15].streamRates);
  expect(run('scheme=ecsi-jt', 'rounds=1').rounds[0].streamRates).toEqual(run('scheme=csi-ic').rounds[0].streamRates);
});

test('no interferers is the single-cell scheme, and a UE reports the strongest ones', () => {
  expect(allRates(run(...SMALL, 'feedback.interferers=0'))).toEqual(allRates(run(...SMALL, 'scheme=ecsi-sc')));
  const { result, ofType } = trace('feedback.interferers=2', 'pilots.ideal=true', 'rounds=0');
  expect(ofType('report')).toHaveLength(8);
  for (const { message, truth } of ofType('report')) {
    if (message.body.type !== 'report' || !truth) throw new Error('not a report');
    const serving = result.serving[message.body.ue];
    const others = [0, 1, 2, 3].filter((bs) => bs !== serving);
    const strongest = others.sort((a, b) => normSquared(truth(b)) - normSquared(truth(a))).slice(0, 2);
    expect(message.body.links.map(({ bs }) => bs)).toEqual([serving, ...strongest].sort());
  }
});

test('CSI-RS per port gives the rates of CSI-RS per beam when pilots are ideal', () => {
  const [beams, ports] = ['beams', 'ports'].map((mode) => run(...SMALL, 'pilots.ideal=true', `pilots.csiRs=${mode}`));
  expect(largestGap(allRates(beams), allRates(ports))).toBeLessThan(1e-6);
});

test('uplink pilots beat quantized CSI, unless the UEs are too weak', () => {
  const rate = (...settings: string[]) => meanRate(5, 'scheme=csi-ic', 'rounds=0', ...settings);
  expect(rate('precoding.acquisition=srs')).toBeGreaterThan(1.2 * rate());
  expect(rate('precoding.acquisition=srs', 'ue.powerDbm=-30')).toBeLessThan(rate());
});

test('reacquisition returns to the rate of Algorithm 1 on the multiples of its period', () => {
  const rates = sumRates(
    run('feedback.reacquirePeriod=5', 'pilots.ideal=true', 'precoding.start=identity', 'rounds=11'),
  );
  expect(rates.slice(5, 10)).toEqual(rates.slice(0, 5));
  expect(rates[4]).toBeGreaterThan(rates[5]);
});

test('the schemes rank as in the paper, and ours go beyond them', () => {
  const [csiSc, csiIc, ecsiSc, ecsiIc] = SCHEMES.map((scheme) => meanRate(20, scheme));
  expect(csiIc).toBeGreaterThan(csiSc);
  expect(ecsiSc).toBeGreaterThan(csiSc);
  expect(ecsiIc).toBeGreaterThan(Math.max(csiIc, ecsiSc));
  expect(meanRate(20, 'feedback.differential=true')).toBeGreaterThan(1.3 * ecsiIc);
  expect(meanRate(20, 'scheme=ecsi-jt')).toBeGreaterThan(1.5 * ecsiIc);
});

test.each(EVERY_SCHEME.map((settings) => [settings]))('every BS keeps to its power: %j', (settings) => {
  const powers: number[] = [];
  runInProcess(prepare([...SMALL, ...settings, 'precoding.weighted=true', 'rounds=4']), {
    onSnapshot: ({ sent }) =>
      powers.push(...sent.map((precoding) => (precoding ? normSquared(precoding.precoders) : 0))),
  });
  expect(Math.max(...powers)).toBeLessThan(1 + 1e-9);
  expect(Math.max(...powers)).toBeGreaterThan(0);
});

/** Two BSs of 4 antennas and three UEs of 2, changed by `edit`. */
function channelFile(edit: (link: (bs: number, ue: number) => Float64Array) => void): ChannelFile {
  const sample = [0, 1].map((bs) => scale(randomStream(1, 0, 'test', bs, 0).complexNormal(6, 4), 1e-5));
  edit((bs, ue) => rowBlock(sample[bs], 2 * ue, 2).data);
  return { bsCount: 2, ueCount: 3, bsAntennas: 4, ueAntennas: 2, sample: () => sample };
}

describe.each(EVERY_SCHEME.map((settings) => [settings]))('corner cases of %j', (settings) => {
  const ueRates = (result: ReturnType<typeof run>) =>
    result.rounds[4].streamRates.map((rates) => rates.reduce((a, b) => a + b));
  const onFile = (file: ChannelFile, ...more: string[]) =>
    runInProcess(prepare([...settings, 'rounds=4', ...more], file));

  test.each([
    ['a BS with no UE', ['ue.serving=[0,0,1,1,1]']],
    ['one BS', ['bs.count=1']],
    ['one UE', ['ue.count=1']],
    ['one UE antenna', ['ue.antennas=1', 'ue.streams=1']],
    ['all beams', ['feedback.beams=8']],
  ])('%s', (_, more) => {
    for (const rate of ueRates(run(...SMALL, ...settings, 'rounds=4', ...more))) {
      expect(rate).toBeGreaterThan(0);
      expect(rate).toBeLessThan(100);
    }
  });

  test.each(['true', 'false'])('a UE with no channel has rate 0 and harms nobody (ideal pilots: %s)', (ideal) => {
    const file = channelFile((link) => {
      for (const bs of [0, 1]) link(bs, 2).fill(0);
      link(1, 0).fill(0);
    });
    const [first, second, third] = ueRates(onFile(file, `pilots.ideal=${ideal}`));
    expect(Math.min(first, second)).toBeGreaterThan(1);
    expect(third).toBe(0);
  });

  test('two UEs with the same channel and start get the same rates', () => {
    const file = channelFile((link) => {
      for (const bs of [0, 1]) link(bs, 1).set(link(bs, 0));
    });
    const [first, second] = ueRates(onFile(file, 'pilots.ideal=true', 'precoding.start=identity'));
    expect(first).toBeGreaterThan(0);
    expect(second).toBeCloseTo(first, 5);
  });

  test('one antenna at each end gives log2(1 + SNR)', () => {
    const sample = [{ rows: 1, cols: 1, data: Float64Array.of(3e-6, 4e-6) }];
    const file = { bsCount: 1, ueCount: 1, bsAntennas: 1, ueAntennas: 1, sample: () => sample };
    const result = onFile(file, 'feedback.lossless=true', 'pilots.ideal=true');
    expect(finalRate(result)).toBeCloseTo(Math.log2(1 + 25e-12 / 10 ** -12.5), 6);
  });
});
