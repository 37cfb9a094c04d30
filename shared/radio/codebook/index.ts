import type { CodebookMaker } from './codebook.js';
import { nrCodebook } from './nr/index.js';
import { dense, lossless, paper } from './paper/index.js';

export { type BeamRows, csiRows, effectiveChannels, expandBeams, strongestBeams } from './beam-rows.js';
export type { Codebook, CodebookKeys, Packed, PayloadDescription, PayloadField } from './codebook.js';
export { type ReportField, reportFields } from './paper/fields.js';
export { type ReportFormat, reportBits } from './paper/format.js';
export { checkPayload, decodeReport, encodeReport } from './paper/report.js';
export { decodeWeights, encodeWeights, WEIGHT_BITS } from './weights.js';

export const CODEBOOKS: Readonly<Record<string, CodebookMaker>> = {
  paper,
  lossless,
  dense,
  type1: nrCodebook('type1'),
  type2: nrCodebook('type2'),
  etype2: nrCodebook('etype2'),
};
