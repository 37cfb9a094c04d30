import { closeSync, openSync, readSync } from 'node:fs';
import { BLOCK_FRAME_BYTES } from './pcapng.js';

const WINDOW_BYTES = 1024 * 1024;

/** Far above the header of the largest scenario. A damaged length can then not claim much memory. */
const MAX_BLOCK_BYTES = 16 * 1024 * 1024;

export interface Block {
  type: number;
  /** Valid until the next block is read. */
  body: Buffer;
}

/** Reads a pcapng file block by block through a small window. It never seeks, so the file may be a pipe. */
export class BlockReader {
  /** Where the next block starts in the file. */
  offset = 0;
  private descriptor: number | undefined;
  private window = Buffer.allocUnsafe(WINDOW_BYTES);
  private start = 0;
  private end = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, 'r');
  }

  /** The next `length` bytes, or as many as are left. */
  peek(length: number): Buffer {
    if (this.end - this.start < length) {
      const kept = this.window.subarray(this.start, this.end);
      if (length > this.window.length) this.window = Buffer.allocUnsafe(length);
      this.end = kept.copy(this.window);
      this.start = 0;
    }
    while (this.descriptor !== undefined && this.end - this.start < length) {
      const count = readSync(this.descriptor, this.window, this.end, this.window.length - this.end, null);
      if (count === 0) break;
      this.end += count;
    }
    return this.window.subarray(this.start, Math.min(this.start + length, this.end));
  }

  /** `cut-off` and `damaged` leave `offset` at the start of the block. */
  next(): Block | 'end' | 'cut-off' | 'damaged' {
    const head = this.peek(BLOCK_FRAME_BYTES);
    if (head.length < BLOCK_FRAME_BYTES) return head.length === 0 ? 'end' : 'cut-off';
    const length = head.readUInt32LE(4);
    if (length < BLOCK_FRAME_BYTES || length > MAX_BLOCK_BYTES || length % 4 !== 0) return 'damaged';
    const bytes = this.peek(length);
    if (bytes.length < length) return 'cut-off';
    if (bytes.readUInt32LE(length - 4) !== length) return 'damaged';
    this.start += length;
    this.offset += length;
    return { type: bytes.readUInt32LE(0), body: bytes.subarray(8, length - 4) };
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
