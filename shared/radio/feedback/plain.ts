import type { Matrix } from '../../numeric/linalg/index.js';
import { decodeReport, encodeReport, expandBeams, type ReportFormat, strongestBeams } from '../codebook/index.js';
import type { FeedbackScheme } from './scheme.js';

/** The payload for rows over all M beams: the L strongest beams, quantized. */
export function pack(rows: Matrix, format: ReportFormat): Uint8Array {
  return encodeReport(strongestBeams(rows, format.beams), format);
}

/** The rows that a payload stands for, with zeros on the beams that it leaves out. */
export function unpack(payload: Uint8Array, format: ReportFormat): Matrix {
  return expandBeams(decodeReport(payload, format), format.antennas);
}

/** The paper's ECSI: each report stands alone. */
export const plain: FeedbackScheme = {
  encoder: (format) => ({ encode: (channels) => ({ payload: pack(channels, format), state: 0, base: 0 }) }),
  decoder: (format) => ({ decode: ({ payload }) => unpack(payload, format) }),
};
