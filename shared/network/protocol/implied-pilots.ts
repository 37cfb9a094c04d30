// Standard pilots follow from the settings and the precoders, and are most of a round's bytes. On a socket to a medium
// that knows this, a flag stands for them. Everything else sees the whole Transmission.

import type { Matrix } from '../../numeric/linalg/matrix.js';
import { csiRsSignal, dmrsSignal, isDmrsOf } from '../../radio/pilots/index.js';
import type { BodyOf } from './messages.js';
import type { RunSettings } from './settings.js';

/** The name by which the medium offers it, in its Welcome. */
export const IMPLIED_PILOTS = 'implied-pilots';

type Transmission = BodyOf<'transmission'>;

export function standardCsiRs({ bsAntennas, csiRsLength, bsPowerW, csiRsPorts, panel }: RunSettings): Matrix {
  return csiRsSignal(bsAntennas, csiRsLength, bsPowerW, csiRsPorts ? 'ports' : 'beams', panel);
}

export function abridged({ type, round, csiRs, dmrs, precoding }: Transmission, settings: RunSettings): Transmission {
  const impliedCsiRs = csiRs !== undefined && csiRs === standardCsiRs(settings);
  const impliedDmrs = dmrs && precoding && isDmrsOf(dmrs, precoding.precoders, precoding.streams);
  return {
    type,
    round,
    csiRs: impliedCsiRs ? undefined : csiRs,
    dmrs: impliedDmrs ? undefined : dmrs,
    precoding,
    impliedCsiRs,
    impliedDmrs,
  };
}

/** The message must have been validated. */
export function restored(sent: Transmission, settings: RunSettings): Transmission {
  const { type, round, csiRs, dmrs, precoding, impliedCsiRs, impliedDmrs } = sent;
  const { dmrsLength, subbands } = settings;
  return {
    type,
    round,
    csiRs: impliedCsiRs ? standardCsiRs(settings) : csiRs,
    dmrs: impliedDmrs && precoding ? dmrsSignal(precoding.precoders, precoding.streams, dmrsLength, subbands) : dmrs,
    precoding,
  };
}
