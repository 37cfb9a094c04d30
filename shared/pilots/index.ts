export { toAntennaDomain, toBeamDomain } from './beams.js';
export { type CsiRsMode, csiRsSignal, estimateBeamChannel } from './csi-rs.js';
export { type CombinerEstimate, dmrsSignal, estimateCombiners } from './dmrs.js';
export { estimateFromSrs, srsSignal } from './srs.js';
export { superpose } from './superpose.js';
