import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../shared/errors.js';
import {
  applyOverrides,
  prepareScenario,
  resolveScenario,
  SCENARIO_KEYS,
  withValue,
} from '../../../../shared/files/scenario/index.js';
import { channelFile, refusal } from './support.js';

const resolve = (settings: string, file?) =>
  resolveScenario(applyOverrides({}, settings.split(' ').filter(Boolean)), file);

describe('defaults', () => {
  it("are the paper's scenario", () => {
    expect(resolveScenario({})).toStrictEqual({
      formatVersion: 1,
      seed: 1,
      drop: 0,
      scheme: 'ecsi-ic',
      architecture: 'distributed',
      rounds: 15,
      bs: { count: 4, antennas: 32, powerDbm: 30, noiseDbm: -95, spacingM: 100 },
      ue: { count: 8, antennas: 6, streams: 4, powerDbm: 23, noiseDbm: -95, speedKmh: 0 },
      channel: { halfWidthDeg: 20, paths: 40, carrierGhz: 6, lossAt1mDb: 48, lossExponent: 3 },
      pilots: { csiRsLength: 128, dmrsLength: 32, srsLength: 32, csiRsPeriod: 'once', ideal: false, csiRs: 'beams' },
      feedback: {
        beams: 8,
        rank: 4,
        amplitudeBits: 4,
        phaseBits: 4,
        normBits: 8,
        interferers: 'all',
        differential: false,
        lossless: false,
      },
      precoding: { csiIterations: 15, start: 'random', weighted: false, acquisition: 'csi' },
      timing: { roundMs: 2, clock: 'virtual', slowdown: 1 },
      backhaul: { latencyMs: 0, jitterMs: 0, loss: 0, rateMbps: 'unlimited' },
      uplink: { latencyMs: 0, loss: 0 },
    });
  });

  it.each([
    ['ue.antennas=1', 8, 1, 1],
    ['bs.antennas=2', 2, 2, 2],
    ['feedback.beams=3', 3, 3, 3],
    ['feedback.rank=2', 8, 2, 2],
    ['ue.streams=2', 8, 4, 2],
    ['ue.streams=6', 8, 6, 6],
    ['feedback.beams=2 feedback.lossless=true', 2, 4, 4],
    ['bs.antennas=3 feedback.lossless=true', 3, 3, 3],
  ])('with %s have %i beams, rank %i and %i streams', (settings, ...expected) => {
    const { feedback, ue } = resolve(settings);
    expect([feedback.beams, feedback.rank, ue.streams]).toEqual(expected);
  });

  it.each([
    ['bs.antennas=256 ue.count=20', { pilots: { csiRsLength: 256, dmrsLength: 80 } }],
    ['ue.count=1 ue.antennas=64', { pilots: { dmrsLength: 64, srsLength: 64 } }],
    ['ue.speedKmh=3', { pilots: { csiRsPeriod: 1 } }],
    ['scheme=csi-jt', { architecture: 'centralized' }],
    ['bs.positionsM=[[0,0],[9,9]] ue.serving=[0,1,1]', { bs: { count: 2 }, ue: { count: 3 } }],
    ['ue.positionsM=[[5,5]]', { ue: { count: 1 } }],
    ['backhaul.changes=[{round:9,loss:1},{round:2,loss:0}]', { backhaul: { changes: [{ round: 2 }, { round: 9 }] } }],
  ])('follow %s', (settings, expected) => expect(resolve(settings)).toMatchObject(expected));

  it('follow a channel file', () => {
    expect(resolve('channel.file=h.npy', channelFile({ times: 16 }))).toMatchObject({
      bs: { count: 2, antennas: 4 },
      ue: { count: 3, antennas: 2, streams: 2 },
      feedback: { beams: 4, rank: 2 },
      pilots: { csiRsPeriod: 1 },
    });
  });
});

describe('rules between keys', () => {
  it.each([
    ['feedback.beams=33', 'feedback.beams is 33, but must be at most bs.antennas, which is 32'],
    ['feedback.rank=7', 'feedback.rank is 7, but must be at most ue.antennas, which is 6'],
    ['feedback.rank=4 feedback.beams=3', 'feedback.rank is 4, but must be at most feedback.beams, which is 3'],
    ['ue.streams=3 feedback.rank=2', 'ue.streams is 3, but must be at most feedback.rank, which is 2'],
    ['ue.streams=7', 'ue.streams is 7, but must be at most feedback.rank, and so at most ue.antennas, which is 6'],
    [
      'pilots.dmrsLength=31',
      'pilots.dmrsLength is 31, but must be auto or at least ue.count × ue.streams, which is 32',
    ],
    ['pilots.dmrsLength=5 ue.count=1', 'pilots.dmrsLength is 5, but must be auto or at least ue.antennas'],
    ['pilots.csiRsLength=31', 'pilots.csiRsLength is 31, but must be auto or at least bs.antennas, which is 32'],
    ['pilots.srsLength=5', 'pilots.srsLength is 5, but must be auto or at least ue.antennas, which is 6'],
    ['scheme=ecsi-jt architecture=distributed', 'architecture is distributed, but must be centralized'],
    ['bs.count=3 bs.positionsM=[[0,0]]', 'bs.positionsM lists 1 BS, but bs.count is 3'],
    ['ue.positionsM=[[0,0]] ue.serving=[0,1]', 'ue.serving lists 2 UEs, but ue.count is 1'],
    ['ue.serving=[0,4]', 'ue.serving[1] is 4, but the BSs are 0 to 3'],
    ['channel.gainDb=-3', 'channel.gainDb is -3, but applies only to a channel file'],
    ['channel.variable=H', 'channel.variable is H, but applies only to a channel file'],
    ['channel.file=h.npy channel.axes=ue,ue', 'channel.axes is [ue, ue], but may name ue only once'],
    ['backhaul.links=[{between:[0,bs4]}]', 'backhaul.links[0].between is [0, 4], but the BSs are 0 to 3'],
    ['backhaul.links=[{between:[1,bs1]}]', 'backhaul.links[0].between is [1, 1], but must name two different ends'],
    ['backhaul.links=[{between:[0,1]},{between:[1,0]}]', 'backhaul.links[1] repeats the link of backhaul.links[0]'],
    ['backhaul.outages=[{fromMs:4,toMs:4}]', 'backhaul.outages[0].toMs is 4, but must be after fromMs'],
    ['backhaul.outages=[{fromMs:4}]', 'backhaul.outages[0] lacks toMs'],
    ['formatVersion=2', 'formatVersion is 2, but this version of ecsi-emulator reads up to 1'],
  ])('refuse %s', async (settings, text) => {
    const { problems } = await refusal(() => resolve(settings));
    expect(problems).toEqual([{ key: /^[\w.]+/.exec(text)?.[0], message: expect.stringContaining(text) }]);
  });

  it.each([
    ['ue.count=8', 'ue.count is 8, but the ue axis of the channel file has size 3'],
    ['bs.antennas=32', 'bs.antennas is 32, but the bsAntenna axis of the channel file has size 4'],
    ['ue.serving=[0,1]', 'ue.serving lists 2 UEs, but the channel file holds 3'],
    ['ue.speedKmh=3', 'ue.speedKmh is 3, but must be 0 with a channel file'],
    ['drop=10', 'drop is 10, but must be at most 9: the channel file holds 10 drops'],
    ['rounds=16', 'rounds is 16, but must be at most 15: the channel file holds 16 time samples'],
  ])('refuse %s with a channel file', async (settings, text) => {
    const file = channelFile({ drops: 10, times: 16 });
    expect((await refusal(() => resolve(`channel.file=h.npy ${settings}`, file))).message).toContain(text);
  });

  it.each([
    'rounds=0 bs.count=1 ue.count=1 bs.antennas=1 ue.antennas=1',
    'feedback.beams=32',
    'pilots.dmrsLength=4 ue.count=1 pilots.ideal=true',
    'scheme=csi-sc feedback.differential=true precoding.weighted=true feedback.reacquirePeriod=5 feedback.interferers=9',
    'backhaul.links=[{between:[0,central-unit],loss:1}]',
  ])('allow %s', (settings) => expect(() => resolve(settings)).not.toThrow());

  it('are all reported at once', async () => {
    const { problems } = await refusal(() => resolve('feedback.beams=40 pilots.dmrsLength=8 ue.serving=[0,9,0]'));
    expect(problems.map(({ key }) => key).sort()).toEqual(['feedback.beams', 'pilots.dmrsLength', 'ue.serving']);
  });
});

describe('limits', () => {
  it('leave room above a large, long, moving network', () => {
    const large = 'bs.count=32 bs.antennas=128 ue.count=320 ue.streams=2 ue.speedKmh=3 rounds=20000';
    expect(resolve(`${large} scheme=ecsi-jt precoding.acquisition=srs`).pilots.dmrsLength).toBe(640);
  });

  it.each([
    ['ue.count=1e9', 'from 1 to 4096'],
    ['ue.count=4000', 'the limit is 4096 streams'],
    ['bs.count=256 bs.antennas=1024 ue.count=100', 'channel coefficients'],
    ['rounds=1e6', 'stream rates'],
  ])('refuse %s', async (settings, text) => expect((await refusal(() => resolve(settings))).message).toContain(text));

  it('hold for the sizes of a channel file', async () => {
    const { message } = await refusal(() => resolve('channel.file=h.npy', channelFile({ bsCount: 5000 })));
    expect(message).toContain('bs.count must be at most 256, but the bs axis of the channel file has size 5000');
  });
});

describe('any input', () => {
  const value = fc.oneof(
    fc.integer({ min: -1, max: 12 }),
    fc.constantFrom(-0, 0.5, true, 'auto', 'never', 'ecsi-jt', 'h.npy', [0, 1, 0], [[-0, 1]], [{ round: 1 }]),
  );
  const assignment = fc.tuple(fc.constantFrom(...SCENARIO_KEYS.map(({ key }) => key)), value);

  function unlessRefused<Value>(action: () => Value): Value | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof InputError) || error.problems.length === 0) throw error;
    }
  }

  it('that resolves, resolves to itself: through JSON, and with or without its channel file', () => {
    let resolved = 0;
    const property = fc.property(fc.array(assignment, { maxLength: 12 }), fc.boolean(), (assignments, withFile) => {
      const file = withFile ? channelFile({ times: 20 }) : undefined;
      let input = withFile ? { channel: { file: 'h.npy' } } : {};
      for (const [key, value] of assignments) input = unlessRefused(() => withValue(input, key, value)) ?? input;
      const scenario = unlessRefused(() => resolveScenario(input, file));
      if (!scenario) return;
      resolved++;
      expect(resolveScenario(JSON.parse(JSON.stringify(scenario)), file)).toStrictEqual(scenario);
      expect(resolveScenario(scenario)).toStrictEqual(scenario);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
    expect(resolved).toBeGreaterThan(100);
  });

  it('is refused with problems, or gives a scenario that survives JSON', () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withNullPrototype: true,
      withSparseArray: true,
      maxDepth: 2,
    });
    const names = fc.constantFrom('bs', 'backhaul', ...SCENARIO_KEYS.map(({ key }) => key));
    const property = fc.property(names, anything, (name, value) => {
      const scenario = unlessRefused(() => resolveScenario({ [name]: value }));
      if (scenario) expect(JSON.parse(JSON.stringify(scenario))).toStrictEqual(scenario);
    });
    fc.assert(property, { seed: 2, numRuns: 1500 });
  });

  it.each(['__proto__', 'constructor', 'bs.__proto__', 'constructor.prototype.polluted'])(
    'with the key %s has just an unknown key',
    async (name) => {
      const { message } = await refusal(() => resolveScenario(JSON.parse(`{"${name}": {"polluted": 1}}`)));
      expect(message).toContain(`${name} is not a key`);
      expect((await refusal(() => withValue({}, name, { polluted: 1 }))).message).toContain('is not a key');
      expect({}).not.toHaveProperty('polluted');
    },
  );

  it('shares nothing with its scenario', () => {
    const input = { ue: { serving: [0, 1] }, backhaul: { changes: [{ round: 2 }, { round: 1 }] } };
    resolveScenario(input).ue.serving?.push(3);
    expect(input).toEqual({ ue: { serving: [0, 1] }, backhaul: { changes: [{ round: 2 }, { round: 1 }] } });
  });
});

describe('feedback.coding', () => {
  it('takes a registered scheme in any letter case', () => {
    expect(resolveScenario({ feedback: { coding: 'Differential' } }).feedback.coding).toBe('differential');
  });

  it.each([
    [{ coding: 'constructor' }, 'feedback.coding is constructor, but must be plain or differential'],
    [{ coding: 'plain', differential: true }, 'feedback.differential is true'],
  ])('refuses %j', async (feedback, cause) => {
    await expect(prepareScenario({ feedback })).rejects.toThrow(cause);
  });
});
