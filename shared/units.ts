export function dbmToWatts(dbm: number): number {
  return 10 ** (dbm / 10 - 3);
}

/** Emulated time is kept in whole nanoseconds, so that two paths to one instant compare equal. */
export function msToNs(ms: number): number {
  return Math.round(ms * 1e6);
}

export function nsToMs(ns: number): number {
  return ns / 1e6;
}
