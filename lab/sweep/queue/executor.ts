// The sweep's side of the queue. Results stay in Redis until they have been read, so a dropped connection loses none.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf } from '../../../shared/errors.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { PluginId } from '../../../shared/radio/plugins.js';
import type { Batch, BatchResult, Executor } from '../compute/batch.js';
import { bytesOf, recordLayout } from '../compute/record.js';
import { publicAddress } from './address.js';
import { uploadFile } from './files.js';
import { connectRedis, withinTime } from './redis.js';
import {
  announceSweep,
  type JobResult,
  listSweeps,
  listWorkers,
  type Member,
  mismatchOf,
  newMember,
  openQueue,
  readComplaint,
  removeSweep,
  renewSweep,
} from './registry.js';

const POLL_MS = 50;
const ROLL_CALL_MS = 500;
const CLEAN_UP_MS = 5000;
/** How long workers may be there without taking a batch. */
const IDLE_LIMIT_MS = 30_000;

interface Waiter {
  batch: Batch;
  /** Redis has confirmed that it has the job. */
  queued: boolean;
  resolve(result: JobResult): void;
  reject(error: Error): void;
}

function failureOf({ failedReason, data: { drops } }: Job<Batch, JobResult>): Error {
  if (!failedReason?.includes('stalled more than')) return new Error(failedReason);
  return new Error(
    `one worker after another died or fell silent over the batch that begins with drop ${drops[0]}. ` +
      'They may have run out of memory: see their logs, and give them fewer --workers.',
  );
}

class QueueExecutor implements Executor {
  readonly batchMs = 1000;
  private readonly queue: Queue<Batch, JobResult>;
  private readonly waiters = new Map<string, Waiter>();
  private readonly uploads = new Map<string, Promise<void>>();
  private readonly refused = new Set<string>();
  private workerThreads = 0;
  private crew = '';
  private nextJob = 0;
  private busyMs = performance.now();
  private failure?: Error;
  private closed = false;

  constructor(
    private readonly redis: Redis,
    private readonly sweep: Member,
    private readonly address: string,
    private readonly notify: (message: string) => void,
  ) {
    this.queue = openQueue(redis, this.sweep);
  }

  async start(): Promise<void> {
    await listSweeps(this.redis);
    await announceSweep(this.redis, this.sweep);
    this.watch().catch((error: unknown) => {
      this.failure = this.redisError(error);
      for (const waiter of this.waiters.values()) waiter.reject(this.failure);
    });
  }

  threads(): number {
    return this.workerThreads;
  }

  async run(batch: Batch): Promise<BatchResult> {
    if (this.failure) throw this.failure;
    const jobId = `batch-${this.nextJob++}`;
    const { recordsBase64, ...rest } = await new Promise<JobResult>((resolve, reject) => {
      const waiter = { batch, queued: false, resolve, reject };
      this.waiters.set(jobId, waiter);
      this.submit(jobId, waiter).catch((error: unknown) => reject(this.redisError(error)));
    });
    const records = new Float64Array(batch.drops.length * recordLayout(batch.scenario).width);
    const bytes = Buffer.from(recordsBase64, 'base64');
    if (bytes.length !== records.byteLength) {
      throw new Error(`a worker returned ${bytes.length} bytes instead of ${records.byteLength}`);
    }
    bytes.copy(bytesOf(records));
    return { records, ...rest };
  }

  async close(): Promise<void> {
    this.closed = true;
    const cleanUp = Promise.allSettled(this.uploads.values()).then(() => removeSweep(this.redis, this.sweep));
    // If Redis is away, the next sweep or worker that finds the lapsed announcement does this.
    await withinTime(CLEAN_UP_MS, cleanUp).catch(() => {});
    this.redis.disconnect();
  }

  private redisError(error: unknown): Error {
    return new Error(`Redis at ${this.address}: ${messageOf(error)}`);
  }

  private async submit(jobId: string, waiter: Waiter): Promise<void> {
    const { batch } = waiter;
    const { channelDigest } = batch;
    const { file } = batch.scenario.channel;
    if (channelDigest !== undefined && file !== undefined) {
      const upload = this.uploads.get(channelDigest) ?? uploadFile(this.redis, this.sweep, channelDigest, file);
      this.uploads.set(channelDigest, upload);
      await upload;
    }
    if (!this.closed) await this.queue.add('batch', batch, { jobId });
    waiter.queued = true;
  }

  private async watch(): Promise<void> {
    for (let rollCallDueMs = 0; !this.closed; await sleep(POLL_MS)) {
      if (performance.now() >= rollCallDueMs) {
        await this.callRoll();
        await this.replaceLostJobs();
        await this.checkProgress();
        rollCallDueMs = performance.now() + ROLL_CALL_MS;
      }
      await this.collect(await this.queue.getCompleted(), (waiter, job) => waiter.resolve(job.returnvalue));
      await this.collect(await this.queue.getFailed(), (waiter, job) => waiter.reject(failureOf(job)));
    }
  }

  private async collect(
    listed: (Job<Batch, JobResult> | undefined)[],
    settle: (waiter: Waiter, job: Job<Batch, JobResult>) => void,
  ): Promise<void> {
    const jobs = listed.filter((job) => job !== undefined);
    await Promise.all(jobs.map((job) => job.remove()));
    for (const job of jobs) {
      const waiter = this.waiters.get(job.id ?? '');
      this.waiters.delete(job.id ?? '');
      this.busyMs = performance.now();
      if (waiter) settle(waiter, job);
    }
  }

  /** A Redis that comes back from a snapshot knows the sweep, but not the batches and files sent since. */
  private async replaceLostJobs(): Promise<void> {
    const queued = [...this.waiters].filter(([, waiter]) => waiter.queued);
    const found = await Promise.all(queued.map(([jobId]) => this.redis.exists(this.queue.toKey(jobId))));
    const lost = queued.filter((_, index) => !found[index]);
    if (lost.length === 0 || this.closed) return;
    this.notify('Redis has lost batches, as after a restart from a snapshot. Sending them again.');
    this.uploads.clear();
    await Promise.all(lost.map(([jobId, waiter]) => this.submit(jobId, waiter)));
  }

  private async checkProgress(): Promise<void> {
    const due = this.workerThreads > 0 && [...this.waiters.values()].some(({ queued }) => queued);
    if (!due || (await this.queue.getActiveCount()) > 0) this.busyMs = performance.now();
    if (performance.now() - this.busyMs < IDLE_LIMIT_MS) return;
    const complaint = (await readComplaint(this.redis, this.sweep)) ?? "See the workers' logs.";
    throw new Error(`workers are there, but none has taken a batch for ${IDLE_LIMIT_MS / 1000} s. ${complaint}`);
  }

  private async callRoll(): Promise<void> {
    if (!(await renewSweep(this.redis, this.sweep))) {
      throw new Error('it no longer holds this sweep, as happens after a restart. Start the sweep again.');
    }
    const workers = await listWorkers(this.redis);
    if (this.closed) return;
    for (const worker of workers) {
      const mismatch = mismatchOf(this.sweep, worker);
      if (!mismatch || this.refused.has(worker.id)) continue;
      this.refused.add(worker.id);
      this.notify(`The worker on ${worker.host} gets no work: ${mismatch}.`);
    }
    const usable = workers.filter((worker) => !mismatchOf(this.sweep, worker));
    const flags = (this.sweep.plugins ?? []).map(({ name }) => ` --plugin ${name}`).join('');
    this.workerThreads = usable.reduce((sum, { threads }) => sum + threads, 0);
    const crew =
      usable.length === 0
        ? `Waiting for a worker. Start one with: ecsi worker --queue ${this.address}${flags}`
        : `Computing on ${counted(usable.length, 'worker')} with ${counted(this.workerThreads, 'thread')}.`;
    if (crew !== this.crew) this.notify(crew);
    this.crew = crew;
  }
}

export async function startQueueExecutor(
  address: string,
  plugins: readonly PluginId[],
  notify: (message: string) => void,
): Promise<Executor> {
  const redis = await connectRedis(address, 'sweep');
  const executor = new QueueExecutor(redis, newMember(0, plugins), publicAddress(address), notify);
  try {
    await executor.start();
  } catch (error) {
    await executor.close();
    throw new Error(`Redis at ${publicAddress(address)}: ${messageOf(error)}`);
  }
  return executor;
}
