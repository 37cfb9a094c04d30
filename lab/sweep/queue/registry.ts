// Who is there. Sweeps and workers announce themselves in two sorted sets, scored by when the announcement lapses on
// Redis's own clock. Each sweep has a BullMQ queue of its own, so that removing it disturbs no other.
// Every version must be able to read these announcements, if only to say that it is a different one.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { PluginId } from '../../../shared/radio/plugins.js';
import { buildId } from '../build-id.js';
import type { Batch, BatchResult } from '../compute/batch.js';

export const KEY_PREFIX = 'ecsi';
const SWEEPS_KEY = `${KEY_PREFIX}:sweeps`;
const WORKERS_KEY = `${KEY_PREFIX}:workers`;
const SWEEP_LEASE_MS = 120_000;
const WORKER_LEASE_MS = 5000;

export interface Member {
  id: string;
  host: string;
  /** As `buildId` gives it. */
  version: string;
  /** 0 for a sweep. */
  threads: number;
  /** Those that a sweep uses, or that a worker has loaded. Version 0.1.0 leaves it out. */
  plugins?: PluginId[];
}

/** A batch's result as JSON can carry it. */
export interface JobResult extends Omit<BatchResult, 'records'> {
  recordsBase64: string;
}

export function newMember(threads: number, loaded: readonly PluginId[] = []): Member {
  const plugins = loaded.map(({ name, hash }) => ({ name, hash }));
  return { id: randomUUID(), host: hostname(), version: buildId(), threads, plugins };
}

/** Why a worker may not compute a sweep's drops. */
export function mismatchOf(sweep: Member, worker: Member): string | undefined {
  if (sweep.version !== worker.version) return `the worker runs ecsi ${worker.version}, and the sweep ${sweep.version}`;
  const missing = sweep.plugins?.find(({ hash }) => !worker.plugins?.some((own) => own.hash === hash));
  if (!missing) return undefined;
  const other = worker.plugins?.find(({ name }) => name === missing.name);
  return other
    ? `the worker's ${missing.name} has the hash ${other.hash.slice(0, 12)}, and the sweep's ${missing.hash.slice(0, 12)}`
    : `the sweep uses the plug-in ${missing.name}. Start the worker with --plugin and a copy of that file`;
}

export function openQueue(redis: Redis, sweep: Member): Queue<Batch, JobResult> {
  const queue = new Queue<Batch, JobResult>(sweep.id, {
    connection: redis,
    prefix: KEY_PREFIX,
    // Nobody reads the events, and each would hold a copy of a result.
    streams: { events: { maxLen: 1 } },
  });
  // The commands that a lost connection affects report it themselves.
  queue.on('error', () => {});
  return queue;
}

/** A hash of the sweep's channel files, in chunks. */
export function filesKey(sweep: Member): string {
  return `${KEY_PREFIX}:files:${sweep.id}`;
}

function complaintKey(sweep: Member): string {
  return `${KEY_PREFIX}:complaint:${sweep.id}`;
}

/** Leaves a worker's latest trouble with a sweep where the sweep finds it, should nothing get done. */
export async function complain(redis: Redis, sweep: Member, text: string): Promise<void> {
  await redis.set(complaintKey(sweep), text, 'PX', SWEEP_LEASE_MS);
}

export function readComplaint(redis: Redis, sweep: Member): Promise<string | null> {
  return redis.get(complaintKey(sweep));
}

async function clockMs(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
}

async function members(redis: Redis, key: string, from: number | '-inf', to: number | '+inf'): Promise<Member[]> {
  return (await redis.zrangebyscore(key, from, to)).map((text) => JSON.parse(text) as Member);
}

export async function announceSweep(redis: Redis, sweep: Member): Promise<void> {
  await redis.zadd(SWEEPS_KEY, (await clockMs(redis)) + SWEEP_LEASE_MS, JSON.stringify(sweep));
}

/** False if Redis has forgotten the sweep, and so its jobs. */
export async function renewSweep(redis: Redis, sweep: Member): Promise<boolean> {
  await redis.zadd(SWEEPS_KEY, 'XX', (await clockMs(redis)) + SWEEP_LEASE_MS, JSON.stringify(sweep));
  return (await redis.zscore(SWEEPS_KEY, JSON.stringify(sweep))) !== null;
}

/** Also removes what killed sweeps have left behind. */
export async function listSweeps(redis: Redis): Promise<Member[]> {
  const nowMs = await clockMs(redis);
  for (const lapsed of await members(redis, SWEEPS_KEY, '-inf', nowMs - 1)) await removeSweep(redis, lapsed);
  return members(redis, SWEEPS_KEY, nowMs, '+inf');
}

export async function removeSweep(redis: Redis, sweep: Member): Promise<void> {
  const queue = openQueue(redis, sweep);
  try {
    await queue.waitUntilReady();
    await queue.obliterate({ force: true });
    await redis.del(filesKey(sweep), complaintKey(sweep));
    await redis.zrem(SWEEPS_KEY, JSON.stringify(sweep));
  } finally {
    await queue.close();
  }
}

export async function announceWorker(redis: Redis, worker: Member): Promise<void> {
  const nowMs = await clockMs(redis);
  await redis
    .multi()
    .zremrangebyscore(WORKERS_KEY, '-inf', nowMs)
    .zadd(WORKERS_KEY, nowMs + WORKER_LEASE_MS, JSON.stringify(worker))
    .pexpire(WORKERS_KEY, WORKER_LEASE_MS)
    .exec();
}

export async function listWorkers(redis: Redis): Promise<Member[]> {
  return members(redis, WORKERS_KEY, await clockMs(redis), '+inf');
}

export async function removeWorker(redis: Redis, worker: Member): Promise<void> {
  await redis.zrem(WORKERS_KEY, JSON.stringify(worker));
}
