import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../../../errors.js';
import { damaged } from '../bytes.js';
import { createCatalogue } from '../catalogue.js';
import { addMat73Variables } from '../matlab/mat73.js';
import { storageOf } from '../numbers.js';
import type { Hdf5Job, Hdf5Reply, Hdf5Request } from './hdf5.js';
import type { Hdf5File, Library } from './hdf5-file.js';
import { addHdf5Variables } from './hdf5-variables.js';

/** What one step may take. Both allow for a machine many times slower than any in use. */
const STEP_SECONDS = 10;
const BYTES_PER_SECOND = 2 ** 20;

/** The library may use this much memory, and a multiple of the file's size and of its largest step. */
const BASE_MEMORY_BYTES = 2 ** 27;
const MEMORY_FACTOR = 16;

/** The compression plug-ins that the build has put beside this file. */
const FILTERS = fileURLToPath(new URL('./generated', import.meta.url));

const UNREADABLE = 'the HDF5 library cannot read it';

const job = workerData as Hdf5Job;
let file: Hdf5File | undefined;
let catalogue = createCatalogue();
let largestStepBytes = 0;

function announce(bytes = 0): void {
  largestStepBytes = Math.max(largestStepBytes, bytes);
  Atomics.store(job.patience, 0, STEP_SECONDS + Math.floor(bytes / BYTES_PER_SECOND));
}

async function importLibrary(): Promise<typeof import('h5wasm/node')> {
  try {
    return await import('h5wasm/node');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError(
      `it is ${job.matlab ? 'a MAT v7.3' : 'an HDF5'} file, which needs the optional package h5wasm. ` +
        `Install that with \`npm install h5wasm\`, or save the channel ${job.matlab ? "with save('-v7', …)" : 'as .npy'}.`,
    );
  }
}

/** A dataset can name other files as its storage, which would lead out of the medium's data folder. */
function confineTo(library: Library, allowed: string): void {
  while (library.get_plugin_search_paths().length > 0) library.remove_plugin_search_path(0);
  library.insert_plugin_search_path(FILTERS, 0);
  const { open } = library.FS;
  library.FS.open = (name, ...rest) => {
    if (name === allowed || [name, path.dirname(name)].includes(FILTERS)) return open.call(library.FS, name, ...rest);
    // The error handler wants a temporary file for its call stack, and prints that stack where it cannot have one.
    if (name.startsWith('/tmp/tmpfile_')) throw damaged(UNREADABLE);
    throw new InputError('its values are kept in another file. Save a copy of them.');
  };
}

/** A damaged list that leads back to itself makes the library allocate without end. Only this thread is affected. */
function limitMemory(fileBytes: number): void {
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (pages) {
    const allowed = BASE_MEMORY_BYTES + MEMORY_FACTOR * (fileBytes + largestStepBytes);
    if (this.buffer.byteLength > allowed) throw new RangeError('Out of memory');
    return grow.call(this, pages);
  };
}

async function openFile(): Promise<Hdf5File> {
  const { ready, File } = await importLibrary();
  const library = await ready;
  // Otherwise the library prints its errors and carries on with whatever is in the buffer.
  library.activate_throwing_error_handler();
  const absolute = path.resolve(job.file);
  confineTo(library, absolute);
  limitMemory(fs.statSync(absolute).size);
  announce();
  return { library, root: new File(absolute, 'r'), announce };
}

function reply(message: Hdf5Reply<unknown>, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

parentPort?.on('message', async (request: Hdf5Request) => {
  try {
    file ??= await openFile();
    announce();
    if ('read' in request) {
      const array = catalogue.read(request.read);
      const buffers = storageOf(array).map(({ buffer }) => buffer as ArrayBuffer);
      reply({ value: array }, buffers);
    } else {
      catalogue = createCatalogue(request.wanted);
      (job.matlab ? addMat73Variables : addHdf5Variables)(catalogue, file);
      reply({ value: catalogue.variables });
    }
  } catch (error) {
    const { message } = error instanceof InputError ? error : damaged(`${UNREADABLE}: ${messageOf(error)}`);
    reply({ refusal: message });
  }
});
