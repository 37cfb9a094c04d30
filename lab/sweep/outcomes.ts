// Brings each point's drops together: from the checkpoint, and from threads or workers.
import type { DropWarning, Executor } from './compute/batch.js';
import { dispatch, type Work } from './compute/dispatch.js';
import { eachRecord, recordLayout, SLOT } from './compute/record.js';
import type { Plan, Task } from './plan/plan.js';
import { ProgressMeter } from './progress.js';
import { appendToCheckpoint, dropsFile, readCheckpoint, readWarnings } from './store/checkpoint.js';
import type { Lock } from './store/lock.js';
import { adopt, findForeignDrops, probeOf, renameOldFiles, storedDrops } from './store/other-builds.js';
import { type PointFigures, Tally } from './tally.js';
import type { SweepHost, SweepOptions } from './types.js';
import { mergeWarnings, type PointWarning } from './warnings.js';

export interface Outcome {
  figures: PointFigures;
  /** In the order of the drops. */
  sumRates: Float64Array;
  /** Which drops those are, if not 0, 1, 2 and so on. */
  drops?: number[];
  warnings: PointWarning[];
  /** Where the drops are stored. */
  file?: string;
}

export interface Setting {
  plan: Plan;
  options: SweepOptions;
  checkpoint?: string;
  lock?: Lock;
  onPoint: SweepHost['onPoint'];
  startExecutor(missingDrops: number): Promise<Executor>;
}

export interface Outcomes {
  byTask: Map<Task, Outcome>;
  /** How the stored drops differ from what this build computes. They are then all that the outcomes hold. */
  difference?: string;
}

function outcomeOf(task: Task, tally: Tally, warnings: PointWarning[], options: SweepOptions): Outcome {
  for (const { index } of task.points) options.onSamples?.(tally.samples, index);
  return { figures: tally.figures(), sumRates: tally.samples.sumRates, warnings };
}

async function compute({ plan, options, checkpoint, lock, onPoint, startExecutor }: Setting): Promise<Outcomes> {
  const { drops } = plan;
  const byTask = new Map<Task, Outcome>();
  const fileOf = (task: Task): string | undefined => checkpoint && dropsFile(checkpoint, task);
  const meter = new ProgressMeter();
  for (const task of plan.tasks) {
    const file = fileOf(task);
    meter.expect(task.scenario, drops, file ? storedDrops(file, task).filter((drop) => drop < drops).length : 0);
  }
  options.onProgress?.(meter.read());

  function workOf(task: Task): Work {
    const file = fileOf(task);
    const { width } = recordLayout(task.scenario);
    const tally = new Tally(task.scenario, drops, options.onSamples !== undefined);
    const warnings: DropWarning[] = file ? readWarnings(file) : [];
    function takeStock(): void {
      if (onPoint && tally.count > 0) for (const { index } of task.points) onPoint(index, tally.soFar());
      if (!tally.complete) return;
      const merged = mergeWarnings(warnings, (drop) => drop < drops);
      byTask.set(task, { ...outcomeOf(task, tally, merged, options), file });
    }
    if (file) for (const record of readCheckpoint(file, task)) tally.add(record);
    takeStock();
    return {
      task,
      missingDrops: Array.from({ length: drops }, (_, drop) => drop).filter((drop) => !tally.has(drop)),
      receive(result) {
        lock?.check();
        if (file) appendToCheckpoint(file, task, result);
        warnings.push(...result.warnings);
        for (const record of eachRecord(result.records, width)) tally.add(record);
        takeStock();
        meter.advance(task.scenario, result.records.length / width);
        options.onProgress?.(meter.read());
      },
    };
  }

  // Lazily, so that only the points in flight hold their drops in memory.
  function* works(): Generator<Work> {
    for (const task of plan.tasks) yield workOf(task);
  }

  await dispatch(works(), meter.missingDrops, () => startExecutor(meter.missingDrops), options.signal);
  return { byTask };
}

function storedOutcome(task: Task, file: string, { plan, options }: Setting): Outcome | undefined {
  const drops = storedDrops(file, task).filter((drop) => drop < plan.drops);
  if (drops.length === 0) return undefined;
  const places = new Map(drops.map((drop, place) => [drop, place]));
  const tally = new Tally(task.scenario, drops.length, options.onSamples !== undefined);
  for (const record of readCheckpoint(file, task)) {
    record[SLOT.drop] = places.get(record[SLOT.drop]) ?? drops.length;
    tally.add(record);
  }
  const warnings = mergeWarnings(readWarnings(file), (drop) => places.has(drop));
  return { ...outcomeOf(task, tally, warnings, options), drops, file };
}

export async function gatherOutcomes(setting: Setting): Promise<Outcomes> {
  const { plan, options, checkpoint } = setting;
  if (checkpoint === undefined) return compute(setting);
  renameOldFiles(checkpoint, plan.tasks);
  const foreign = findForeignDrops(checkpoint, plan.tasks);
  if (foreign.length === 0) return compute(setting);

  options.onNotice?.('Another build of ecsi made the checkpoint. Computing a few of its drops again, to compare.');
  const probes = foreign.map(probeOf);
  const count = probes.reduce((sum, { missingDrops }) => sum + missingDrops.length, 0);
  await dispatch(probes, count, () => setting.startExecutor(count), options.signal);
  setting.lock?.check();
  const difference = foreign.find((each) => each.difference)?.difference;

  // A shared checkpoint is a cache, in which drops of two builds can lie side by side. An output folder is one sweep.
  if (difference !== undefined && options.checkpoint === undefined) {
    const files = new Map(foreign.map(({ task, file }) => [task, file]));
    const byTask = new Map<Task, Outcome>();
    for (const task of plan.tasks) {
      const outcome = storedOutcome(task, files.get(task) ?? dropsFile(checkpoint, task), setting);
      if (outcome) byTask.set(task, outcome);
    }
    return { byTask, difference };
  }
  for (const each of foreign) if (!each.difference) adopt(checkpoint, each);
  options.onNotice?.(difference ? `Points that differ are computed anew: ${difference}.` : 'They agree.');
  return compute(setting);
}
