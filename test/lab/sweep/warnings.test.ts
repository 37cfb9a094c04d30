import { expect, it } from 'vitest';
import { foreseeIdleKeys } from '../../../lab/sweep/idle-keys.js';
import { runSweep } from '../../../lab/sweep/index.js';
import { planSweep } from '../../../lab/sweep/plan/plan.js';
import { SMALL } from './support.js';

async function sweep(options) {
  const notices = [];
  const result = await runSweep({
    scenario: SMALL,
    drops: 4,
    workers: 1,
    onNotice: (text) => notices.push(text),
    ...options,
  });
  expect(notices).toEqual(result.warnings.map((text) => `warning: ${text}`));
  return result;
}

it('says once, and before any drop, why a varied key changes nothing', async () => {
  const vary = {
    'channel.carrierGhz': [3.5, 28],
    'options.loading': [1, 2],
    'ue.powerDbm': [0, 10],
    'backhaul.latencyMs': [0, 5],
  };
  const reasons = [
    /only the Doppler shift, and ue\.speedKmh is 0/,
    /only plug-ins read options/,
    /only on the SRS/,
    /nothing over the backhaul/,
  ];
  const options = { scenario: { ...SMALL, scheme: 'ecsi-sc' }, vary };
  const foreseen = foreseeIdleKeys(await planSweep(options));
  const { points, warnings } = await sweep(options);
  expect(foreseen).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
  expect(warnings.filter((text) => text.startsWith('Varying'))).toEqual(foreseen);
  for (const point of points) expect(point.meanSumRateByRound).toEqual(points[0].meanSumRateByRound);
});

it('finds an idle key by the results, and spares one that acts at some point', async () => {
  const vary = { 'feedback.reacquirePeriod': [50, 60], 'channel.carrierGhz': [3.5, 28], 'ue.speedKmh': [0, 30] };
  const { warnings } = await sweep({ vary });
  expect(warnings.filter((text) => text.startsWith('Varying'))).toEqual([
    expect.stringMatching(/^Varying feedback\.reacquirePeriod changes nothing: every figure is the same/),
  ]);
});

it('takes no key for idle because a point is listed twice', async () => {
  const points = [{ seed: 1 }, { seed: 1 }, { seed: 2, 'precoding.weighted': true }];
  const { warnings = [] } = await sweep({ points });
  expect(warnings.filter((text) => text.startsWith('Varying'))).toEqual([]);
});

it('gives each warning of the input and of the drops once', async () => {
  const scenario = {
    ...SMALL,
    ue: { ...SMALL.ue, speedKmh: 3 },
    pilots: { csiRsPeriod: 'once' },
    channel: { paths: 1 },
  };
  const { warnings } = await sweep({ scenario, vary: { seed: [1, 2] } });
  expect(warnings.filter((text) => text.includes('csiRsPeriod is once'))).toHaveLength(1);
  expect(warnings.filter((text) => text.includes('ue.streams'))).toEqual([
    expect.stringMatching(/\(In 4 of 4 drops at seed=1, and at 1 more point\.\)$/),
  ]);
});
