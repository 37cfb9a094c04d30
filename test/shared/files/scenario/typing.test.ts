import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../shared/errors.js';
import {
  applyOverrides,
  parseScenario,
  resolveScenario,
  valueAt,
  withValue,
} from '../../../../shared/files/scenario/index.js';
import { refusal } from './support.js';

const errorOf = async (text: string) => (await refusal(() => resolveScenario(parseScenario(text, 'my.yaml')))).message;

describe('a value, in a file or after --set', () => {
  it.each([
    ['scheme', 'ECSI-IC', 'ecsi-ic'],
    ['scheme', 'csi_sc', 'csi-sc'],
    ['scheme', '“csi–ic”', 'csi-ic'],
    ['architecture', 'Centralised', 'centralized'],
    ['rounds', '"20"', 20],
    ['rounds', '20.0', 20],
    ['rounds', '1e3', 1000],
    ['rounds', '10,000', 10_000],
    ['rounds', '10 000', 10_000],
    ['rounds', '10_000', 10_000],
    ['rounds', '20,', 20],
    ['rounds', '20// note', 20],
    ['seed', '010', 10],
    ['bs.count', '4.000', 4],
    ['ue.noiseDbm', '−92.5', -92.5],
    ['ue.noiseDbm', '-92,5 dBm', -92.5],
    ['bs.powerDbm', '+30', 30],
    ['backhaul.loss', '1e-3', 0.001],
    ['backhaul.loss', '1E−3', 0.001],
    ['backhaul.loss', '0,001', 0.001],
    ['backhaul.loss', '7 %', 0.07],
    ['backhaul.latencyMs', '1.500', 1.5],
    ['backhaul.latencyMs', '5ms', 5],
    ['backhaul.rateMbps', '.inf', 'unlimited'],
    ['pilots.ideal', 'Yes', true],
    ['pilots.ideal', 'on', true],
    ['pilots.ideal', 'FALSE', false],
    ['pilots.ideal', '0', false],
    ['pilots.dmrsLength', 'AUTO', 'auto'],
    ['feedback.reacquirePeriod', 'None', undefined],
    ['ue.serving', '2', [2]],
    ['ue.serving', 'bs0, bs1', [0, 1]],
    ['bs.positionsM', '[3, 4]', [[3, 4]]],
    [
      'bs.positionsM',
      '[(0, 0), (1.5, -2)]',
      [
        [0, 0],
        [1.5, -2],
      ],
    ],
    ['bs.positionsM', '[{x: 1, Y: "−2"}]', [[1, -2]]],
    ['channel.variable', '1e3', '1e3'],
    ['channel.variable', '[H_r, H_i]', ['H_r', 'H_i']],
    ['channel.axes', '[Drop, ue_antenna, "0"]', ['drop', 'ueAntenna', 0]],
    ['backhaul.links', '[{Between: [BS1, CU], LOSS: 1%}]', [{ between: [1, 'central-unit'], loss: 0.01 }]],
  ])('%s: %s', (key, typed, expected) => {
    expect(valueAt(parseScenario(`${key}: ${typed}`), key)).toEqual(expected);
    expect(valueAt(applyOverrides({}, [`${key.toUpperCase()}=${typed}`]), key)).toEqual(expected);
  });

  it.each([
    ['backhaul.latencyMs', '1,500', 'could mean 1.5 or 1500'],
    ['rounds', '1.000', 'could mean 1 or 1000'],
    ['rounds', '', 'has no value'],
    ['rounds', '2.5', 'whole number'],
    ['rounds', '10³', 'whole number'],
    ['rounds', '1 5', 'whole number'],
    ['rounds', 'true', 'whole number'],
    ['backhaul.latencyMs', '5 s', 'from 0 to 60,000 ms'],
    ['backhaul.latencyMs', '5-10', 'from 0 to 60,000 ms'],
    ['backhaul.latencyMs', '5%', 'from 0 to 60,000 ms'],
    ['backhaul.rateMbps', '10 MBps', 'Mbit/s'],
    ['backhaul.rateMbps', '-inf', 'Mbit/s'],
    ['backhaul.loss', '5', 'from 0 to 1'],
    ['bs.powerDbm', '.nan', 'from -100 to 100 dBm'],
    ['bs.powerDbm', '1 W', 'from -100 to 100 dBm'],
    ['feedback.interferers', 'none', 'or all'],
    ['pilots.ideal', '-1', 'true or false'],
    ['bs.positionsM', '[[0,5, 10]]', 'must be [x, y]'],
    ['seed', '9007199254740993', 'whole number'],
  ])('%s: %s is refused', async (key, typed, cause) => {
    const inFile = await errorOf(`# A comment\n${key}: ${typed}`);
    expect(inFile).toContain(`my.yaml, line 2: ${key}`);
    expect(inFile).toContain(cause);
    expect((await refusal(() => applyOverrides({}, [`${key}=${typed}`]))).message).toContain(cause);
  });

  it('that JavaScript prints is read back to the last bit', () => {
    const property = fc.property(fc.double({ min: -100, max: 100, noNaN: true }), (powerDbm) => {
      expect(parseScenario(`bs.powerDbm: ${powerDbm}`).bs?.powerDbm).toBe(powerDbm + 0);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});

describe('a file', () => {
  it.each([
    ['with other letter cases', 'Rounds: 3\nBS:\n  Count: 2\n  power_dbm: 20'],
    ['with dotted keys', 'rounds: 3\nbs.count: 2\nbs: {powerDbm: 20}'],
    ['with a section in two parts', 'bs: {count: 2}\nrounds: 3\nbs: {powerDbm: 20}'],
    ['with tabs', 'rounds:\t3\nbs:\n\tcount: 2\n\tpowerDbm: 20'],
    ['with tabs among spaces', 'rounds: 3\nbs:\n    count: 2\n\tpowerDbm: 20'],
    ['with no-break spaces', 'rounds:\u00a03\nbs:\n\u00a0\u00a0count: 2\n  powerDbm: 20'],
    ['without spaces after colons', 'rounds:3\nbs:\n  count = 2\n  powerDbm:20'],
    ['with empty sections and lists', 'rounds: 3\nue:\nbs:\n  count: 2\n  powerDbm: 20\n  positionsM:\n  # - [0, 0]'],
    ['with document markers', '%YAML 1.2\n---\nrounds: 3\nbs: {count: 2, powerDbm: 20}\n...\n---\n'],
    ['with merge keys', 'rounds: &r 3\nbs: {<<: {count: *r, powerDbm: 20}, count: 2}'],
    ["with other languages' comments", '// one\n% two\nrounds: 3\nbs:\n  count: 2\n  powerDbm: 20'],
    ['in a Markdown fence', '```yaml\nrounds: 3\nbs: {count: 2, powerDbm: 20}\n```\n'],
    ['of JSON with a schema', '{"$schema":"https://example.org/s","rounds":3,"bs":{"count":2,"powerDbm":20}}'],
    [
      'of JSON with comments',
      '// it\'s\n{\n\t"rounds": 3, /* "a"\n */\n\t"bs": {"count": 2, // b\n"powerDbm": 20,},\n}',
    ],
    ['as Python prints a dict', "{'rounds': 3, 'bs': {'count': 2, 'powerDbm': 20.0, 'positionsM': None}}"],
    ['as MATLAB writes JSON', '{"rounds":3,"bs":{"count":2,"powerDbm":20,"positionsM":[]},"ue":[]}'],
  ])('%s', (_, text) => expect(parseScenario(text)).toEqual({ rounds: 3, bs: { count: 2, powerDbm: 20 } }));

  it.each(['"data\\new.mat"', '"data\\\\new.mat"', "'data\\new.mat'", 'data\\new.mat'])('with the path %s', (typed) => {
    expect(parseScenario(`channel:\n  file: ${typed}`).channel?.file).toBe('data\\new.mat');
  });

  it('with slashes and quotes in a JSON string', () => {
    const input = { channel: { file: '/a//b/* c */"d".npy' } };
    expect(parseScenario(JSON.stringify(input))).toEqual(input);
  });

  it.each([
    ['rounds: 3\nbs:\n  antenas: 8', 'line 3: bs.antenas is not a key. Did you mean bs.antennas?'],
    ['backhaul:\n  latency: 8', 'line 2: backhaul.latency is not a key. Did you mean backhaul.latencyMs?'],
    ['bs:\ncount: 8', 'line 2: count is not a key. Did you mean bs.count or ue.count?'],
    ['numBeams: 8', 'line 1: numBeams is not a key. Did you mean feedback.beams or feedback.nr.beams?'],
    ['uplink: {colour: 1}', 'line 1: uplink.colour is not a key. The keys here are latencyMs, loss and changes.'],
    ['bs: 4', 'line 1: bs is 4, but must be a mapping of count,'],
    ['rounds: 3\nROUNDS: 4', 'line 2: rounds is given twice: as 3 on line 1 and as 4'],
    ['{"bs.count": 2,\n"bs": {"count": 3}}', 'line 2: bs.count is given twice'],
    ['{"bs": {"powerDbm": null}}', 'line 1: bs.powerDbm has no value'],
    ['backhaul: {latencyMs: 2,5}', 'line 1: backhaul.5 is not a key. Within { }, a comma ends a value'],
    ['{"rounds": 3\n"seed": 2}', 'line 1: ‘{"rounds": 3’ cannot be read as YAML or JSON. A comma may be missing'],
    ['bs:\n   count: 3\n  antennas: 4', 'line 3: ‘antennas: 4’ cannot be read'],
    ['rounds: 3\n---\nrounds: 4', 'line 2: A second YAML document'],
    ['formatVersion: 2\nhologram: true', 'line 1: formatVersion is 2'],
    ['bs: {antennas: 4}\nfeedback:\n  beams: 8', 'line 3: feedback.beams is 8, but must be at most bs.antennas'],
    ['backhaul:\n  links:\n  - between: [0, 1]\n  - between: [0, 7]', 'line 4: backhaul.links[1].between is [0, 7]'],
    ['bs: &a {positionsM: *a}', 'line 1: The alias *a needs an anchor'],
    [`rounds: ${'['.repeat(100_000)}`, 'line 1: Lists and mappings are nested more than 16 deep'],
    [`ue.serving: [${'0,'.repeat(60_000)}]`, 'line 1: There are more than 100,000 tokens'],
  ])('is refused with its line (%#)', async (text, expected) => {
    expect((await errorOf(text)).slice(0, 9 + expected.length)).toBe(`my.yaml, ${expected}`);
  });

  it('whose aliases multiply is refused', async () => {
    const levels = Array.from(
      { length: 30 },
      (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`,
    );
    expect(await errorOf(['a0: &a0 x', ...levels].join('\n'))).toContain('with every alias expanded');
  });

  it('cannot put terminal codes into an error', async () => {
    expect(await errorOf('{"\\u001b[2J": 1, "scheme": "\\u001b[2J"}')).not.toContain('\x1b');
  });

  it('that is cut off or corrupted gives a scenario or an InputError', () => {
    const samples = [
      'rounds: &r 3\nbs:\n  positionsM:\n    - [0, 1.5]\nbackhaul:\n  links:\n    - {between: [bs0, cu], loss: "1e-3"}\n',
      '{"formatVersion": 1, "scenario": {"seed": 2, "channel": {"file": "a\\\\b", "axes": ["ue", 0]}}, "serving": [0]}',
    ];
    const noise = fc.string({ unit: fc.constantFrom(...'{}[]:,"\'\\\n\t &*!|>?#-<%/0x'), maxLength: 4 });
    const property = fc.property(
      fc.constantFrom(...samples),
      fc.nat(110),
      fc.nat(110),
      noise,
      (text, at, cut, insert) => {
        try {
          expect(resolveScenario(parseScenario(text.slice(0, at) + insert + text.slice(at + cut))).formatVersion).toBe(
            1,
          );
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    );
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });
});

describe('overrides', () => {
  const input = parseScenario(
    'rounds: 3\nfeedback: {beams: 16}\nbackhaul.links: [{between: [0, 1], loss: 0.5}]',
    'my.yaml',
  );

  it('apply in turn, to a copy', () => {
    const before = structuredClone(input);
    const changed = applyOverrides(input, ['rounds=4', 'rounds = 5', 'feedback={rank: 2}', 'backhaul.links=[]']);
    expect(changed).toEqual({ rounds: 5, feedback: { beams: 16, rank: 2 } });
    expect(input).toEqual(before);
  });

  it('reach a field of a list, and bring back a default', () => {
    expect(withValue(input, 'backhaul.links[0].LOSS', '0.1').backhaul?.links).toEqual([{ between: [0, 1], loss: 0.1 }]);
    expect(resolveScenario(applyOverrides(input, ['rounds=null'])).rounds).toBe(15);
    expect(resolveScenario(withValue(input, 'rounds', undefined)).rounds).toBe(15);
  });

  it('take a channel file from the working directory', () => {
    expect(applyOverrides({}, ['channel.file=a=b.npy']).channel?.file).toBe(path.resolve('a=b.npy'));
  });

  it('are all reported at once', async () => {
    const { problems } = await refusal(() => applyOverrides(input, ['rounds', 'sed=2', 'backhaul.links.1.loss=0']));
    expect(problems.map(({ message }) => message)).toEqual([
      '--set: rounds must be KEY=VALUE, such as rounds=30.',
      '--set: sed is not a key. Did you mean seed?',
      '--set: backhaul.links[1] does not exist: the scenario has 1 such item.',
    ]);
  });

  it('keep track of where each value came from', async () => {
    const { problems } = await refusal(() =>
      resolveScenario({ ...applyOverrides(input, ['bs.antennas=8', 'feedback.rank=7']), drop: 1 }),
    );
    expect(problems.map(({ message }) => message.split(' is ')[0])).toEqual([
      'my.yaml, line 2: feedback.beams',
      '--set: feedback.rank',
    ]);
  });
});
