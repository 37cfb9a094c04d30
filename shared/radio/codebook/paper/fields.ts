import { BitReader } from '../bits.js';
import { amplitudeLevels, normLevels } from '../quantizer.js';
import { beamIndexBits, LOSSLESS_BITS, type ReportFormat } from './format.js';
import { decodeReport } from './report.js';

/** One field of a packed report. */
export interface ReportField {
  name: 'beam' | 'norm' | 'amplitude' | 'phase' | 'real' | 'imaginary';
  row?: number;
  /** The beam's index among the M, for the fields of a coefficient. */
  beam?: number;
  bitOffset: number;
  bits: number;
  /** The field's bits as an unsigned integer. A lossless report's float64 fields repeat their value here. */
  code: number;
  /** A beam's index, a row's peak magnitude, an amplitude as a share of that peak, or a phase in degrees. */
  value: number;
}

/** Every field of a payload, in order. Throws a ProtocolError where `decodeReport` would. */
export function reportFields(payload: Uint8Array, format: ReportFormat): ReportField[] {
  const { beams, rows } = decodeReport(payload, format);
  if (format.lossless) {
    const bits = LOSSLESS_BITS / 2;
    return Array.from(rows.data, (value, i) => {
      const place = { row: Math.floor(i / (2 * rows.cols)), beam: (i >> 1) % rows.cols };
      return { name: i % 2 ? 'imaginary' : 'real', ...place, bitOffset: i * bits, bits, code: value, value };
    });
  }

  const { amplitudeBits, phaseBits, normBits } = format;
  const reader = new BitReader(payload);
  const fields: ReportField[] = [];
  const read = (
    label: Pick<ReportField, 'name' | 'row' | 'beam'>,
    bits: number,
    meaning: (code: number) => number,
  ): void => {
    const { bitOffset } = reader;
    const code = reader.read(bits);
    fields.push({ ...label, bitOffset, bits, code, value: meaning(code) });
  };
  for (let i = 0; i < beams.length; i++) read({ name: 'beam' }, beamIndexBits(format), (code) => code);
  for (let row = 0; row < format.rows; row++) {
    read({ name: 'norm', row }, normBits, (code) => format.unit * normLevels(normBits)[code]);
    for (const beam of beams) {
      read({ name: 'amplitude', row, beam }, amplitudeBits, (code) => amplitudeLevels(amplitudeBits)[code]);
      read({ name: 'phase', row, beam }, phaseBits, (code) => (360 * code) / 2 ** phaseBits);
    }
  }
  return fields;
}
