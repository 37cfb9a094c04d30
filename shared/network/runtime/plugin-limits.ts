import { InputError } from '../../errors.js';

const DEFAULT_LIMIT_S = 20;

/** Importing a framework and its weights takes longer than a call. */
const LOAD_FACTOR = 3;

/** How long one call of a plug-in may take, and how long loading one. */
export function pluginLimits(): { callS: number; loadS: number } {
  const text = process.env.ECSI_PLUGIN_TIMEOUT;
  const callS = text ? Number(text) : DEFAULT_LIMIT_S;
  if (!(callS > 0 && callS <= 1e5)) {
    throw new InputError(`ECSI_PLUGIN_TIMEOUT is ${text}, but must be a number of seconds above 0, up to 100000.`);
  }
  return { callS, loadS: LOAD_FACTOR * Math.max(callS, DEFAULT_LIMIT_S / 4) };
}
