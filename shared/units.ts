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

const LIGHT_SPEED_MPS = 299_792_458;

/** The largest Doppler shift, f_D = v·f_c/c. */
export function dopplerHz(speedKmh: number, carrierGhz: number): number {
  return ((speedKmh / 3.6) * carrierGhz * 1e9) / LIGHT_SPEED_MPS;
}
