import type { Design } from './design.js';
import { jointPrecoders } from './joint.js';
import { mmsePrecoders } from './precoders.js';
import { zeroForcingPrecoders } from './zero-forcing.js';

export { arrivals, covariance, mmseCombiners } from './combiners.js';
export type { Design } from './design.js';
export { type KnownChannels, matchedFilter } from './precoders.js';
export {
  arrivalsAtUes,
  type Receivers,
  type SentStreams,
  type StreamScores,
  scoreArrivals,
  scoreStreams,
} from './score.js';
export { jointPrecoders, mmsePrecoders };

/** By the name that `precoding.design` gives. Plug-ins add to these. */
export const DESIGNS: Readonly<Record<string, Design>> = {
  mmse: { cell: mmsePrecoders, joint: jointPrecoders },
  'zero-forcing': { cell: zeroForcingPrecoders },
};
