// The library's two ways to run one drop.
import type { RunObserver } from '../../shared/files/result/observer.js';
import type { RunResult } from '../../shared/files/result/types.js';
import { prepareScenario, readScenarioFile, type ScenarioInput } from '../../shared/files/scenario/index.js';
import type { PreparedScenario } from '../../shared/files/scenario/schema/types.js';
import type { EmulationOptions } from './emulation.js';
import { runInProcess } from './in-process.js';

async function prepare(scenario: ScenarioInput | string): Promise<PreparedScenario> {
  return prepareScenario(typeof scenario === 'string' ? await readScenarioFile(scenario) : scenario);
}

/**
 * Runs one drop in this process, as `ecsi run --in-process` does. `scenario` is its keys, a file or a preset's name,
 * and the paper's by default. Rejects with an `InputError` if it is not valid.
 */
export async function runScenario(scenario: ScenarioInput | string = {}, observer?: RunObserver): Promise<RunResult> {
  return runInProcess(await prepare(scenario), observer);
}

/** Like `runScenario`, with the nodes in child processes and the messages on WebSockets, as `ecsi run` does. */
export async function emulateScenario(
  scenario: ScenarioInput | string = {},
  options?: EmulationOptions,
): Promise<RunResult> {
  const { runEmulation } = await import('./emulation.js');
  return runEmulation(await prepare(scenario), options);
}
