import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';

/** Some drops of one point. */
export interface Batch {
  scenario: Scenario;
  /** The SHA-256 of the channel file as it was when the sweep began. */
  channelDigest?: string;
  lastRounds: number;
  drops: number[];
}

/** One kind of warning, in the words of the first of the drops that gave it. */
export interface DropWarning {
  text: string;
  drops: number[];
}

export interface BatchResult {
  /** One record for each drop, end to end. */
  records: Float64Array;
  warnings: DropWarning[];
  computeMs: number;
  /** The message of a `PluginError`, whose class would not cross a thread or Redis. The records are then void. */
  pluginFailure?: string;
}

/** What computes batches: local threads, or other machines behind a queue. */
export interface Executor {
  /** How long a batch should take: long beside the cost of handing it over, and short enough to lose. */
  readonly batchMs: number;
  /** The number of threads at work, which may change. */
  threads(): number;
  run(batch: Batch): Promise<BatchResult>;
  /** Abandons what is in flight. */
  close(): Promise<void>;
}

export async function digestOfFile(file: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest('hex');
}
