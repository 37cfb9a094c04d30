// The library's two ways to run one drop.

import type { RunObserver } from '../../shared/files/result/observer.js';
import type { RunResult } from '../../shared/files/result/types.js';
import { prepareScenario, readScenarioFile, type ScenarioInput } from '../../shared/files/scenario/index.js';
import type { PreparedScenario } from '../../shared/files/scenario/schema/types.js';
import { checkOptions } from '../../shared/options.js';
import type { EmulationOptions } from './emulation.js';
import { runInProcess } from './in-process.js';

export interface PluginOptions {
  /** Files with your own precoders and codings. They are loaded afresh for each call. */
  plugins?: readonly string[];
}

const COMMON_OPTIONS = {
  onMessage: true,
  onRound: true,
  onEvent: true,
  onSnapshot: true,
  onRehearsal: true,
  plugins: true,
} as const;

async function withPrepared(
  scenario: ScenarioInput | string,
  paths: PluginOptions['plugins'],
  run: (prepared: PreparedScenario) => RunResult | Promise<RunResult>,
): Promise<RunResult> {
  const input = typeof scenario === 'string' ? await readScenarioFile(scenario) : scenario;
  const plugins =
    paths === undefined ? undefined : (await import('../../shared/files/plugins/index.js')).loadPlugins(paths);
  try {
    return await run(await prepareScenario(input, { plugins }));
  } finally {
    plugins?.close();
  }
}

/**
 * Runs one drop in this process, as `ecsi run --in-process` does. `scenario` is its keys, a file or a preset's name,
 * and the paper's by default. Rejects with an `InputError` if it is not valid.
 */
export async function runScenario(
  scenario: ScenarioInput | string = {},
  options?: RunObserver & PluginOptions,
): Promise<RunResult> {
  checkOptions('runScenario', options, COMMON_OPTIONS);
  return withPrepared(scenario, options?.plugins, (prepared) => runInProcess(prepared, options));
}

/** Like `runScenario`, with the nodes in child processes and the messages on WebSockets, as `ecsi run` does. */
export async function emulateScenario(
  scenario: ScenarioInput | string = {},
  options?: EmulationOptions & PluginOptions,
): Promise<RunResult> {
  const own = { count: true, nodeTimeoutMs: true, token: true, signal: true, logLevel: true, logFormat: true } as const;
  checkOptions('emulateScenario', options, { ...COMMON_OPTIONS, ...own });
  const { runEmulation } = await import('./emulation.js');
  return withPrepared(scenario, options?.plugins, (prepared) => runEmulation(prepared, options));
}
