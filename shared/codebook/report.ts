import { ProtocolError } from '../errors.js';
import { zeros } from '../linalg/index.js';
import type { BeamRows } from './beam-rows.js';
import { BitReader, BitWriter, checkPayloadLength } from './bits.js';
import { beamIndexBits, type ReportFormat, reportBits } from './format.js';
import { decodeLossless, encodeLossless } from './lossless.js';
import { amplitudeCode, amplitudeLevels, normCode, normLevels, phaseCode, phaseLevels } from './quantizer.js';

function checkShape({ beams, rows }: BeamRows, format: ReportFormat): void {
  if (rows.rows !== format.rows || rows.cols !== format.beams || beams.length !== format.beams) {
    const given = `${rows.rows} × ${rows.cols} coefficients on ${beams.length} beams`;
    throw new RangeError(`The format takes ${format.rows} rows on ${format.beams} beams, not ${given}.`);
  }
  if (!ascendBelow(beams, format.antennas)) throw new RangeError(beamsFault(beams, format.antennas));
}

function ascendBelow(beams: readonly number[], antennas: number): boolean {
  let previous = -1;
  for (const beam of beams) {
    if (!(beam > previous)) return false;
    previous = beam;
  }
  return previous < antennas;
}

function beamsFault(beams: readonly number[], antennas: number): string {
  return `A report's beams must ascend from 0 to at most ${antennas - 1}, but they are ${beams.join(', ')}.`;
}

/**
 * Quantizes each row on its own and packs the report: the L beam indices, then for each row its normalization code and
 * L pairs of amplitude and phase codes.
 */
export function encodeReport(report: BeamRows, format: ReportFormat): Uint8Array {
  checkShape(report, format);
  if (format.lossless) return encodeLossless(report, format);
  const { amplitudeBits, phaseBits, normBits } = format;
  const levels = amplitudeLevels(amplitudeBits);
  const silent = levels.length - 1;
  const writer = new BitWriter(reportBits(format));
  for (const beam of report.beams) writer.write(beam, beamIndexBits(format.antennas));
  const { data, cols } = report.rows;
  for (let first = 0; first < data.length; first += 2 * cols) {
    const end = first + 2 * cols;
    let peakPower = 0;
    for (let at = first; at < end; at += 2) peakPower = Math.max(peakPower, data[at] ** 2 + data[at + 1] ** 2);
    if (!Number.isFinite(peakPower)) throw new RangeError('Cannot quantize a coefficient that is not finite.');
    const norm = normCode(peakPower, format.unit, normBits);
    writer.write(norm, normBits);
    for (let at = first; at < end; at += 2) {
      const amplitude = norm === 0 ? silent : amplitudeCode((data[at] ** 2 + data[at + 1] ** 2) / peakPower, levels);
      writer.write(amplitude, amplitudeBits);
      writer.write(amplitude === silent ? 0 : phaseCode(data[at], data[at + 1], phaseBits), phaseBits);
    }
  }
  return writer.finish();
}

/** What a payload stands for. Throws a ProtocolError if it is not a report of this format. */
export function decodeReport(payload: Uint8Array, format: ReportFormat): BeamRows {
  checkPayloadLength('report', payload, reportBits(format));
  if (format.lossless) return decodeLossless(payload, format);
  const { antennas, amplitudeBits, phaseBits, normBits } = format;
  const reader = new BitReader(payload);
  const beams: number[] = [];
  for (let i = 0; i < format.beams; i++) beams.push(reader.read(beamIndexBits(antennas)));
  if (!ascendBelow(beams, antennas)) throw new ProtocolError(beamsFault(beams, antennas));

  const peaks = normLevels(normBits);
  const amplitudes = amplitudeLevels(amplitudeBits);
  const turns = phaseLevels(phaseBits);
  const rows = zeros(format.rows, format.beams);
  const out = rows.data;
  for (let row = 0, at = 0; row < format.rows; row++) {
    const peak = format.unit * peaks[reader.read(normBits)];
    for (let i = 0; i < format.beams; i++, at += 2) {
      const magnitude = peak * amplitudes[reader.read(amplitudeBits)];
      const phase = reader.read(phaseBits);
      out[at] = magnitude * turns[2 * phase];
      out[at + 1] = magnitude * turns[2 * phase + 1];
    }
  }
  return { beams, rows };
}
