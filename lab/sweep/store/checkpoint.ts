// A checkpoint is a folder with one file for each point, named by the point's fingerprint, so that drops of another
// scenario, channel file or version are never read. A file is a header and then entries of equal size in the order in
// which they were computed: a record (see record.ts) and its CRC-32 as one more double.
import fs from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../../../shared/errors.js';
import { bytesOf, eachRecord, recordLayout } from '../compute/record.js';
import type { Task } from '../plan/plan.js';

export const CHECKPOINT_FORMAT_VERSION = 1;
export const DROPS_FILE_NAME = /^[0-9a-f]{32}\.drops$/;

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

function fileOf(folder: string, task: Task): string {
  return path.join(folder, `${task.fingerprint}.drops`);
}

function headerOf(width: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(MAGIC, 'latin1');
  header.writeUInt32LE(CHECKPOINT_FORMAT_VERSION, 8);
  header.writeUInt32LE(width, 12);
  return header;
}

function hasHeader(descriptor: number, file: string, width: number): boolean {
  const header = Buffer.alloc(HEADER_BYTES);
  if (fs.readSync(descriptor, header, 0, HEADER_BYTES, 0) < HEADER_BYTES) return false;
  if (header.toString('latin1', 0, MAGIC.length) === MAGIC) checkFormatVersion(header.readUInt32LE(8), file);
  return header.equals(headerOf(width));
}

/** Yields the whole and undamaged records of a point. Each is a view that holds until the next. */
export function* readCheckpoint(folder: string, task: Task): Generator<Float64Array> {
  const file = fileOf(folder, task);
  if (!fs.existsSync(file)) return;
  const { width } = recordLayout(task.scenario);
  const entryBytes = (width + 1) * 8;
  const descriptor = fs.openSync(file, 'r');
  try {
    if (!hasHeader(descriptor, file, width)) return;
    const chunk = new Float64Array(Math.ceil(READ_BYTES / entryBytes) * (width + 1));
    for (let position = HEADER_BYTES; ; ) {
      const entries = Math.floor(fs.readSync(descriptor, chunk, 0, chunk.byteLength, position) / entryBytes);
      if (entries === 0) return;
      position += entries * entryBytes;
      for (const entry of eachRecord(chunk.subarray(0, entries * (width + 1)), width + 1)) {
        const record = entry.subarray(0, width);
        if (entry[width] === crc32(bytesOf(record))) yield record;
      }
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Once this returns, the records outlive the process, however it ends. */
export function appendToCheckpoint(folder: string, task: Task, records: Float64Array): void {
  const file = fileOf(folder, task);
  const { width } = recordLayout(task.scenario);
  const entries = new Float64Array((records.length / width) * (width + 1));
  let offset = 0;
  for (const record of eachRecord(records, width)) {
    entries.set(record, offset);
    entries[offset + width] = crc32(bytesOf(record));
    offset += width + 1;
  }
  const descriptor = fs.openSync(file, 'a+');
  try {
    if (!hasHeader(descriptor, file, width)) {
      fs.ftruncateSync(descriptor, 0);
      fs.writeFileSync(descriptor, headerOf(width));
    }
    const { size } = fs.fstatSync(descriptor);
    const tornBytes = (size - HEADER_BYTES) % ((width + 1) * 8);
    if (tornBytes > 0) fs.ftruncateSync(descriptor, size - tornBytes);
    fs.writeFileSync(descriptor, bytesOf(entries));
  } finally {
    fs.closeSync(descriptor);
  }
}
