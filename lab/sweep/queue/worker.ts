// The worker's side of the queue: it serves every sweep of its own build from one pool of threads.

import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf } from '../../../shared/errors.js';
import type { PluginFile } from '../../../shared/files/plugins/index.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { Batch, Executor } from '../compute/batch.js';
import { bytesOf } from '../compute/record.js';
import { startThreadPool } from '../compute/thread-pool.js';
import { checkCount, MAX_WORKERS } from '../plan/plan.js';
import { publicAddress } from './address.js';
import { downloadFile } from './files.js';
import { connectRedis, reasonOf, withinTime } from './redis.js';
import {
  announceWorker,
  complain,
  type JobResult,
  KEY_PREFIX,
  listSweeps,
  type Member,
  mismatchOf,
  newMember,
  removeSweep,
  removeWorker,
} from './registry.js';

const POLL_MS = 500;
/** A batch goes back to the queue when its worker has been silent for this long. */
const LOCK_MS = 4000;
const STALL_CHECK_MS = 1000;
/** A batch fails when it has lost one more worker than this, since it is then likely to be what kills them. */
const MAX_LOST_WORKERS = 2;
const LEAVE_MS = 5000;
/** A full Redis hangs up at once, so its own words seldom arrive. */
const CONNECTION_REFUSED = /max number of clients|EPIPE|ECONNRESET|ECONNREFUSED/;

export interface WorkerOptions {
  queue: string;
  /** The default is one per core. */
  threads?: number;
  plugins?: readonly PluginFile[];
  log(message: string): void;
  /** Ends the worker. */
  signal: AbortSignal;
}

/** Takes one sweep's batches until the returned function is called. */
function serve(redis: Redis, sweep: Member, pool: Executor, log: WorkerOptions['log']): () => Promise<void> {
  const copies = new Map<string, Promise<string>>();
  let folder: Promise<string> | undefined;
  let computedDrops = 0;
  let leaving = false;

  // The path in a batch is the sweep's own, and is never opened here.
  async function withLocalFile(batch: Batch): Promise<Batch> {
    const { scenario, channelDigest = '' } = batch;
    if (scenario.channel.file === undefined) return batch;
    folder ??= fs.mkdtemp(path.join(os.tmpdir(), 'ecsi-worker-'));
    const copy = copies.get(channelDigest) ?? folder.then((to) => downloadFile(redis, sweep, channelDigest, to));
    copies.set(channelDigest, copy);
    return { ...batch, scenario: { ...scenario, channel: { ...scenario.channel, file: await copy } } };
  }

  const worker = new Worker<Batch, JobResult>(
    sweep.id,
    async ({ data }) => {
      try {
        const { records, ...rest } = await pool.run(await withLocalFile(data));
        if (rest.pluginFailure) log(`A batch failed: ${rest.pluginFailure}`);
        else computedDrops += data.drops.length;
        return { recordsBase64: bytesOf(records).toString('base64'), ...rest };
      } catch (error) {
        log(`A batch failed: ${messageOf(error)}`);
        throw new Error(`the worker on ${os.hostname()} reports ${messageOf(error)}`);
      }
    },
    {
      connection: redis,
      prefix: KEY_PREFIX,
      concurrency: pool.threads(),
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: MAX_LOST_WORKERS,
    },
  );
  const said = new Set<string>();
  worker.on('error', (error) => {
    const reason = CONNECTION_REFUSED.test(reasonOf(error))
      ? "Redis refuses the worker a second connection, as it does at its maxclients or at a proxy's limit"
      : reasonOf(error);
    // An outage is logged once elsewhere. A missing job or lock is a batch that the sweep no longer wants from here.
    if (leaving || redis.status !== 'ready' || /^(Missing (key|lock)|could not renew lock|Lock mismatch)/i.test(reason))
      return;
    if (!said.has(reason)) log(`Cannot take work from the queue: ${reason}. Retrying.`);
    said.add(reason);
    complain(redis, sweep, `The worker on ${os.hostname()} reports: ${[...said].slice(-3).join('; ')}`).catch(() => {});
  });
  log(`Joined the sweep from ${sweep.host}.`);

  return async () => {
    leaving = true;
    // Without waiting for batches in flight: they go back to the queue, if it is still there.
    await worker.close(true);
    await Promise.allSettled(copies.values());
    // Windows keeps a file for as long as a thread has it open.
    await folder?.then((made) => fs.rm(made, { recursive: true, force: true, maxRetries: 3 })).catch(() => {});
    log(`Left the sweep from ${sweep.host} after ${counted(computedDrops, 'drop')}.`);
  };
}

function logOutages(redis: Redis, address: string, log: WorkerOptions['log']): void {
  let away = false;
  redis.on('reconnecting', () => {
    if (!away) log(`Lost Redis at ${address}. Retrying.`);
    away = true;
  });
  redis.on('ready', () => {
    away = false;
    log('Redis is back.');
  });
}

export async function runWorker({ queue, threads, plugins = [], log, signal }: WorkerOptions): Promise<void> {
  const self = newMember(checkCount('--workers', threads ?? os.availableParallelism(), MAX_WORKERS), plugins);
  const redis = await connectRedis(queue, 'worker');
  const pool = startThreadPool(self.threads, plugins);
  const served = new Map<string, { sweep: Member; leave?: () => Promise<void> }>();

  async function followSweeps(): Promise<void> {
    const sweeps = await listSweeps(redis);
    for (const [id, { sweep, leave }] of served) {
      if (sweeps.some((live) => live.id === id)) continue;
      served.delete(id);
      await leave?.();
      // A worker's last look at the queue can bring some of its keys back.
      if (leave) await removeSweep(redis, sweep);
    }
    for (const sweep of sweeps) {
      if (served.has(sweep.id) || signal.aborted) continue;
      const mismatch = mismatchOf(sweep, self);
      if (mismatch) log(`Refused the sweep from ${sweep.host}: ${mismatch}.`);
      served.set(sweep.id, { sweep, leave: mismatch ? undefined : serve(redis, sweep, pool, log) });
    }
  }

  async function attend(): Promise<void> {
    for (let complaint = ''; !signal.aborted; await sleep(POLL_MS, undefined, { signal }).catch(() => {})) {
      try {
        await announceWorker(redis, self);
        await followSweeps();
        complaint = '';
      } catch (error) {
        if (messageOf(error) !== complaint && !signal.aborted) log(`Redis: ${messageOf(error)}`);
        complaint = messageOf(error);
      }
    }
  }

  async function leaveAll(attending: Promise<void>): Promise<void> {
    await attending;
    await removeWorker(redis, self);
    await followSweeps();
  }

  logOutages(redis, publicAddress(queue), log);
  log(`Waiting for sweeps at ${publicAddress(queue)} with ${counted(self.threads, 'thread')}.`);
  const attending = attend();
  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve, { once: true }));
  await withinTime(LEAVE_MS, leaveAll(attending)).catch(() => {});
  await withinTime(LEAVE_MS, Promise.all([...served.values()].map(({ leave }) => leave?.()))).catch(() => {});
  // In this order, so that a batch which is cut short cannot be reported as failed.
  redis.disconnect();
  await pool.close();
}
