import fs from 'node:fs';
import zlib from 'node:zlib';
import { InputError, messageOf } from '../../../errors.js';
import { checkUnpackedSize } from '../limits.js';

/** Bytes that are fetched when they are asked for, so that only the chosen variable of a file is ever in memory. */
export interface ByteSource {
  size: number;
  read(start: number, length: number): Buffer;
}

/** Deflate cannot shrink anything by more than this factor. */
const BEST_DEFLATE_RATIO = 1032;

/** Enough packed bytes for the header of any array. */
const PEEK_BYTES = 4096;

const DAMAGE = 'the file is cut off or damaged';

export function damaged(detail: string): InputError {
  return new InputError(`${DAMAGE} (${detail}).`);
}

/** By its text, since the error may have been reworded or have come from another thread. */
export function reportsDamage(error: InputError): boolean {
  return error.message.includes(DAMAGE);
}

function checkRange(size: number, start: number, length: number): void {
  if (start >= 0 && length >= 0 && start + length <= size) return;
  throw damaged(`${start + length} bytes are needed where there are ${size}`);
}

export function fileSource(descriptor: number, size: number): ByteSource {
  return {
    size,
    read(start, length) {
      checkRange(size, start, length);
      checkUnpackedSize(length);
      const bytes = Buffer.allocUnsafeSlow(length);
      for (let done = 0; done < length; ) {
        const count = fs.readSync(descriptor, bytes, done, Math.min(length - done, 2 ** 30), start + done);
        if (count === 0) throw damaged('it shrank while it was read');
        done += count;
      }
      return bytes;
    },
  };
}

export function memorySource(bytes: Buffer): ByteSource {
  return {
    size: bytes.length,
    read(start, length) {
      checkRange(bytes.length, start, length);
      return bytes.subarray(start, start + length);
    },
  };
}

export function subSource(source: ByteSource, first: number, size: number): ByteSource {
  checkRange(source.size, first, size);
  return {
    size,
    read(start, length) {
      checkRange(size, start, length);
      return source.read(first + start, length);
    },
  };
}

/** `raw` is a bare deflate stream, as in a zip file; `zlib` has a header and a checksum. */
export type Framing = 'raw' | 'zlib';

function inflateBytes(packed: Buffer, framing: Framing, options: zlib.ZlibOptions): Buffer {
  try {
    return framing === 'raw' ? zlib.inflateRawSync(packed, options) : zlib.inflateSync(packed, options);
  } catch (error) {
    throw damaged(
      error instanceof RangeError ? 'it unpacks to more than its stated size' : `unpacking: ${messageOf(error)}`,
    );
  }
}

/** The first bytes of a compressed stream, a few MiB at most. */
export function inflateStart(packed: ByteSource, framing: Framing): Buffer {
  const start = packed.read(0, Math.min(packed.size, PEEK_BYTES));
  return inflateBytes(start, framing, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
}

/** A whole compressed stream, which may not unpack to more than `size` bytes. */
export function inflate(packed: ByteSource, framing: Framing, size: number): Buffer {
  checkUnpackedSize(size);
  if (size > BEST_DEFLATE_RATIO * packed.size) throw damaged(`${packed.size} bytes cannot unpack to ${size}`);
  // One chunk that holds everything spares the copy with which zlib would join several.
  const chunkSize = size + zlib.constants.Z_MIN_CHUNK;
  return inflateBytes(packed.read(0, packed.size), framing, { chunkSize, maxOutputLength: Math.max(size, 1) });
}
