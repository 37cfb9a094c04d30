export { type BeamRows, csiRows, effectiveChannels, expandBeams, strongestBeams } from './beam-rows.js';
export { type ReportField, reportFields } from './fields.js';
export { type ReportFormat, reportBits } from './format.js';
export { checkPayload, decodeReport, encodeReport } from './report.js';
export { decodeWeights, encodeWeights, WEIGHT_BITS } from './weights.js';
