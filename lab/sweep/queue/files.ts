// Carries channel files to workers that do not have them. A file is known by its SHA-256, never by its path.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Redis } from 'ioredis';
import { writeError } from '../../../shared/files/write.js';
import { filesKey, type Member } from './registry.js';

const CHUNK_BYTES = 1 << 20;

export async function uploadFile(redis: Redis, sweep: Member, digest: string, file: string): Promise<void> {
  let index = 0;
  for await (const chunk of createReadStream(file, { highWaterMark: CHUNK_BYTES })) {
    await redis.hset(filesKey(sweep), `${digest}:${index++}`, chunk as Buffer);
  }
}

/** Returns the path of the copy. */
export async function downloadFile(redis: Redis, sweep: Member, digest: string, folder: string): Promise<string> {
  if (!/^[0-9a-f]{64}$/.test(digest)) throw new Error('the batch names a channel file without its SHA-256');
  const file = path.join(folder, digest);
  const append = (chunk: Buffer, flag: string): Promise<void> =>
    fs.writeFile(file, chunk, { flag }).catch((error: unknown) => {
      throw writeError(file, error);
    });
  const hash = createHash('sha256');
  for (let index = 0; ; index++) {
    const chunk = await redis.hgetBuffer(filesKey(sweep), `${digest}:${index}`);
    if (chunk === null) break;
    hash.update(chunk);
    await append(chunk, index === 0 ? 'w' : 'a');
  }
  if (hash.digest('hex') === digest) return file;
  throw new Error('that the channel file in Redis is not whole: Redis has lost a part, or the file has changed');
}
