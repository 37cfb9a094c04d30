import { messageOf } from '../../shared/errors.js';
import { makeFolder } from '../../shared/files/write.js';
import type { Executor } from './compute/batch.js';
import { dispatch, type Work } from './compute/dispatch.js';
import { eachRecord, recordLayout, SLOT } from './compute/record.js';
import { startThreadPool } from './compute/thread-pool.js';
import { describeValues } from './labels.js';
import { type Plan, planSweep, type Task } from './plan/plan.js';
import { ProgressMeter } from './progress.js';
import { publicAddress } from './queue/address.js';
import { appendToCheckpoint, readCheckpoint } from './store/checkpoint.js';
import { claimOutputFolder } from './store/output-folder.js';
import { Tally } from './tally.js';
import { SWEEP_FORMAT_VERSION, type SweepOptions, type SweepPoint, type SweepResult } from './types.js';

async function startExecutor(plan: Plan, missingDrops: number, options: SweepOptions): Promise<Executor> {
  if (options.queue === undefined) return startThreadPool(Math.min(plan.workers, missingDrops));
  if (options.workers !== undefined) {
    options.onNotice?.('--workers has no effect with a queue. Give it to each "ecsi worker" instead.');
  }
  const { startQueueExecutor } = await import('./queue/executor.js');
  return startQueueExecutor(options.queue, options.onNotice ?? (() => {}));
}

function countSavedDrops(checkpoint: string, task: Task, drops: number): number {
  const saved = new Set<number>();
  for (const record of readCheckpoint(checkpoint, task)) {
    if (record[SLOT.drop] < drops) saved.add(record[SLOT.drop]);
  }
  return saved.size;
}

async function computePoints(plan: Plan, checkpoint: string | undefined, options: SweepOptions): Promise<SweepPoint[]> {
  const { drops } = plan;
  const points = new Array<SweepPoint>(plan.pointCount);
  const meter = new ProgressMeter();
  for (const task of plan.tasks) {
    meter.expect(task.scenario, drops, checkpoint ? countSavedDrops(checkpoint, task, drops) : 0);
  }
  options.onProgress?.(meter.read());

  function finishIfComplete(task: Task, tally: Tally): void {
    if (!tally.complete) return;
    for (const { index, values, scenario } of task.points) {
      points[index] = { values, ...tally.figures(), scenario };
      options.onSamples?.(tally.samples, index);
    }
  }

  // Lazily, so that only the points in flight hold their drops in memory.
  function* works(): Generator<Work> {
    for (const task of plan.tasks) {
      const { width } = recordLayout(task.scenario);
      const tally = new Tally(task.scenario, drops, options.onSamples !== undefined);
      if (checkpoint) for (const record of readCheckpoint(checkpoint, task)) tally.add(record);
      finishIfComplete(task, tally);
      if (tally.complete) continue;
      const place = describeValues(task.points[0].values);
      yield {
        task,
        missingDrops: Array.from({ length: drops }, (_, drop) => drop).filter((drop) => !tally.has(drop)),
        receive({ records }) {
          if (checkpoint) appendToCheckpoint(checkpoint, task, records);
          for (const record of eachRecord(records, width)) tally.add(record);
          finishIfComplete(task, tally);
          meter.advance(task.scenario, records.length / width);
          options.onProgress?.(meter.read());
        },
        fail: (cause) => new Error(`The sweep failed${place && ` at ${place}`}: ${messageOf(cause)}`, { cause }),
      };
    }
  }

  await dispatch(works(), meter.missingDrops, () => startExecutor(plan, meter.missingDrops, options), options.signal);
  return points;
}

/**
 * Monte Carlo over a set of points, with the same drops at each. The result is the same to the last bit for any number
 * of workers, through a queue, and after a resume. Bad input throws an `InputError` before any drop is computed.
 */
export async function runSweep(options: SweepOptions = {}): Promise<SweepResult> {
  options.signal?.throwIfAborted();
  if (options.queue !== undefined) publicAddress(options.queue);
  const plan = await planSweep(options);
  const { out } = options;
  const ownCheckpoint = out === undefined ? undefined : await claimOutputFolder(out, plan, options.overwrite ?? false);
  if (options.checkpoint) makeFolder(options.checkpoint);
  const result: SweepResult = {
    formatVersion: SWEEP_FORMAT_VERSION,
    scenario: plan.scenario,
    lastRounds: plan.lastRounds,
    points: await computePoints(plan, options.checkpoint ?? ownCheckpoint, options),
  };
  if (out !== undefined) {
    const { writeSweepFiles } = await import('./report/files.js');
    await writeSweepFiles(out, result);
  }
  return result;
}
