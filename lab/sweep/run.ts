import { messageOf } from '../../shared/errors.js';
import type { LoadedPlugins } from '../../shared/files/plugins/index.js';
import { makeFolder } from '../../shared/files/write.js';
import { checkOptions } from '../../shared/options.js';
import type { Executor } from './compute/batch.js';
import { startThreadPool } from './compute/thread-pool.js';
import { foreseeIdleKeys } from './idle-keys.js';
import { gatherOutcomes } from './outcomes.js';
import { type Plan, planSweep } from './plan/plan.js';
import { publicAddress } from './queue/address.js';
import { finishPoints, resultOf } from './result.js';
import { writing } from './store/checkpoint.js';
import { lockFolder } from './store/lock.js';
import { claimOutputFolder } from './store/output-folder.js';
import type { SweepHost, SweepOptions, SweepResult } from './types.js';

const OPTIONS: Record<keyof SweepOptions, true> = {
  scenario: true,
  vary: true,
  points: true,
  baseline: true,
  plugins: true,
  drops: true,
  workers: true,
  lastRounds: true,
  out: true,
  overwrite: true,
  checkpoint: true,
  queue: true,
  onProgress: true,
  onNotice: true,
  onSamples: true,
  signal: true,
};

/** The sweep is finished, but a file of its result could not be written. */
export class UnsavedSweepError extends Error {
  override readonly name = 'UnsavedSweepError';

  constructor(
    readonly result: SweepResult,
    cause: unknown,
  ) {
    super(`${messageOf(cause)} The same sweep writes the files from its checkpoint once that is mended.`, { cause });
  }
}

async function startExecutor(
  plan: Plan,
  drops: number,
  options: SweepOptions,
  plugins?: LoadedPlugins,
): Promise<Executor> {
  if (options.queue === undefined) return startThreadPool(Math.min(plan.workers, drops), plugins?.files ?? []);
  const { startQueueExecutor } = await import('./queue/executor.js');
  return startQueueExecutor(options.queue, plan.plugins, options.onNotice ?? (() => {}));
}

/** The threads run the plug-ins. Here they are only looked at. */
async function lookAtPlugins(paths: SweepOptions['plugins']): Promise<LoadedPlugins | undefined> {
  if (paths === undefined || paths.length === 0) return undefined;
  const plugins = (await import('../../shared/files/plugins/index.js')).loadPlugins(paths);
  plugins?.close();
  return plugins;
}

function idleOptions({ queue, workers, out, overwrite }: SweepOptions): string[] {
  return [
    ...(queue !== undefined && workers !== undefined
      ? ['--workers has no effect with a queue. Give it to each "ecsi worker" instead.']
      : []),
    ...(overwrite && out === undefined ? ['--overwrite has no effect without --out.'] : []),
  ];
}

/**
 * Monte Carlo over a set of points, with the same drops at each. The result is the same to the last bit for any number
 * of workers, through a queue, and after a resume. Bad input throws an `InputError` before any drop is computed.
 */
export function runSweep(options: SweepOptions = {}): Promise<SweepResult> {
  return hostSweep(options, {});
}

export async function hostSweep(options: SweepOptions, { dataDir, onPlan, onPoint }: SweepHost): Promise<SweepResult> {
  checkOptions('runSweep', options, OPTIONS);
  const { out, checkpoint: shared, onNotice } = options;
  options.signal?.throwIfAborted();
  if (options.queue !== undefined) publicAddress(options.queue);
  const plugins = await lookAtPlugins(options.plugins);
  const plan = await planSweep(options, { dataDir, plugins });
  const early = [...plan.warnings, ...foreseeIdleKeys(plan)];
  for (const notice of [...idleOptions(options), ...early.map((text) => `warning: ${text}`)]) onNotice?.(notice);
  const points = plan.points.map(({ values, scenario }) => ({ values, scenario }));
  onPlan?.({ drops: plan.drops, lastRounds: plan.lastRounds, points, warnings: early });

  const lock = out === undefined ? undefined : await lockFolder(out);
  try {
    const own = out === undefined ? undefined : await claimOutputFolder(out, plan, options.overwrite ?? false);
    if (shared) writing(shared, () => makeFolder(shared));
    const outcomes = await gatherOutcomes({
      plan,
      options,
      lock,
      onPoint,
      checkpoint: shared || own,
      startExecutor: (drops) => startExecutor(plan, drops, options, plugins),
    });
    const finished = finishPoints(plan, outcomes);
    const result = resultOf(plan, finished, outcomes.difference);
    for (const text of result.warnings) if (!early.includes(text)) onNotice?.(`warning: ${text}`);
    if (out === undefined) return result;
    try {
      lock?.check();
      await (await import('./report/files.js')).writeSweepFiles(out, result, finished);
    } catch (error) {
      throw new UnsavedSweepError(result, error);
    }
    return result;
  } finally {
    lock?.release();
  }
}
