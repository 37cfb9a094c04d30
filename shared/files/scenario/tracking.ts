// The defaults and the rules of the `tracked-*` schemes.
import type { CheckContext } from './check-context.js';
import { schemeParts, subbandsOf } from './schema/derived.js';

/** These sizes spend no more bits than `ecsi-ic` does in the paper's scenario, or than `etype2` in the urban one. */
export function fillTracking({ scenario, isGiven }: CheckContext): void {
  if (schemeParts(scenario.scheme).family !== 'tracked') return;
  const { feedback, precoding, pilots } = scenario;
  const wide = subbandsOf(scenario) > 1;
  if (wide && !isGiven('architecture')) scenario.architecture = 'centralized';
  if (!isGiven('feedback.beams')) feedback.beams = wide ? 16 : scenario.architecture === 'centralized' ? 6 : 5;
  if (!isGiven('feedback.amplitudeBits')) feedback.amplitudeBits = 3;
  if (!isGiven('feedback.normBits')) feedback.normBits = 6;
  if ((pilots.csiRsPeriod as unknown) === 'auto') pilots.csiRsPeriod = 1;
  precoding.fullPower ??= true;
  scenario.tracking = { dopplerHz: 'auto', objective: 'fair', ...scenario.tracking };
}

export function checkTracking({ scenario, file, complain }: CheckContext): void {
  const { scheme, architecture, precoding, tracking } = scenario;
  if (schemeParts(scheme).family !== 'tracked') return;
  if (subbandsOf(scenario) > 1 && architecture !== 'centralized' && !scheme.endsWith('-jt')) {
    const cause = `band.subbands is ${subbandsOf(scenario)}, and ${scheme} on subbands must be centralized`;
    complain('architecture', `architecture is ${architecture}, but ${cause}.`);
  }
  if (precoding.acquisition === 'srs') {
    complain('precoding.acquisition', `precoding.acquisition is srs, but must be csi for the scheme ${scheme}.`);
  }
  if (file?.times !== undefined && tracking?.dopplerHz === 'auto') {
    const cause = 'channel.file has a time axis, and does not say how fast its channel changes';
    complain('tracking.dopplerHz', `tracking.dopplerHz must be a number for the scheme ${scheme}: ${cause}.`);
  }
}
