import { ProtocolError } from '../../../errors.js';
import { type Address, kernels } from '../../../numeric/linalg/kernels.js';
import { type Matrix, unfilled, zeros } from '../../../numeric/linalg/matrix.js';
import { begin, copyBytesOut, place, reals, reserve, SIZE } from '../../../numeric/linalg/workspace.js';
import { type BeamRows, strongestBeams } from '../beam-rows.js';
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
  begin();
  const indices = reserve(format.beams);
  const memory = reals();
  for (let i = 0; i < format.beams; i++) memory[(indices >> 3) + i] = report.beams[i];
  return packPlaced(indices, place(report.rows), format);
}

/** `encodeReport` of the `strongestBeams` of rows over all M beams. */
export function encodeStrongest(full: Matrix, format: ReportFormat): Uint8Array {
  const { rows, beams, antennas } = format;
  if (format.lossless || full.rows !== rows || full.cols !== antennas || beams > antennas) {
    return encodeReport(strongestBeams(full, beams), format);
  }
  begin();
  const chosen = reserve(rows * beams);
  const indices = reserve(antennas);
  kernels.strongestColumns(chosen, indices, place(full), rows, antennas, beams, reserve(antennas));
  return packPlaced(indices, chosen, format);
}

function packPlaced(indices: Address, rows: Address, format: ReportFormat): Uint8Array {
  const { beams, normBits } = format;
  const bytes = Math.ceil(reportBits(format) / 8);
  const out = reserve(Math.ceil(bytes / SIZE) + 1);
  if (format.dense) reals().fill(0, indices >> 3, (indices >> 3) + beams);
  // biome-ignore format: operands, widths, then the scale of the normalization
  const finite = kernels.packReport(
    out, indices, rows, format.rows, beams,
    beamIndexBits(format), normBits, format.amplitudeBits, format.phaseBits,
    NORM_FLOOR_DB + 20 * Math.log10(format.unit), NORM_SPAN_DB / (1 << normBits),
  );
  if (!finite) throw new RangeError('Cannot quantize a coefficient that is not finite.');
  return copyBytesOut(out, bytes);
}

function readBeams(reader: BitReader, format: ReportFormat): number[] {
  const { antennas, beams: count, dense } = format;
  const bits = beamIndexBits(format);
  const beams = new Array<number>(count);
  for (let i = 0; i < count; i++) beams[i] = dense ? i : reader.read(bits);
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
  const reader = new BitReader(payload);
  const beams = readBeams(reader, format);
  const rows = unfilled(format.rows, format.beams);
  readRows(rows, reader, format);
  return { beams, rows };
}

/** The same over all M beams, with zeros on those not reported. */
export function decodeExpanded(payload: Uint8Array, format: ReportFormat): Matrix {
  if (format.lossless) return decodeReport(payload, format).rows;
  checkPayloadLength('report', payload, reportBits(format));
  const reader = new BitReader(payload);
  const rows = zeros(format.rows, format.antennas);
  readRows(rows, reader, format, readBeams(reader, format));
  return rows;
}

/** Without `columns`, the coefficients of a row are adjacent. */
function readRows({ cols, data }: Matrix, reader: BitReader, format: ReportFormat, columns?: readonly number[]): void {
  const { beams, amplitudeBits, phaseBits, normBits, unit } = format;
  const peaks = normLevels(normBits);
  const amplitudes = amplitudeLevels(amplitudeBits);
  const turns = phaseLevels(phaseBits);
  for (let first = 0; first < data.length; first += 2 * cols) {
    const peak = unit * peaks[reader.read(normBits)];
    for (let i = 0; i < beams; i++) {
      const magnitude = peak * amplitudes[reader.read(amplitudeBits)];
      const phase = 2 * reader.read(phaseBits);
      const at = first + 2 * (columns ? columns[i] : i);
      data[at] = magnitude * turns[phase];
      data[at + 1] = magnitude * turns[phase + 1];
    }
  }
}
