import { ProtocolError } from '../../../errors.js';
import { kernels } from '../../../numeric/linalg/kernels.js';
import { unfilled } from '../../../numeric/linalg/matrix.js';
import { begin, copyBytesOut, place, reals, reserve, SIZE } from '../../../numeric/linalg/workspace.js';
import type { BeamRows } from '../beam-rows.js';
import { BitReader, checkPayloadLength } from '../bits.js';
import { amplitudeLevels, NORM_FLOOR_DB, NORM_SPAN_DB, normLevels, phaseLevels } from '../quantizer.js';
import { beamIndexBits, type ReportFormat, reportBits } from './format.js';
import { decodeLossless, encodeLossless } from './lossless.js';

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
  const { beams, normBits } = format;
  const bytes = Math.ceil(reportBits(format) / 8);
  begin();
  const out = reserve(Math.ceil(bytes / SIZE) + 1);
  const indices = reserve(beams);
  const memory = reals();
  for (let i = 0; i < beams; i++) memory[(indices >> 3) + i] = format.dense ? 0 : report.beams[i];
  // biome-ignore format: operands, widths, then the scale of the normalization
  const finite = kernels.packReport(
    out, indices, place(report.rows), format.rows, beams,
    beamIndexBits(format), normBits, format.amplitudeBits, format.phaseBits,
    NORM_FLOOR_DB + 20 * Math.log10(format.unit), NORM_SPAN_DB / (1 << normBits),
  );
  if (!finite) throw new RangeError('Cannot quantize a coefficient that is not finite.');
  return copyBytesOut(out, bytes);
}

function readBeams(reader: BitReader, format: ReportFormat): number[] {
  const { antennas, beams: count, dense } = format;
  const beams: number[] = [];
  for (let i = 0; i < count; i++) beams.push(dense ? i : reader.read(beamIndexBits(format)));
  if (!ascendBelow(beams, antennas)) throw new ProtocolError(beamsFault(beams, antennas));
  return beams;
}

/** Throws where `decodeReport` would. Every code of a quantized row is valid, so those need no reading. */
export function checkPayload(payload: Uint8Array, format: ReportFormat): void {
  checkPayloadLength('report', payload, reportBits(format));
  if (format.lossless) decodeLossless(payload, format);
  else readBeams(new BitReader(payload), format);
}

/** What a payload stands for. Throws a ProtocolError if it is not a report of this format. */
export function decodeReport(payload: Uint8Array, format: ReportFormat): BeamRows {
  checkPayloadLength('report', payload, reportBits(format));
  if (format.lossless) return decodeLossless(payload, format);
  const { amplitudeBits, phaseBits, normBits } = format;
  const reader = new BitReader(payload);
  const beams = readBeams(reader, format);

  const peaks = normLevels(normBits);
  const amplitudes = amplitudeLevels(amplitudeBits);
  const turns = phaseLevels(phaseBits);
  const rows = unfilled(format.rows, format.beams);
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
