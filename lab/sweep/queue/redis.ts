import { Redis } from 'ioredis';
import { messageOf } from '../../../shared/errors.js';
import { connectionOf, publicAddress } from './address.js';

const CONNECT_TIMEOUT_MS = 5000;
const RETRY_MS = 500;
/** So that a server which vanished without closing its connections is noticed. */
const KEEP_ALIVE_MS = 10_000;
/** A sweep waits this long for an answer, reconnecting included, before it gives up. */
const COMMAND_TIMEOUT_MS = 30_000;

/** A host with several addresses gives an error without a message. */
export function reasonOf(error: unknown): string {
  return messageOf(error) || String((error as { code?: string }).code);
}

/** Fails at once if Redis is not there. Later it reconnects: a sweep for a while, a worker for as long as it takes. */
export async function connectRedis(address: string, role: 'sweep' | 'worker'): Promise<Redis> {
  const shown = publicAddress(address);
  const { url, tls } = connectionOf(address);
  let connected = false;
  let cause: unknown;
  // Not lazyConnect: BullMQ's copies of this connection would inherit it, and give up for good after one failed attempt.
  const redis = new Redis(url, {
    tls,
    keepAlive: KEEP_ALIVE_MS,
    connectTimeout: CONNECT_TIMEOUT_MS,
    commandTimeout: role === 'sweep' ? COMMAND_TIMEOUT_MS : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => (connected ? RETRY_MS : null),
  });
  redis.on('error', (error) => {
    cause ??= error;
  });
  try {
    await withinTime(CONNECT_TIMEOUT_MS, redis.ping());
    if (cause) throw cause;
  } catch (error) {
    redis.disconnect();
    // Redis's error objects carry the command that failed, password and all, so none becomes a `cause`.
    throw new Error(`Cannot reach Redis at ${shown}: ${reasonOf(cause ?? error)}`);
  }
  connected = true;
  return redis;
}

export async function withinTime<Value>(limitMs: number, promise: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer within ${limitMs / 1000} s`)), limitMs);
  });
  try {
    return await Promise.race([promise, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
