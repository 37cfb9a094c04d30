import { symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProgram } from '../../../lab/cli/program.js';
import { complete } from '../../../lab/cli/reference/completion.js';
import { formatKeys, matchingKeys } from '../../../lab/cli/reference/keys.js';
import { formatPresets } from '../../../lab/cli/reference/presets.js';
import { listPresets, resolveScenario, SCENARIO_KEYS } from '../../../shared/files/scenario/index.js';
import { CLI, runCli, scratchFolder, startProgram } from '../../support/cli.js';
import { requireProgram } from '../../support/programs.js';

describe('validate', () => {
  test('gives the resolved keys and the warnings', async () => {
    const set = ['ue.speedKmh=3', 'pilots.csiRsPeriod=once', 'scheme=csi-ic', 'precoding.weighted=true'];
    const { status, stdout } = await runCli(['validate', 'paper', ...set.flatMap((each) => ['--set', each]), '--json']);
    const { valid, problems, warnings, scenario } = JSON.parse(stdout);
    expect([status, valid, problems]).toEqual([0, true, []]);
    expect(scenario).toEqual(resolveScenario(scenario));
    expect(scenario).toMatchObject({ ue: { speedKmh: 3 }, pilots: { dmrsLength: 32 } });
    expect(warnings).toEqual([expect.stringContaining('csiRsPeriod is once'), expect.stringContaining('weighted')]);
  });

  test('marks what was given', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'mine.yaml'), 'ue: {count: 20}\n');
    const { stdout } = await runCli(['validate', 'mine.yaml'], { cwd });
    expect(stdout).toMatch(/^\* ue\.count +20$.*^ {2}pilots\.dmrsLength +80$.*^mine\.yaml is valid\.$/ms);
  });

  test('names every problem, with its key and line', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'mine.yaml'), 'rounds: -1\nue: {strems: 2}\n');
    const { status, stdout, stderr } = await runCli(['validate', 'mine.yaml', '--json'], { cwd });
    const { valid, problems } = JSON.parse(stdout);
    expect([status, valid, problems.map(({ key }) => key).sort()]).toEqual([2, false, ['rounds', 'ue.strems']]);
    expect(stderr).toMatch(/mine\.yaml.*2.*Did you mean ue\.streams/);
  });
});

test('keys lists every key, and finds one by its name, a value, its meaning or a misspelling', () => {
  const overview = formatKeys(matchingKeys(), false);
  for (const { key } of SCENARIO_KEYS) expect(overview).toContain(`\n  ${key} `);
  const found = (word: string): string[] => matchingKeys(word).map(({ key }) => key);
  expect(found('feedback.beams')).toEqual(['feedback.beams']);
  expect(found('ecsi-jt')).toContain('scheme');
  expect(found('doppler')).toContain('channel.carrierGhz');
  expect(found('beems')).toContain('feedback.beams');
  expect(() => found('zzzzq')).toThrow('No key matches zzzzq');
  expect(formatKeys(matchingKeys('uplink.loss'), true)).toContain('Takes a number from 0 to 1. Default: 0.');
});

test('presets lists each with its description', () => {
  for (const { name, description } of listPresets()) {
    expect(formatPresets().replace(/ +/g, ' ')).toContain(`${name} ${description}\n`);
  }
});

describe('completion', () => {
  test.each([
    ['val', ['validate'], false],
    ['_', [], false],
    ['help swe', ['sweep'], false],
    ['channel in', ['info'], false],
    ['run --in-process fi', ['fibre'], true],
    ['run fibre --in', ['--in-process'], false],
    ['run --out fi', [], true],
    ['run --drop ', [], false],
    ['run --log-level w', ['warn'], false],
    ['run --set ue.spe', ['ue.speedKmh='], false],
    ['run --set=pilots.ideal=t', ['--set=pilots.ideal=true'], false],
    ['run --set channel.file=', [], true],
    ['sweep --vary scheme=csi-ic,ecsi-j', ['scheme=csi-ic,ecsi-jt'], false],
    ['reproduce cdf qu', ['quantization'], false],
    ['completion z', ['zsh'], false],
  ])('after "ecsi %s"', async (line, values, files) => {
    const completion = await complete(createProgram(), line.split(' '));
    expect([completion.candidates.map(({ value }) => value), completion.files]).toEqual([values, files]);
  });

  const LINE = 'ecsi run --set scheme=ecsi-j';
  test.for([
    [
      'bash',
      `eval "$(ecsi completion bash)"; COMP_LINE='${LINE}' COMP_POINT=${LINE.length}; _ecsi ecsi ecsi-j; echo "\${COMPREPLY[@]}"`,
      'ecsi-jt',
    ],
    [
      'zsh',
      `compdef() {}; _describe() { print -l \${(P)4} }; eval "$(ecsi completion zsh)"; words=(${LINE}) CURRENT=4 PREFIX=scheme=ecsi-j; _ecsi`,
      'scheme=ecsi-jt',
    ],
    ['fish', `ecsi completion fish | source; complete -C '${LINE}'`, 'scheme=ecsi-jt'],
  ])('in %s', async ([shell, script, expected], context) => {
    const bin = scratchFolder();
    symlinkSync(CLI, join(bin, 'ecsi'));
    const env = { PATH: `${bin}${delimiter}${process.env.PATH}`, HOME: bin };
    const { stdout, stderr } = await startProgram(requireProgram(context, shell), ['-c', script], { env }).exited;
    expect([stdout.trim(), stderr]).toEqual([expected, '']);
  });
});
