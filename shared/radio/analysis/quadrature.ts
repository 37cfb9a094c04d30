const NODE_COUNT = 32;

/** A bell no wider than the unit Gaussian has fallen to e⁻⁵⁰ this far from its peak. */
export const BELL_REACH = 10;

/** Gauss–Legendre nodes and weights on [0, 1], by Newton's method on the Legendre polynomial. */
const RULE = Array.from({ length: NODE_COUNT }, (_, index) => {
  let x = Math.cos((Math.PI * (index + 0.75)) / (NODE_COUNT + 0.5));
  let slope = 0;
  for (let step = 0; step < 6; step++) {
    let [previous, value] = [1, x];
    for (let k = 2; k <= NODE_COUNT; k++)
      [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
    slope = (NODE_COUNT * (x * value - previous)) / (x * x - 1);
    x -= value / slope;
  }
  return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
});

function integrate(integrand: (t: number) => number, from: number, width: number): number {
  let sum = 0;
  for (const { node, weight } of RULE) sum += weight * integrand(from + node * width);
  return sum * width;
}

/**
 * The integral from `from` to infinity of a bell that peaks near `peak` and is no wider than the unit Gaussian.
 * Far out in the tail the range shrinks with the decay, which keeps the relative accuracy.
 */
export function integrateBell(integrand: (t: number) => number, from: number, peak: number): number {
  if (from >= peak) {
    const past = from - peak;
    return integrate(integrand, from, BELL_REACH ** 2 / (Math.hypot(past, BELL_REACH) + past));
  }
  const start = Math.max(from, peak - BELL_REACH);
  return integrate(integrand, start, peak - start) + integrate(integrand, peak, BELL_REACH);
}
