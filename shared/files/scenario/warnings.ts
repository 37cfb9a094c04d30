// Settings that are allowed, but likely to give numbers that the user did not mean.
import { NORM_FLOOR_DB, NORM_SPAN_DB } from '../../radio/codebook/quantizer.js';
import { channelModelWarnings, leastLossDb } from './channel-model.js';
import { idleCodingWarnings } from './plugin-names.js';
import type { PreparedScenario, Scenario } from './schema/types.js';

/**
 * A CSI report's peak is coded up to a fixed ratio to the noise. A link whose SNR at one antenna is `snrDb` can have all
 * its N·M entries' energy in that peak.
 */
export function clippingWarnings({ bs, ue, feedback, precoding }: Scenario, snrDb: number): string[] {
  const limitDb = NORM_FLOOR_DB + NORM_SPAN_DB - 10 * Math.log10(bs.antennas * ue.antennas);
  if (snrDb <= limitDb || feedback.lossless || precoding.acquisition === 'srs') return [];
  return [
    `A link can have an SNR of ${snrDb.toFixed(0)} dB before beamforming. Above ${limitDb.toFixed(0)} dB a CSI ` +
      "report's normalization may be clamped, which lowers the rates. Check bs.powerDbm and ue.noiseDbm.",
  ];
}

/** Those that need no look into a channel file. */
export function scenarioWarnings(prepared: PreparedScenario): string[] {
  const { scenario, channelFile } = prepared;
  const { bs, ue, pilots } = scenario;
  const changing = ue.speedKmh > 0 || channelFile?.times !== undefined;
  const frozen =
    'The channel changes, but pilots.csiRsPeriod is once, so the UEs keep their first estimate. ' +
    'A stored result has that value in place of auto. Set pilots.csiRsPeriod=auto unless you mean it.';
  const sparse = scenario.scheme.startsWith('tracked') && pilots.csiRsPeriod !== 1;
  const stale = `Tracking needs CSI-RS in every round, but pilots.csiRsPeriod is ${pilots.csiRsPeriod}. Between them it tracks an old estimate.`;
  return [
    ...(changing && sparse ? [stale] : []),
    ...(changing && pilots.csiRsPeriod === 'once' ? [frozen] : []),
    ...(channelFile ? [] : clippingWarnings(scenario, bs.powerDbm - leastLossDb(scenario) - ue.noiseDbm)),
    ...channelModelWarnings(scenario),
    ...idleCodingWarnings(prepared),
  ];
}
