import fs from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../../errors.js';
import { CHANNEL_FILE_LIMITS, formatBytes } from '../limits.js';
import type { Container, StoredArray, Variable } from '../types.js';
import { type ByteSource, fileSource } from './bytes.js';
import { NPY_MAGIC, openNpy } from './numpy/npy.js';

const HDF5_MAGIC = '\x89HDF\r\n\x1a\n';

const SAVE_AS_V7 = "In MATLAB or Octave, save it with save('-v7', 'channel.mat', 'H').";
const SAVE_AS_NPY = "Load it in Python and save the array with numpy.save('channel.npy', H).";

/** Files that people take for channel files, by their first bytes. */
const LOOKALIKES: [start: RegExp, message: string][] = [
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer, not the data. Fetch that with `git lfs pull`.'],
  [/^\s*<(!doctype|html)/i, 'it is a web page, not the data. Download the raw file.'],
  [/^(# Created by Octave|# name: |Octave-1-[LB])/, `it is in Octave's own format. ${SAVE_AS_V7}`],
  [/^\x80[^\0]/, `it is a Python pickle, and pickled objects are never loaded. ${SAVE_AS_NPY}`],
];

/** The superblock of an HDF5 file is at 0 or, after a user block such as MATLAB's header, at 512, 1024, 2048 … */
function isHdf5(source: ByteSource): boolean {
  for (let at = 0; at + HDF5_MAGIC.length <= source.size; at = Math.max(512, 2 * at)) {
    if (source.read(at, HDF5_MAGIC.length).toString('latin1') === HDF5_MAGIC) return true;
  }
  return false;
}

/** MAT v4 has no signature. It starts with five integers: a type code, rows, columns, a flag and a name's length. */
function isMatV4(start: Buffer): boolean {
  if (start.length < 20) return false;
  return [(at: number) => start.readUInt32LE(at), (at: number) => start.readUInt32BE(at)].some(
    (word) => word(0) % 1000 <= 52 && word(0) < 2000 && word(12) <= 1 && word(16) > 1 && word(16) <= 64,
  );
}

function unknownFormat(start: Buffer): InputError {
  if (start.length === 0) return new InputError('the file is empty.');
  if (isMatV4(start)) return new InputError(`it is a MAT v4 file, which holds only two axes. ${SAVE_AS_V7}`);
  if (start[0] === 0x1f && start[1] === 0x8b) return new InputError('it is compressed with gzip. Unpack it first.');
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(start.toString('latin1')));
  return new InputError(lookalike?.[1] ?? 'it is not an .npy, .npz, MAT (v5 to v7.3) or HDF5 file, or it is cut off.');
}

async function openByContent(file: string, source: ByteSource): Promise<Container> {
  const start = source.read(0, Math.min(source.size, 128));
  const text = start.toString('latin1');
  if (text.startsWith(NPY_MAGIC)) return openNpy(source, path.parse(file).name);
  if (text.startsWith('PK')) return (await import('./numpy/npz.js')).openNpz(source);
  if (['\0\x01IM', '\x01\0MI'].includes(text.slice(124))) return (await import('./matlab/mat5.js')).openMat5(source);
  const matlab = text.startsWith('MATLAB 7.3') || text.slice(124) === '\0\x02IM';
  if (matlab || isHdf5(source)) return (await import('./hdf5/hdf5.js')).openHdf5(file, matlab);
  throw unknownFormat(start);
}

function openFile(file: string): { descriptor: number; size: number } {
  try {
    // Looked at before it is opened, since opening a pipe would wait for a writer.
    const status = fs.statSync(file);
    if (!status.isFile()) throw new InputError(`it is ${status.isDirectory() ? 'a folder' : 'not a regular file'}.`);
    const limit = CHANNEL_FILE_LIMITS.fileBytes;
    if (status.size > limit) {
      throw new InputError(`its size is ${formatBytes(status.size)}, and the limit is ${formatBytes(limit)}.`);
    }
    return { descriptor: fs.openSync(file, 'r'), size: status.size };
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(missing ? 'there is no such file.' : messageOf(error));
  }
}

/** Bad input that a change of the scenario key `channel.<key>` would mend. */
export function settingError(key: string, message: string): InputError {
  return new InputError(message, [{ key: `channel.${key}`, message }]);
}

/** Opens a file as the format that its content shows, for as long as `use` runs. Errors get the file's name. */
export async function withContainer<T>(file: string, use: (container: Container) => Promise<T>): Promise<T> {
  let descriptor: number | undefined;
  let container: Container | undefined;
  try {
    const opened = openFile(file);
    descriptor = opened.descriptor;
    container = await openByContent(file, fileSource(descriptor, opened.size));
    return await use(container);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `Channel file ${file}: ${error.message}`;
    throw new InputError(message, [{ key: error.problems[0]?.key ?? 'channel.file', message }]);
  } finally {
    await container?.close?.();
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export async function readVariable(container: Container, variable: Variable): Promise<StoredArray> {
  try {
    return await container.read(variable);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`cannot read ${variable.name}: ${error.message}`) : error;
  }
}
