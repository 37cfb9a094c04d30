import type { RunSettings } from '../protocol/settings.js';
import { ecsi } from './ecsi.js';
import type { Scheme } from './scheme.js';
import { tracked } from './tracked/index.js';

export type { Decision, Scheme } from './scheme.js';

export function schemeOf({ tracking }: RunSettings): Scheme {
  return tracking ? tracked : ecsi;
}
