import type { RunSettings } from '../protocol/settings.js';
import { ecsi } from './ecsi.js';
import type { Scheme } from './scheme.js';

export type { Scheme };

/** By the kind of report that follows conventional CSI. */
const SCHEMES = { ecsi } satisfies Record<string, Scheme>;

export function schemeOf(_settings: RunSettings): Scheme {
  return SCHEMES.ecsi;
}
