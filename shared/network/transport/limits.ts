import type { RunSettings } from '../protocol/settings.js';

/** The largest frame that the medium takes from a node. */
export const MAX_FRAME_BYTES = 64 * 2 ** 20;

/** The medium drops a node after this many heartbeats without a byte from it. */
export const SILENT_BEATS = 10;

/** The same for a node that answers pings, but not its step. */
export const UNANSWERED_BEATS = 30;

/** A node leaves a silent medium after this many. */
export const MEDIUM_SILENT_BEATS = 20;

/** A small fraction of what one core does, so that a crowded machine still has time to spare. */
const SLOW_MULTIPLY_ADDS_PER_MS = 20_000;

/**
 * A process that computes answers no ping. This is how much longer it may stay silent in a run of this size: the
 * heaviest work of all nodes together, since one process may host them all, on a very slow machine.
 */
export function computingAllowanceMs(settings: RunSettings): number {
  const { bsCount: B, bsAntennas: M, ueCount: K, ueAntennas: N, csiRsLength, dmrsLength, srsLength } = settings;
  const T = K * settings.streams;
  const pilots = B * K * N * M * (csiRsLength + dmrsLength + (settings.srs ? srsLength : 0));
  const combiners = K * N * N * (N + T);
  const precoders = settings.joint ? (B * M) ** 2 * (B * M + T) : B * M * M * (M + T);
  return (
    ((settings.subbands ?? 1) * (pilots + settings.csiIterations * (combiners + precoders))) / SLOW_MULTIPLY_ADDS_PER_MS
  );
}
