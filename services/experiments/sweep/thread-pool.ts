import path from 'node:path';
import { Piscina } from 'piscina';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import type { Batch, BatchResult, Executor } from './batch.js';

/** A thread needs built JavaScript, also when this module runs from its TypeScript source. */
const THREAD_FILE = path.join(PACKAGE_ROOT, 'dist/services/experiments/sweep/thread.js');

export function startThreadPool(threads: number): Executor {
  const pool = new Piscina<Batch, BatchResult>({
    filename: THREAD_FILE,
    minThreads: threads,
    maxThreads: threads,
    // Some flags of the parent, such as --input-type, stop a thread from loading a file.
    execArgv: [],
    recordTiming: false,
  });
  // A thread that fails between tasks is replaced, and one that fails during a task rejects it.
  pool.on('error', () => {});
  return {
    batchMs: 200,
    threads: () => threads,
    run: (batch) => pool.run(batch),
    close: () => pool.destroy(),
  };
}
