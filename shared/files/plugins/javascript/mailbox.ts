/** Places in `Mailbox.state`. */
export const TURN = 0;
/** Counts the plug-in's calls, so that a long batch is not taken for a hang. */
export const CALLS = 1;
const LENGTH = 2;

/** Values of `TURN`. */
export const ANSWERED = 0;
export const ASKED = 1;
/** The frame is the thread's last word. */
export const ENDED = 2;

const STATE_BYTES = 16;
const MAX_BYTES = 2 ** 30;

/** Memory that two threads take turns to leave a frame in. */
export class Mailbox {
  readonly state: Int32Array;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(STATE_BYTES, { maxByteLength: MAX_BYTES })) {
    this.state = new Int32Array(memory, 0, STATE_BYTES / 4);
  }

  put(frame: Uint8Array, turn: number): void {
    if (this.memory.byteLength < STATE_BYTES + frame.length) this.memory.grow(STATE_BYTES + frame.length);
    new Uint8Array(this.memory, STATE_BYTES, frame.length).set(frame);
    this.state[LENGTH] = frame.length;
    Atomics.store(this.state, TURN, turn);
    Atomics.notify(this.state, TURN);
  }

  /** A copy of the frame. */
  take(): Uint8Array {
    const frame = Buffer.allocUnsafeSlow(this.state[LENGTH]);
    frame.set(new Uint8Array(this.memory, STATE_BYTES, frame.length));
    return frame;
  }
}
