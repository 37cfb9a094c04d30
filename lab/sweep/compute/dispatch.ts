import { messageOf, PluginError } from '../../../shared/errors.js';
import { describeValues } from '../labels.js';
import type { Task } from '../plan/plan.js';
import type { BatchResult, Executor } from './batch.js';

/** The drops that one point still needs, and what to do with them when they come. */
export interface Work {
  task: Task;
  missingDrops: number[];
  receive(result: BatchResult): void;
}

const MAX_BATCH_DROPS = 1000;
const GROWTH = 4;
/** How often the number of threads is looked at while no batch ends. */
const RECHECK_MS = 250;

function failedAt({ points }: Task, reason: string): string {
  const place = describeValues(points[0].values);
  return `The sweep failed${place && ` at ${place}`}: ${reason}`;
}

/**
 * Keeps two batches in flight for each thread, so that none waits for this one. A point starts with single drops, and
 * its batches grow to the executor's time. Towards the sweep's end they shrink, so that the threads finish together.
 */
export async function dispatch(
  works: Iterable<Work>,
  totalDrops: number,
  startExecutor: () => Promise<Executor>,
  signal?: AbortSignal,
): Promise<void> {
  let started: Executor | undefined;
  let inFlight = 0;
  let unsentDrops = totalDrops;
  let failure: Error | undefined;
  let stopped = false;
  let wake = (): void => {};
  const recheck = setInterval(() => wake(), RECHECK_MS);
  const capacity = (): number => 2 * Math.max(1, started?.threads() ?? 1);

  async function until(condition: () => boolean): Promise<void> {
    for (;;) {
      signal?.throwIfAborted();
      if (failure) throw failure;
      if (condition()) return;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  }

  async function send(executor: Executor, work: Work, drops: number[], pace: { drops: number }): Promise<void> {
    const { scenario, channelDigest, lastRounds } = work.task;
    inFlight++;
    unsentDrops -= drops.length;
    try {
      const result = await executor.run({ scenario, channelDigest, lastRounds, drops }).catch((error: unknown) => {
        throw new Error(failedAt(work.task, messageOf(error)), { cause: error });
      });
      if (result.pluginFailure) throw new PluginError(failedAt(work.task, result.pluginFailure));
      const fitting = Math.ceil((drops.length * executor.batchMs) / Math.max(result.computeMs, 0.001));
      pace.drops = Math.min(fitting, Math.max(pace.drops, GROWTH * drops.length), MAX_BATCH_DROPS);
      if (!stopped) work.receive(result);
    } catch (error) {
      failure ??= error as Error;
    }
    inFlight--;
    wake();
  }

  try {
    for (const work of works) {
      if (work.missingDrops.length === 0) continue;
      started ??= await startExecutor();
      const pace = { drops: 1 };
      for (let sent = 0; sent < work.missingDrops.length; ) {
        await until(() => inFlight < capacity());
        const size = Math.max(1, Math.min(pace.drops, Math.ceil(unsentDrops / capacity())));
        void send(started, work, work.missingDrops.slice(sent, sent + size), pace);
        sent += size;
      }
    }
    await until(() => inFlight === 0);
  } finally {
    stopped = true;
    clearInterval(recheck);
    await started?.close();
  }
}
