// The sweep's side of the queue. Results stay in Redis until they have been read, so a dropped connection loses none.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf } from '../../../shared/errors.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import { buildId } from '../build-id.js';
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
  newMember,
  openQueue,
  removeSweep,
  renewSweep,
} from './registry.js';

const POLL_MS = 50;
const ROLL_CALL_MS = 500;
const CLEAN_UP_MS = 5000;

interface Waiter {
  resolve(result: JobResult): void;
  reject(error: Error): void;
}

class QueueExecutor implements Executor {
  readonly batchMs = 1000;
  private readonly sweep: Member = newMember(0);
  private readonly queue: Queue<Batch, JobResult>;
  private readonly waiters = new Map<string | undefined, Waiter>();
  private readonly uploads = new Map<string, Promise<void>>();
  private readonly refused = new Set<string>();
  private workerThreads = 0;
  private crew = '';
  private nextJob = 0;
  private failure?: Error;
  private closed = false;

  constructor(
    private readonly redis: Redis,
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
    const { recordsBase64, computeMs } = await new Promise<JobResult>((resolve, reject) => {
      this.waiters.set(jobId, { resolve, reject });
      this.submit(jobId, batch).catch((error: unknown) => reject(this.redisError(error)));
    });
    const records = new Float64Array(batch.drops.length * recordLayout(batch.scenario).width);
    const bytes = Buffer.from(recordsBase64, 'base64');
    if (bytes.length !== records.byteLength) {
      throw new Error(`a worker returned ${bytes.length} bytes instead of ${records.byteLength}`);
    }
    bytes.copy(bytesOf(records));
    return { records, computeMs };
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

  private async submit(jobId: string, batch: Batch): Promise<void> {
    const { channelDigest } = batch;
    const { file } = batch.scenario.channel;
    if (channelDigest !== undefined && file !== undefined) {
      const upload = this.uploads.get(channelDigest) ?? uploadFile(this.redis, this.sweep, channelDigest, file);
      this.uploads.set(channelDigest, upload);
      await upload;
    }
    if (!this.closed) await this.queue.add('batch', batch, { jobId });
  }

  private async watch(): Promise<void> {
    for (let rollCallDueMs = 0; !this.closed; await sleep(POLL_MS)) {
      if (performance.now() >= rollCallDueMs) {
        await this.callRoll();
        rollCallDueMs = performance.now() + ROLL_CALL_MS;
      }
      await this.collect(await this.queue.getCompleted(), (waiter, job) => waiter.resolve(job.returnvalue));
      await this.collect(await this.queue.getFailed(), (waiter, job) => waiter.reject(new Error(job.failedReason)));
    }
  }

  private async collect(
    jobs: Job<Batch, JobResult>[],
    settle: (waiter: Waiter, job: Job<Batch, JobResult>) => void,
  ): Promise<void> {
    await Promise.all(jobs.map((job) => job.remove()));
    for (const job of jobs) {
      const waiter = this.waiters.get(job.id);
      this.waiters.delete(job.id);
      if (waiter) settle(waiter, job);
    }
  }

  private async callRoll(): Promise<void> {
    if (!(await renewSweep(this.redis, this.sweep))) {
      throw new Error('it no longer holds this sweep, as happens after a restart. Start the sweep again.');
    }
    const workers = await listWorkers(this.redis);
    if (this.closed) return;
    for (const { id, host, version } of workers) {
      if (version === buildId() || this.refused.has(id)) continue;
      this.refused.add(id);
      this.notify(`The worker on ${host} gets no work: it runs ecsi ${version}, and this sweep ${buildId()}.`);
    }
    const usable = workers.filter(({ version }) => version === buildId());
    this.workerThreads = usable.reduce((sum, { threads }) => sum + threads, 0);
    const crew =
      usable.length === 0
        ? `Waiting for a worker. Start one with: ecsi worker --queue ${this.address}`
        : `Computing on ${counted(usable.length, 'worker')} with ${counted(this.workerThreads, 'thread')}.`;
    if (crew !== this.crew) this.notify(crew);
    this.crew = crew;
  }
}

export async function startQueueExecutor(address: string, notify: (message: string) => void): Promise<Executor> {
  const executor = new QueueExecutor(await connectRedis(address, 'sweep'), publicAddress(address), notify);
  try {
    await executor.start();
  } catch (error) {
    await executor.close();
    throw new Error(`Redis at ${publicAddress(address)}: ${messageOf(error)}`);
  }
  return executor;
}
