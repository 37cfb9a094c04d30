import { closeSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import type { RunSettings } from '../../network/protocol/settings.js';
import type { MessageRecord } from '../result/observer.js';
import type { RoundResult } from '../result/types.js';
import type { Scenario } from '../scenario/schema/types.js';
import { makeFolder } from '../write.js';
import { CaptureEncoder } from './encoder.js';

const BUFFER_BYTES = 1024 * 1024;

/** It writes synchronously, so a slow disk slows the run and nothing piles up. */
export interface CaptureWriter {
  /** This and `onRound` are a RunObserver. They never throw: after a failed write the run goes on uncaptured. */
  readonly onMessage: (record: MessageRecord) => void;
  readonly onRound: (round: RoundResult) => void;
  /** The capture's size so far, what is still buffered included. */
  readonly bytes: number;
  /** Puts what is buffered on disk, and returns the file's size, which is then a whole number of blocks. */
  flush(): number;
  /**
   * Marks the capture as whole, or throws if a write has failed. Give it the result's scenario, which holds the
   * changes made during the run. Calling it again does nothing.
   */
  close(finalScenario?: Scenario): void;
  /** Ends the file without marking it as whole. It never throws. */
  cut(): void;
}

/**
 * Starts a pcapng file, and its folder if need be. Throws an InputError if it cannot be written.
 * Without `settings`, those of the run's first message, a RunStart, are used.
 */
export function openCapture(path: string, run: { scenario: Scenario; settings?: RunSettings }): CaptureWriter {
  const file = new BufferedFile(path);
  const encoder = new CaptureEncoder(run.scenario, (bytes) => file.append(bytes));
  if (run.settings) encoder.start(run.settings);
  return {
    onMessage: (record) => {
      if (file.writable) encoder.addMessage(record);
    },
    onRound: (round) => {
      if (file.writable) encoder.addScore(round);
    },
    get bytes() {
      return file.size;
    },
    flush: () => file.flush(),
    close: (finalScenario) => {
      if (file.writable) encoder.end(finalScenario);
      if (file.close()) file.throwIfFailed();
    },
    cut: () => void file.close(),
  };
}

class BufferedFile {
  private descriptor: number | undefined;
  private buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private buffered = 0;
  private written = 0;
  private failure: unknown;

  constructor(private readonly path: string) {
    try {
      makeFolder(dirname(path));
      this.descriptor = openSync(path, 'w');
    } catch (error) {
      throw new InputError(`Cannot write the capture ${path}: ${messageOf(error)}`);
    }
  }

  get size(): number {
    return this.written + this.buffered;
  }

  get writable(): boolean {
    return this.descriptor !== undefined && !this.failure;
  }

  append(bytes: Uint8Array): void {
    if (this.buffered + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) {
      this.write(bytes);
      return;
    }
    this.buffer.set(bytes, this.buffered);
    this.buffered += bytes.length;
  }

  flush(): number {
    this.write(this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
    return this.written;
  }

  /** False if it was closed already. */
  close(): boolean {
    if (this.descriptor === undefined) return false;
    this.flush();
    try {
      closeSync(this.descriptor);
    } catch (error) {
      this.failure ??= error;
    }
    this.descriptor = undefined;
    this.buffer = Buffer.alloc(0);
    return true;
  }

  throwIfFailed(): void {
    if (this.failure) {
      throw new Error(`The capture ${this.path} is cut off after ${this.written} bytes: ${messageOf(this.failure)}`);
    }
  }

  private write(bytes: Uint8Array): void {
    if (this.descriptor === undefined || this.failure) return;
    try {
      for (let at = 0; at < bytes.length; ) {
        const count = writeSync(this.descriptor, bytes, at);
        at += count;
        this.written += count;
      }
    } catch (error) {
      this.failure = error;
    }
  }
}
