import { setImmediate } from 'node:timers/promises';
import { type CaptureItem, CaptureReader } from '../../../../shared/files/capture/reader.js';
import { MessageLog } from './log.js';

/** How long the reading may hold up a run under way. */
const SLICE_MS = 2;

/** A capture read into a log, only as far as it is asked for. A capture does not hold the true channel. */
export class Replay {
  readonly log: MessageLog;
  private readonly reader: CaptureReader;
  private readonly items: Iterator<CaptureItem>;
  private round = Number.NEGATIVE_INFINITY;

  constructor(readonly path: string) {
    this.reader = new CaptureReader(path);
    this.items = this.reader[Symbol.iterator]();
    this.log = new MessageLog(this.reader.settings);
  }

  /** Whether the round has been read and let go again. */
  hasPassed(round: number): boolean {
    return round < this.round && !this.log.has(round);
  }

  /** Reads on into the round after this one, or to the end. */
  async readThrough(round: number): Promise<void> {
    for (let sliceEndMs = 0; this.round <= round; ) {
      if (performance.now() > sliceEndMs) {
        await setImmediate();
        sliceEndMs = performance.now() + SLICE_MS;
      }
      const { done, value } = this.items.next();
      if (done) return;
      if (value.kind !== 'message') continue;
      this.log.add(value);
      this.round = value.round;
    }
  }

  close(): void {
    this.reader.close();
  }
}
