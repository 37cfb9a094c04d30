// What SNR a real network can have, to notice a channel file that lacks its path loss.
import { SCENARIO_KEYS } from './schema/keys.js';

/** Even the best link of a real network stays below this. A channel of unit power has 125 dB by default. */
export const MAX_PLAUSIBLE_SNR_DB = 90;
/** If the best link is below this, no array gain brings a useful rate. */
export const MIN_PLAUSIBLE_SNR_DB = -30;
export const SUGGESTED_SNR_DB = 20;

function defaultOf(name: string): number {
  return Number(SCENARIO_KEYS.find(({ key }) => key === name)?.default);
}

/** The `gainDb` to suggest for entries of this mean power, if they seem to have no path loss at the default powers. */
export function missingGainDb(meanPower: number): number | undefined {
  const snrDb = 10 * Math.log10(meanPower) + defaultOf('bs.powerDbm') - defaultOf('ue.noiseDbm');
  return snrDb > MAX_PLAUSIBLE_SNR_DB ? Math.round(SUGGESTED_SNR_DB - snrDb) : undefined;
}
