export { toAntennaDomain, toBeamDomain } from '../array/beams.js';
export { type CsiRsMode, crossCsiRs, csiRsSignal, estimateBeamChannel } from './csi-rs.js';
export {
  type CombinerEstimate,
  dmrsOfArrivals,
  dmrsSignal,
  estimateCombiners,
  isDmrsOf,
} from './dmrs.js';
export { type ReceiverNoise, received, type Signals, signalsOf, stackedSignals } from './received.js';
export { estimateFromSrs, srsSignal } from './srs.js';
export { superpose } from './superpose.js';
