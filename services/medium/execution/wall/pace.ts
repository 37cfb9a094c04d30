// From the times of rehearsed rounds to a slowdown.

/** Wall time from a round's start. */
export interface RoundTimes {
  /** Until its signals have crossed the air, for which the wall clock allows half a round. */
  signalsMs: number;
  /** Until its last message has been answered. */
  wholeMs: number;
}

/** Earlier rounds say little, since the code gets faster as it runs. */
const LATEST_ROUNDS = 200;
const PERCENTILE = 0.99;

/** A process that sleeps between rounds is slower than one that works without a break. */
const MARGIN = 1.5;

const STEPS = [1, 1.5, 2, 3, 4, 5, 7, 10];

/** The next of 1, 2, 3, 4, 5, 7, 10, 15, 20, 30 and so on. */
export function roundedUp(slowdown: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(slowdown, 1)));
  return Math.ceil(decade * (STEPS.find((step) => decade * step >= slowdown) ?? 10));
}

/** The slowdown at which rounds like the later half of these keep their deadlines. */
export function slowdownFor(rounds: readonly RoundTimes[], roundMs: number): number {
  const lengthsMs = rounds
    .slice(-Math.min(Math.ceil(rounds.length / 2), LATEST_ROUNDS))
    .map(({ signalsMs, wholeMs }) => Math.max(2 * signalsMs, wholeMs))
    .sort((a, b) => a - b);
  return roundedUp((MARGIN * lengthsMs[Math.ceil(PERCENTILE * lengthsMs.length) - 1]) / roundMs);
}
