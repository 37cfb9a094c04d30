import fs from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../../errors.js';
import { decodeText } from '../../scenario/source/decode.js';
import { CHANNEL_FILE_LIMITS, formatBytes } from '../limits.js';
import type { Container, StoredArray, Variable } from '../types.js';
import { type ByteSource, fileSource } from './bytes.js';
import { isMat4, openMat4 } from './matlab/mat4.js';
import { NPY_MAGIC, openNpy } from './numpy/npy.js';
import { openCsv } from './text/csv.js';
import { isOctaveText, openOctaveText } from './text/octave.js';

const HDF5_MAGIC = '\x89HDF\r\n\x1a\n';

const SAVE_AS_NPY = "Load it in Python and save the array with numpy.save('channel.npy', H).";

/** Files that people take for channel files, by their first bytes. */
const LOOKALIKES: [start: RegExp, message: string][] = [
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer, not the data. Fetch that with `git lfs pull`.'],
  [/^\s*<(!doctype|html)/i, 'it is a web page, not the data. Download the raw file.'],
  [/^Octave-1-[LB]/, "it is in Octave's binary format. Save it with save('-v7', 'channel.mat', 'H')."],
  [/^CDF[^\w\s,;]/, 'it is a classic netCDF file. Convert it with `nccopy -k nc4`.'],
  [/^[^ -~]\x8b/, 'it is compressed with gzip. Unpack it first.'],
  [/^\x80[^\0 -\xff]/, `it is a Python pickle, and pickled objects are never loaded. ${SAVE_AS_NPY}`],
];

/** The superblock of an HDF5 file is at 0 or, after a user block such as MATLAB's header, at 512, 1024, 2048 … */
function isHdf5(source: ByteSource): boolean {
  for (let at = 0; at + HDF5_MAGIC.length <= source.size; at = Math.max(512, 2 * at)) {
    if (source.read(at, HDF5_MAGIC.length).toString('latin1') === HDF5_MAGIC) return true;
  }
  return false;
}

const FORMATS = 'an .npy, .npz, MAT, HDF5, CSV or Octave text file';

/** Numbers, words and white space in any encoding. Raw samples soon hold a control character. */
function isText(start: string): boolean {
  return start !== '' && !/[^\P{Cc}\t\n\f\x80-\x9f]/u.test(start);
}

async function openText(source: ByteSource, start: string, name: string): Promise<Container> {
  const limit = CHANNEL_FILE_LIMITS.textBytes;
  if (source.size > limit) {
    throw new InputError(
      `it has ${formatBytes(source.size)} of text, and the limit is ${formatBytes(limit)}. Save it as .npy or .mat.`,
    );
  }
  const text = decodeText(source.read(0, source.size));
  if (isOctaveText(start)) return openOctaveText(text);
  const container = /^\s*[[{]/.test(start) ? undefined : openCsv(text, name);
  if (!container) throw new InputError(`it is text without plain rows of numbers, so not ${FORMATS}. ${SAVE_AS_NPY}`);
  return container;
}

function unknownFormat(size: number): InputError {
  if (size === 0) return new InputError('the file is empty.');
  return new InputError(
    `it is not ${FORMATS}, or it is cut off. A raw dump of samples says nothing of their type and shape, so ` +
      "convert it with yours: numpy.save('channel.npy', numpy.fromfile(FILE, numpy.complex64).reshape(B, K, N, M)). " +
      'For 16-bit I and Q, read numpy.int16 and add a last axis of size 2.',
  );
}

async function openByContent(file: string, source: ByteSource): Promise<Container> {
  const start = source.read(0, Math.min(source.size, 128));
  const text = start.toString('latin1');
  if (text.startsWith(NPY_MAGIC)) return openNpy(source, path.parse(file).name);
  if (text.startsWith('PK')) return (await import('./numpy/npz.js')).openNpz(source);
  if (['\0\x01IM', '\x01\0MI'].includes(text.slice(124))) return (await import('./matlab/mat5.js')).openMat5(source);
  const matlab = text.startsWith('MATLAB 7.3') || text.slice(124) === '\0\x02IM';
  if (matlab || isHdf5(source)) return (await import('./hdf5/hdf5.js')).openHdf5(file, matlab);
  if (isMat4(start)) return openMat4(source);
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(text));
  if (lookalike) throw new InputError(lookalike[1]);
  const opening = decodeText(source.read(0, Math.min(source.size, 4096)));
  if (isText(opening)) return openText(source, opening, path.parse(file).name);
  throw unknownFormat(source.size);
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

/** Bad input that a change of the scenario key would mend. A key without a dot is one of `channel`. */
export function settingError(key: string, message: string): InputError {
  return new InputError(message, [{ key: key.includes('.') ? key : `channel.${key}`, message }]);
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
