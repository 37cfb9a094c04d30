import { Piscina } from 'piscina';
import type { PluginFile } from '../../../shared/files/plugins/index.js';
import { THREAD_FILE } from '../build-id.js';
import type { Batch, BatchResult, Executor } from './batch.js';

export function startThreadPool(threads: number, plugins: readonly PluginFile[]): Executor {
  const pool = new Piscina<Batch, BatchResult>({
    filename: THREAD_FILE,
    workerData: plugins,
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
