import { expect, test } from 'vitest';
import { withoutChannelModel } from '../../../../shared/files/scenario/channel-model.js';
import { applyOverrides, prepareScenario, resolveScenario } from '../../../../shared/files/scenario/index.js';

const resolve = (settings: string) => resolveScenario(applyOverrides({}, settings.split(' ')));

test('a layout sets the counts, and the result resolves to itself', () => {
  const scenario = resolve('channel.model=UMa layout.sites=19 layout.uesPerSector=2 bs.array.polarizations=2');
  expect(scenario).toMatchObject({
    bs: { count: 57, antennas: 32, array: { polarizations: 2, columns: 16, rows: 1, elementsHigh: 4 } },
    ue: { count: 114, antennas: 6 },
    layout: { indoorShare: 0.8, wraparound: true },
  });
  expect(resolveScenario(scenario)).toEqual(scenario);
});

test.each([
  ['bs.array.rows=2', 'bs.array.rows', 'channel.model'],
  ['ue.array.polarizations=2', 'ue.array.polarizations', 'channel.model'],
  ['layout.sites=7', 'layout.sites', 'channel.model'],
  ['bs.array.tiltDeg=6', 'bs.array.tiltDeg', 'channel.model'],
  ['channel.file=h.npy layout.sites=7', 'layout.sites', 'channel.file'],
  ['channel.file=h.npy channel.delaySpreadNs=30', 'channel.delaySpreadNs', 'channel.file'],
  ['channel.file=h.npy channel.model=umi', 'channel.model', 'channel.file'],
  ['channel.model=umi channel.halfWidthDeg=5', 'channel.halfWidthDeg', 'channel.model'],
  ['channel.model=umi channel.delaySpreadNs=100', 'channel.delaySpreadNs', 'channel.model'],
  ['channel.model=umi bs.spacingM=300', 'bs.spacingM', 'layout.siteDistanceM'],
  ['channel.model=umi bs.positionsM=[[0,0]]', 'bs.positionsM', 'channel.model'],
  ['channel.model=umi bs.count=4', 'bs.count', 'layout.sites'],
  ['channel.model=umi ue.count=8', 'ue.count', 'layout.uesPerSector'],
  ['channel.model=umi channel.carrierGhz=140', 'channel.carrierGhz', 'channel.model'],
  ['channel.model=uma layout.siteDistanceM=80', 'layout.siteDistanceM', 'at least 100'],
  ['channel.model=umi layout.sites=3', 'layout.sites', '1, 7 or 19'],
  ['channel.model=umi layout.sites=19 layout.uesPerSector=80', 'layout.uesPerSector', 'ue.count'],
])('%s is refused, naming %s and %s', (settings, key, other) => {
  const problem = { key, message: expect.stringMatching(new RegExp(`${key} is .*${other}`)) };
  expect(() => resolve(settings)).toThrow(expect.objectContaining({ problems: expect.arrayContaining([problem]) }));
});

test('a model beside a file is refused before the file is read', async () => {
  const input = applyOverrides({}, ['channel.model=UMi', 'band.subbands=13', 'channel.file=missing.npy']);
  await expect(prepareScenario(input)).rejects.toThrow('channel.model is umi, but channel.file gives the channel');
});

test("a file ignores the one-ring model's released keys, and takes a scenario that has lost its model", () => {
  expect(resolve('channel.file=h.npy channel.halfWidthDeg=5').channel.halfWidthDeg).toBe(5);
  const { channel, ...rest } = withoutChannelModel(resolve('channel.model=umi bs.array.rows=2'));
  const { bs } = resolveScenario({ ...rest, channel: { ...channel, file: 'h.npy' } });
  expect([bs.count, bs.array]).toEqual([21, { polarizations: 1, columns: 16, rows: 2 }]);
});
