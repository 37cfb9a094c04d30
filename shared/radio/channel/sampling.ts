// The frequencies and instants at which a model is evaluated.
import type { ChannelSample, NetworkSettings } from './types.js';

export const DEFAULT_SUBBAND_MHZ = 1.44;

/** The subbands' centres, from the carrier. */
export function subbandOffsetsHz({
  subbands = 1,
  subbandMhz = DEFAULT_SUBBAND_MHZ,
}: NetworkSettings['band'] = {}): number[] {
  return Array.from({ length: subbands }, (_, i) => (i - (subbands - 1) / 2) * subbandMhz * 1e6);
}

/** Several parts of a round ask for the same instant. */
export function rememberLast(sample: (instant: number) => ChannelSample): (instant: number) => ChannelSample {
  let last: { instant: number; channels: ChannelSample } | undefined;
  return (instant) => {
    if (last?.instant === instant) return last.channels;
    // A large sample may then be collected while the next is made.
    last = undefined;
    last = { instant, channels: sample(instant) };
    return last.channels;
  };
}
