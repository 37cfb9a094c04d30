const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Timers count whole milliseconds, and can be off by one. */
const TIMER_ERROR_MS = 1;

/** The sockets are read between naps. */
const NAP_MS = 0.1;
const PILLOW = new Int32Array(new SharedArrayBuffer(4));

/** Rings once, at about a time of `performance.now()`. It can be early, so the one who is woken must look at the clock. */
export class Alarm {
  private atMs: number | undefined;
  private exact = false;
  private timer: NodeJS.Timeout | undefined;
  private immediate: NodeJS.Immediate | undefined;

  constructor(private readonly ring: () => void) {}

  /** Replaces the earlier time. An `exact` alarm is never a timer's error late, and for that keeps waking the process. */
  set(atMs: number | undefined, exact = false): void {
    if (atMs === this.atMs && exact === this.exact) return;
    clearTimeout(this.timer);
    clearImmediate(this.immediate);
    this.atMs = atMs;
    this.exact = exact;
    if (atMs === undefined) return;
    const leftMs = atMs - performance.now();
    const timerMs = exact ? Math.floor(leftMs - TIMER_ERROR_MS / 2) : Math.ceil(leftMs);
    if (timerMs > 0) this.timer = setTimeout(this.goOff, Math.min(timerMs, LONGEST_TIMER_MS));
    else this.immediate = setImmediate(this.nap, atMs);
  }

  private readonly nap = (untilMs: number): void => {
    const leftMs = untilMs - performance.now();
    if (leftMs <= 0) {
      this.goOff();
      return;
    }
    if (leftMs > NAP_MS) Atomics.wait(PILLOW, 0, 0, Math.min(leftMs - NAP_MS, NAP_MS));
    this.immediate = setImmediate(this.nap, untilMs);
  };

  private readonly goOff = (): void => {
    this.atMs = undefined;
    this.ring();
  };
}
