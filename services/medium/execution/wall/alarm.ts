const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Timers count whole milliseconds, and can be off by one. */
const TIMER_ERROR_MS = 1;

/** Rings once, at about a time of `performance.now()`. It can be early, so the one who is woken must look at the clock. */
export class Alarm {
  private atMs = Number.POSITIVE_INFINITY;
  private exact = false;
  private timer: NodeJS.Timeout | undefined;
  private immediate: NodeJS.Immediate | undefined;

  constructor(private readonly ring: () => void) {}

  /** Replaces the earlier time. An `exact` alarm is never a timer's error late, and for that polls through its last millisecond. */
  set(atMs: number, exact = false): void {
    if (atMs === this.atMs && exact === this.exact) return;
    clearTimeout(this.timer);
    clearImmediate(this.immediate);
    this.atMs = atMs;
    this.exact = exact;
    if (atMs === Number.POSITIVE_INFINITY) return;
    const leftMs = atMs - performance.now();
    const timerMs = exact ? Math.floor(leftMs - TIMER_ERROR_MS / 2) : Math.ceil(leftMs);
    if (timerMs > 0) this.timer = setTimeout(this.goOff, Math.min(timerMs, LONGEST_TIMER_MS));
    else this.immediate = setImmediate(this.poll, atMs);
  }

  private readonly poll = (untilMs: number): void => {
    if (performance.now() < untilMs) this.immediate = setImmediate(this.poll, untilMs);
    else this.goOff();
  };

  private readonly goOff = (): void => {
    this.atMs = Number.POSITIVE_INFINITY;
    this.ring();
  };
}
