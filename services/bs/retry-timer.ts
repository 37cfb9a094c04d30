/** So many tries in a row must go unanswered before a BS does without. */
const MAX_TRIES = 24;

/** The wait doubles after every fourth try, up to 16 times the first. */
function backoff(tries: number): number {
  return 2 ** Math.min(tries >> 2, 4);
}

/** Tells when to ask again for something that has not come, and when to give up. */
export class RetryTimer {
  dueNs: number | undefined;
  private tries = 0;

  start(nowNs: number, waitNs: number): void {
    this.tries = 0;
    this.dueNs = nowNs + waitNs;
  }

  stop(): void {
    this.dueNs = undefined;
  }

  /** What to do now. After `retry` the timer runs on, and after `give up` it has stopped. */
  check(nowNs: number, waitNs: number): 'wait' | 'retry' | 'give up' {
    if (this.dueNs === undefined || nowNs < this.dueNs) return 'wait';
    if (this.tries === MAX_TRIES) {
      this.stop();
      return 'give up';
    }
    this.dueNs = nowNs + waitNs * backoff(++this.tries);
    return 'retry';
  }
}
