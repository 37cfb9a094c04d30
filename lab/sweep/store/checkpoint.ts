// A checkpoint is a folder with one file for each point, named by the point's fingerprint and by the build that
// vouches for its drops. A file is a header and then entries of equal size in the order in which they were computed:
// a record (see record.ts) and its CRC-32 as one more double. The drops' warnings stand beside it, as lines of JSON.
import fs from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../../../shared/errors.js';
import { writeError } from '../../../shared/files/write.js';
import { buildId } from '../build-id.js';
import type { BatchResult, DropWarning } from '../compute/batch.js';
import { bytesOf, eachRecord, recordLayout } from '../compute/record.js';
import type { Task } from '../plan/plan.js';

export const CHECKPOINT_FORMAT_VERSION = 2;
export const STORED_FILE_NAME = /^[0-9a-f]{32}(-\w+)?\.drops(\.warnings|\.tmp)?$/;

const MAGIC = 'ECSIDROP';
const HEADER_BYTES = 16;
const READ_BYTES = 1 << 20;

export function checkFormatVersion(version: number, file: string): void {
  if (version <= CHECKPOINT_FORMAT_VERSION) return;
  throw new InputError(
    `${file} is a checkpoint of format ${version}, and this ecsi reads format ${CHECKPOINT_FORMAT_VERSION}. ` +
      'Upgrade ecsi, or choose another folder.',
  );
}

export function dropsFile(folder: string, task: Task, build: string = buildId()): string {
  return path.join(folder, `${task.fingerprint}-${build.slice(-8).replace(/\W/g, '_')}.drops`);
}

export function warningsFile(file: string): string {
  return `${file}.warnings`;
}

function headerOf(version: number, width: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(MAGIC, 'latin1');
  header.writeUInt32LE(version, 8);
  header.writeUInt32LE(width, 12);
  return header;
}

/** The length of the file's records, or undefined if its header is not whole. */
function storedWidth(descriptor: number, file: string, task: Task): number | undefined {
  const header = Buffer.alloc(HEADER_BYTES);
  if (fs.readSync(descriptor, header, 0, HEADER_BYTES, 0) < HEADER_BYTES) return undefined;
  if (header.toString('latin1', 0, MAGIC.length) === MAGIC) checkFormatVersion(header.readUInt32LE(8), file);
  const { tail, width } = recordLayout(task.scenario);
  return [tail, width].find((length, index) => header.equals(headerOf(index + 1, length)));
}

/** Yields the whole and undamaged records of a point. Each is a view that holds until the next. */
export function* readCheckpoint(file: string, task: Task): Generator<Float64Array> {
  if (!fs.existsSync(file)) return;
  const descriptor = fs.openSync(file, 'r');
  try {
    const width = storedWidth(descriptor, file, task);
    if (width === undefined) return;
    const record = new Float64Array(recordLayout(task.scenario).width);
    const entryBytes = (width + 1) * 8;
    const chunk = new Float64Array(Math.ceil(READ_BYTES / entryBytes) * (width + 1));
    for (let position = HEADER_BYTES; ; ) {
      const entries = Math.floor(fs.readSync(descriptor, chunk, 0, chunk.byteLength, position) / entryBytes);
      if (entries === 0) return;
      position += entries * entryBytes;
      for (const entry of eachRecord(chunk.subarray(0, entries * (width + 1)), width + 1)) {
        const stored = entry.subarray(0, width);
        if (entry[width] !== crc32(bytesOf(stored))) continue;
        record.fill(Number.NaN, width).set(stored);
        yield record;
      }
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

export function readWarnings(file: string): DropWarning[] {
  if (!fs.existsSync(warningsFile(file))) return [];
  const lines = fs.readFileSync(warningsFile(file), 'utf8').split('\n');
  return lines.flatMap((line) => {
    try {
      return JSON.parse(line) as DropWarning[];
    } catch {
      // A line is torn only if its drops were never stored.
      return [];
    }
  });
}

/** Runs a write, so that its error names the file. */
export function writing(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw error instanceof InputError ? error : writeError(file, error);
  }
}

export function appendWarnings(file: string, warnings: readonly DropWarning[]): void {
  if (warnings.length === 0) return;
  writing(warningsFile(file), () => fs.appendFileSync(warningsFile(file), `\n${JSON.stringify(warnings)}`));
}

/** Once this returns, the records outlive the process, however it ends. */
export function appendToCheckpoint(
  file: string,
  task: Task,
  { records, warnings }: Omit<BatchResult, 'computeMs'>,
): void {
  const { width } = recordLayout(task.scenario);
  const entries = new Float64Array((records.length / width) * (width + 1));
  let offset = 0;
  for (const record of eachRecord(records, width)) {
    entries.set(record, offset);
    entries[offset + width] = crc32(bytesOf(record));
    offset += width + 1;
  }
  appendWarnings(file, warnings);
  writing(file, () => {
    // Windows cannot truncate through a handle that appends. So a torn entry is filled up, and then fails its CRC.
    const descriptor = fs.openSync(file, 'a+');
    try {
      if (storedWidth(descriptor, file, task) !== width)
        fs.writeFileSync(file, headerOf(CHECKPOINT_FORMAT_VERSION, width));
      const entryBytes = (width + 1) * 8;
      const tornBytes = (fs.fstatSync(descriptor).size - HEADER_BYTES) % entryBytes;
      const filling = Buffer.alloc((entryBytes - tornBytes) % entryBytes, 0xff);
      fs.writeFileSync(descriptor, Buffer.concat([filling, bytesOf(entries)]));
    } finally {
      fs.closeSync(descriptor);
    }
  });
}
