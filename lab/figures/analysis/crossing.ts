// Information ages in whole rounds, so the rate falls in steps as the latency grows. A crossing is therefore looked
// for in rounds of lateness, and is always the edge of a step.

/** The rounds by which information is late when its way takes `delayMs`. Within one round it is on time. */
export function roundsLate(delayMs: number, roundMs: number): number {
  return Math.max(0, Math.ceil(delayMs / roundMs) - 1);
}

/**
 * The first whole number at which the line through the points is below zero, or Infinity if it never is.
 * `steps` are whole numbers in ascending order.
 */
export function firstStepBelowZero(steps: readonly number[], values: readonly number[]): number {
  const below = values.findIndex((value) => value < 0);
  if (below < 0) return Infinity;
  if (below === 0) return steps[0];
  const fraction = values[below - 1] / (values[below - 1] - values[below]);
  return Math.min(steps[below], Math.floor(steps[below - 1] + fraction * (steps[below] - steps[below - 1])) + 1);
}
