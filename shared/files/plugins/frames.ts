// What a host is asked and what it answers. python/ecsi_calls.py reads and writes the same bytes.
//
// A frame is its length in bytes (u32) and four bytes for the host's own use, then parts. A part is a tag and a length
// in bits (u32 each), then its bytes, padded to a multiple of eight. The first part of a request is a `Call`, as JSON.
import type { Matrix } from '../../numeric/linalg/index.js';
import type { Options } from '../../radio/options.js';

export type Call =
  /** Answered with a `Contents`, as JSON. */
  | { op: 'load'; file: string }
  /** Parts: the channels, then a row of `STREAM_FIELDS` doubles for each stream. Answered with the precoders. */
  | { op: 'precode'; file: string; name: string; antennas: number; powerW: number; options: Options }
  /** A part for each report, tagged with its instance, and as many in the answer. `rows` is F·S. */
  | {
      op: 'encode' | 'decode';
      file: string;
      name: string;
      rows: number;
      format: { antennas: number };
      options: Options;
    }
  /** Drops the instances that the parts are tagged with, or all if there is no part. */
  | { op: 'forget' };

export interface Contents {
  precoders: string[];
  codings: string[];
  /** The other files that its results depend on. */
  files: string[];
}

/** The place of the stream's UE among those known, whether the stream is the BS's own, and its weight. */
export const STREAM_FIELDS = 3;

/** The tag of an answer that is the rest of a sentence about the plug-in, such as "returned null", and its traceback. */
export const FAILURE = 0xffffffff;

export const HEADER_BYTES = 8;

export interface Part {
  tag: number;
  bitCount: number;
  bytes: Uint8Array;
}

const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export function bytesOf({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function doublesOf({ buffer, byteOffset, byteLength }: Uint8Array): Float64Array {
  return new Float64Array(buffer, byteOffset, byteLength / 8);
}

export function textOf({ buffer, byteOffset, byteLength }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString();
}

/** Builds one frame after another in the same memory. What is added is copied at once. */
export class FrameWriter {
  length = HEADER_BYTES;
  private buffer = Buffer.alloc(1 << 16);

  add(tag: number, bytes: Uint8Array, bitCount: number = 8 * bytes.length): this {
    const start = this.length + HEADER_BYTES;
    this.length = start + padded(bytes.length);
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    this.buffer.writeUInt32LE(tag, start - 8);
    this.buffer.writeUInt32LE(bitCount, start - 4);
    this.buffer.set(bytes, start);
    return this;
  }

  addMatrix(tag: number, { data }: Matrix): this {
    return this.add(tag, bytesOf(data));
  }

  addText(tag: number, text: string): this {
    return this.add(tag, Buffer.from(text));
  }

  /** The frame, which holds until the next part is added. */
  finish(): Uint8Array {
    const frame = this.buffer.subarray(0, this.length);
    frame.writeUInt32LE(this.length);
    this.length = HEADER_BYTES;
    return frame;
  }
}

/** The parts are views into the frame, which must start at a multiple of eight in its buffer. */
export function partsOf({ buffer, byteOffset, byteLength }: Uint8Array): Part[] {
  const words = new DataView(buffer, byteOffset, byteLength);
  const parts: Part[] = [];
  for (let at = HEADER_BYTES; at < byteLength; ) {
    const bitCount = words.getUint32(at + 4, true);
    const bytes = new Uint8Array(buffer, byteOffset + at + HEADER_BYTES, Math.ceil(bitCount / 8));
    parts.push({ tag: words.getUint32(at, true), bitCount, bytes });
    at += HEADER_BYTES + padded(bytes.length);
  }
  return parts;
}
