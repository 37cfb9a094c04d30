export { arrivals, covariance, mmseCombiners } from './combiners.js';
export { jointPrecoders } from './joint.js';
export { type KnownChannels, matchedFilter, mmsePrecoders } from './precoders.js';
export {
  arrivalsAtUes,
  type Receivers,
  type SentStreams,
  type StreamScores,
  scoreArrivals,
  scoreStreams,
} from './score.js';
