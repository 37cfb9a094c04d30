/** The value at rank (n − 1)·percent/100 of ascending values, interpolated as `numpy.percentile` does by default. */
export function percentile(sorted: ArrayLike<number>, percent: number): number {
  const rank = (sorted.length - 1) * (percent / 100);
  const below = sorted[Math.floor(rank)];
  const above = sorted[Math.ceil(rank)];
  const fraction = rank - Math.floor(rank);
  return fraction < 0.5 ? below + (above - below) * fraction : above - (above - below) * (1 - fraction);
}
