import { expect, test } from 'vitest';
import { planSweep } from '../../../../lab/sweep/plan/plan.js';
import { applyOverrides, resolveScenario, scenarioWarnings } from '../../../../shared/files/scenario/index.js';

const warningsOf = (settings: string[], base = {}) =>
  scenarioWarnings({ scenario: resolveScenario(applyOverrides(base, settings)) });

test('a stored scenario that is set moving warns of its frozen CSI-RS', () => {
  expect(warningsOf(['ue.speedKmh=3'])).toEqual([]);
  expect(warningsOf(['ue.speedKmh=3'], resolveScenario())).toEqual([expect.stringContaining('csiRsPeriod is once')]);
});

test('an SNR beyond the range of a report warns', () => {
  expect(warningsOf(['bs.powerDbm=46'])).toEqual([]);
  expect(warningsOf(['bs.powerDbm=100'])).toEqual([expect.stringContaining('may be clamped')]);
});

test('a sweep says when the streams follow what it varies', async () => {
  const warningsAt = async (beams: number[]) => (await planSweep({ vary: { 'feedback.beams': beams } })).warnings;
  expect(await warningsAt([4, 8])).toEqual([]);
  expect((await warningsAt([2, 8]))[0]).toContain('ue.streams follows the varied keys, and is 2, 4');
});

test('a size that does not apply at a point follows nothing', async () => {
  const points = [
    { scheme: 'ecsi-ic', 'feedback.codebook': 'etype2' },
    { scheme: 'tracked-ic', architecture: 'centralized' },
  ];
  const scenario = applyOverrides({}, [
    'channel.model=umi',
    'bs.powerDbm=44',
    'ue.noiseDbm=-92',
    'band.subbands=4',
    'bs.array.polarizations=2',
    'bs.array.columns=16',
  ]);
  expect((await planSweep({ scenario, points })).warnings).toEqual([]);
});

test('urban cells warn of a legacy wall above 6 GHz, and of a power that clamps the reports', () => {
  const urban = ['channel.model=umi', 'layout.wall=legacy', 'bs.powerDbm=44', 'ue.noiseDbm=-92'];
  const warnings = (...more) =>
    scenarioWarnings({ scenario: resolveScenario(applyOverrides({}, [...urban, ...more])) });
  expect(warnings()).toEqual([]);
  expect(warnings('channel.carrierGhz=28')).toEqual([expect.stringMatching(/layout.wall .*channel.carrierGhz is 28/)]);
  expect(warnings('channel.carrierGhz=28', 'layout.indoorShare=0')).toEqual([]);
  expect(warnings('bs.powerDbm=60')).toEqual([expect.stringContaining('SNR of 81 dB')]);
});
