import { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../../../errors.js';
import type { Container, StoredArray, Variable } from '../../types.js';
import { damaged } from '../bytes.js';

export interface Hdf5Job {
  file: string;
  matlab: boolean;
  /** Seconds left until the worker counts as stuck. It sets them before each step, and its parent counts them down. */
  patience: Int32Array;
}

export type Hdf5Request = { read: string } | { wanted: readonly string[] | undefined };
export type Hdf5Reply<Value> = { value: Value } | { refusal: string };

const START_SECONDS = 120;

function ask<Value>(worker: Worker, patience: Int32Array, request: Hdf5Request): Promise<Value> {
  let watchdog: NodeJS.Timeout | undefined;
  return new Promise<Value>((resolve, reject) => {
    Atomics.store(patience, 0, START_SECONDS);
    watchdog = setInterval(() => {
      if (Atomics.sub(patience, 0, 1) <= 0) reject(damaged('the HDF5 library makes no progress on it'));
    }, 1000);
    worker.on('message', (reply: Hdf5Reply<Value>) =>
      'value' in reply ? resolve(reply.value) : reject(new InputError(reply.refusal)),
    );
    worker.on('error', (error) => reject(new Error(`The HDF5 reader failed: ${messageOf(error)}`)));
    worker.postMessage(request);
  }).finally(() => {
    clearInterval(watchdog);
    worker.removeAllListeners('message').removeAllListeners('error');
  });
}

/**
 * The HDF5 library can abort or loop for ever on a damaged file, and never gives memory back. So it runs in a thread
 * of its own, which is watched and then thrown away.
 */
export function openHdf5(file: string, matlab: boolean): Container {
  const patience = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const workerData: Hdf5Job = { file, matlab, patience };
  const options = { workerData, execArgv: [], stdout: true, stderr: true };
  const worker = new Worker(new URL('./hdf5-worker.js', import.meta.url), options);
  return {
    format: matlab ? 'MAT v7.3' : 'HDF5',
    matlab,
    list: (wanted) => ask<Variable[]>(worker, patience, { wanted }),
    read: ({ name }) => ask<StoredArray>(worker, patience, { read: name }),
    async close() {
      await worker.terminate();
    },
  };
}
