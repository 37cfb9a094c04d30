import { describe, expect, test } from 'vitest';
import { emulateScenario, InputError, PluginError, runScenario, runSweep, type ScenarioInput } from '../../../index.js';
import { runInProcess } from '../../../lab/run/in-process.js';
import { loadPlugins } from '../../../shared/files/plugins/index.js';
import { applyOverrides, prepareScenario } from '../../../shared/files/scenario/index.js';
import { runCli, scratchFolder } from '../../support/cli.js';
import { example, pluginFile, usePython } from '../../support/plugins.js';

const SMALL: ScenarioInput = {
  rounds: 3,
  bs: { count: 2, antennas: 8 },
  ue: { count: 3, antennas: 2, streams: 2 },
  precoding: { csiIterations: 3 },
};

const VARIANTS = [
  [],
  ['architecture=centralized'],
  ['band.subbands=3'],
  ['precoding.weighted=true'],
  ['scheme=csi-ic'],
];

function runner(context, ...files: string[]) {
  usePython(context);
  const plugins = loadPlugins(files);
  context.onTestFinished(() => plugins?.close());
  return async (...keys: string[]) => runInProcess(await prepareScenario(applyOverrides(SMALL, keys), { plugins }));
}

const ratesOf = ({ rounds }) => rounds.flatMap(({ streamRates }) => streamRates.flat());

describe('in one process', () => {
  test('a call of mmsePrecoders gives the built-in rates exactly, and its NumPy twin within 1e-6', async (context) => {
    const [builtIn, javaScript, python] = [[], [example('leakage.mjs')], [example('leakage.py')]].map((files) =>
      runner(context, ...files),
    );
    for (const keys of VARIANTS) {
      const expected = ratesOf(await builtIn(...keys));
      const own = [...keys, 'precoding.design=leakage', 'options.leakage=1'];
      expect(ratesOf(await javaScript(...own))).toEqual(expected);
      const gaps = ratesOf(await python(...own)).map((rate, index) => Math.abs(rate - expected[index]));
      expect(Math.max(...gaps)).toBeLessThan(1e-6);
      expect(ratesOf(await javaScript(...own, 'options.leakage=0'))).not.toEqual(expected);
    }
  });

  test('raw doubles give the same rounds in both languages, at 128 bits a coefficient', async (context) => {
    const [javaScript, python] = ['mjs', 'py'].map((ending) => runner(context, `bench/plugins/raw.${ending}`));
    for (const keys of VARIANTS.slice(0, 3)) {
      const { rounds, scenario, plugins } = await javaScript(...keys, 'feedback.coding=raw');
      expect(plugins).toEqual([{ name: 'raw.mjs', hash: expect.stringMatching(/^[0-9a-f]{64}$/) }]);
      expect((await python(...keys, 'feedback.coding=raw')).rounds).toEqual(rounds);
      const coefficients = 3 * 2 * 2 * 8 * (scenario.band?.subbands ?? 1);
      expect(rounds[2].feedbackBits).toBe(128 * coefficients);
    }
  });

  test('the command keeps none of the rounds before a fault', async () => {
    const cwd = scratchFolder();
    const coding = 'class { encode() { return { bytes: new Uint8Array(), bitCount: 0 }; } decode() {} }';
    pluginFile('bad.mjs', `export default { codings: { bad: ${coding} } };`, cwd);
    const args = ['run', '--in-process', '--json', '--plugin', 'bad.mjs', '--set', 'feedback.coding=bad'];
    const { status, stdout, stderr } = await runCli(args, { cwd });
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toContain('The decoder of the coding "bad" of the plug-in bad.mjs returned undefined');
  });

  test('a coding under a scheme that never calls it is warned of', async (context) => {
    const run = runner(context, example('sparse.mjs'));
    const warningsOf = async (scheme) => (await run('feedback.coding=sparse', `scheme=${scheme}`)).warnings ?? [];
    expect(await warningsOf('ecsi-ic')).toEqual([]);
    for (const scheme of ['csi-ic', 'tracked-ic']) {
      expect(await warningsOf(scheme)).toContainEqual(expect.stringContaining(`has no effect under ${scheme}`));
    }
  });

  test('a sweep warns of a plug-in that none of its points chooses', async () => {
    const notices: string[] = [];
    await runSweep({
      scenario: SMALL,
      plugins: [example('sparse.mjs'), example('leakage.mjs')],
      vary: { 'precoding.design': ['mmse', 'leakage'] },
      drops: 1,
      workers: 1,
      onNotice: (notice) => notices.push(notice),
    });
    expect(notices.filter((notice) => notice.includes('plug-in'))).toEqual([
      expect.stringMatching(/^warning: The plug-in sparse\.mjs has no effect/),
    ]);
  });

  test('a name that is not loaded is refused with those that are', async () => {
    const options = { plugins: [example('sparse.mjs')] };
    const refusal = await runScenario({ feedback: { coding: 'spars' } }, options).catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal.message).toMatch(/^feedback\.coding is spars, but must be plain, differential.* or sparse\./);
  });
});

describe('across processes', () => {
  test('a run equals that of one process, and its capture shows payloads as bits', async (context) => {
    const keys = ['precoding.design=leakage', 'feedback.coding=sparse', 'architecture=centralized', 'band.subbands=2'];
    const files = [example('leakage.py'), example('sparse.mjs')];
    const { rounds, plugins } = await runner(context, ...files)(...keys);
    const cwd = scratchFolder();
    pluginFile('scenario.json', JSON.stringify(applyOverrides(SMALL, keys)), cwd);
    const args = ['run', 'scenario.json', '--count', '4', '--json', '--capture', 'run.pcapng'];
    const { stdout } = await runCli(args, { cwd, env: { ECSI_PLUGINS: files.join() } });
    expect(JSON.parse(stdout)).toMatchObject({ rounds: JSON.parse(JSON.stringify(rounds)), plugins });

    const inspect = async (...flags) =>
      JSON.parse((await runCli(['inspect', 'run.pcapng', '--json', ...flags], { cwd })).stdout);
    const [{ frame }] = (await inspect('--type', 'report', '--round', '1')).messages;
    const { reports, payloadBits } = await inspect('--message', String(frame));
    expect(reports[0].links.reduce((sum, { bits }) => sum + bits, 0)).toBe(payloadBits);
    for (const { coding, bits, hex } of reports[0].links)
      expect([coding, hex.length]).toEqual(['sparse', 2 * Math.ceil(bits / 8)]);
  });

  test('the command tells of a fault once', async () => {
    const cwd = scratchFolder();
    pluginFile('bad.mjs', 'export default { precoders: { bad() { throw new Error("mine"); } } };', cwd);
    pluginFile('scenario.json', JSON.stringify(applyOverrides(SMALL, ['precoding.design=bad'])), cwd);
    const { status, stderr } = await runCli(['run', 'scenario.json', '--count', '4', '--plugin', 'bad.mjs'], { cwd });
    expect([status, stderr.match(/Error: mine/g)?.length]).toEqual([1, 1]);
  });

  test('a fault ends the run with its traceback', async () => {
    const plugins = [pluginFile('bad.mjs', 'export default { precoders: {\nbad() { throw new Error("mine"); } } };')];
    const scenario = applyOverrides(SMALL, ['precoding.design=bad']);
    const failure = await emulateScenario(scenario, { plugins, count: 4 }).catch((error) => error);
    expect(failure).toBeInstanceOf(PluginError);
    expect(failure.message).toMatch(/"bad" of the plug-in bad\.mjs threw an error:\nError: mine\n.*bad\.mjs:2/);
  });
});
