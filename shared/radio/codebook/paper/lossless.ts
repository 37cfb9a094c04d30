import { ProtocolError } from '../../../errors.js';
import { zeros } from '../../../numeric/linalg/index.js';
import { type BeamRows, expandBeams } from '../beam-rows.js';
import type { ReportFormat } from './format.js';

/** Far above any real coefficient, and low enough that the precoder's squares and cubes stay finite. */
const LARGEST_PART = 1e30;

export function encodeLossless(report: BeamRows, format: ReportFormat): Uint8Array {
  const { data } = expandBeams(report, format.antennas);
  const view = new DataView(new ArrayBuffer(8 * data.length));
  for (let i = 0; i < data.length; i++) view.setFloat64(8 * i, data[i]);
  return new Uint8Array(view.buffer);
}

export function decodeLossless(payload: Uint8Array, format: ReportFormat): BeamRows {
  const view = new DataView(payload.buffer, payload.byteOffset, payload.length);
  const rows = zeros(format.rows, format.antennas);
  for (let i = 0; i < rows.data.length; i++) {
    const part = view.getFloat64(8 * i);
    if (!(Math.abs(part) <= LARGEST_PART)) {
      throw new ProtocolError(
        `The report holds ${part} at bit ${64 * i}. Values must be finite and within ±${LARGEST_PART}.`,
      );
    }
    rows.data[i] = part;
  }
  return { beams: Array.from({ length: format.antennas }, (_, beam) => beam), rows };
}
