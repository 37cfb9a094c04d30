// The paper's codebook behind the seam. On subbands the beams stand once, and each subband's rows follow in turn.
import type { Matrix } from '../../../numeric/linalg/index.js';
import { portsOf } from '../../array/panel.js';
import { type BeamRows, csiRows } from '../beam-rows.js';
import type { Codebook, CodebookKeys, CodebookMaker, LinkShape, Packed, PayloadDescription } from '../codebook.js';
import { reportFields } from './fields.js';
import { type ReportFormat, reportBits } from './format.js';
import { checkPayload, decodeExpanded, decodeReport, encodeReport, encodeStrongest } from './report.js';

class PaperCodebook implements Codebook {
  private readonly subbands: number;
  private readonly common: Omit<ReportFormat, 'rows'>;
  private readonly formats: ReportFormat[] = [];

  constructor(
    { beams, amplitudeBits, phaseBits, normBits }: CodebookKeys,
    shape: LinkShape,
    { lossless = false, dense = false },
  ) {
    const [antennas, unit] = [portsOf(shape.panel), shape.unit];
    this.subbands = shape.subbands;
    this.common = {
      antennas,
      beams: lossless || dense ? antennas : beams,
      amplitudeBits,
      phaseBits,
      normBits,
      unit,
      lossless,
      dense,
    };
  }

  packChannel(estimate: Matrix, rows: number): Packed {
    const report = csiRows(estimate, { beams: this.common.beams, rows }, this.subbands);
    return { payload: encodeReport(report, this.format(rows)) };
  }

  pack(rows: Matrix): Packed {
    return { payload: encodeStrongest(rows, this.format(rows.rows / this.subbands)) };
  }

  unpack({ payload }: Packed, rows: number): Matrix {
    return decodeExpanded(payload, this.format(rows));
  }

  unpackColumns({ payload }: Packed, rows: number): BeamRows {
    return decodeReport(payload, this.format(rows));
  }

  check({ payload }: Packed, rows: number): void {
    checkPayload(payload, this.format(rows));
  }

  describe(packed: Packed, rows: number): PayloadDescription {
    const fields = reportFields(packed.payload, this.format(rows))
      .filter(({ bits }) => bits > 0)
      .map((field) =>
        field.row === undefined || this.subbands === 1
          ? field
          : { ...field, subband: Math.floor(field.row / rows), row: field.row % rows },
      );
    return { beams: [...this.unpackColumns(packed, rows).beams], fields };
  }

  fixedBits(rows: number): number {
    return reportBits(this.format(rows));
  }

  private format(rows: number): ReportFormat {
    this.formats[rows] ??= { rows: this.subbands * rows, ...this.common };
    return this.formats[rows];
  }
}

export const paper: CodebookMaker = (keys, shape) => new PaperCodebook(keys, shape, {});

/** All beams, unquantized. */
export const lossless: CodebookMaker = (keys, shape) => new PaperCodebook(keys, shape, { lossless: true });

/** The paper's quantizer on all columns, for rows that are not sparse, such as a UE's combiners. */
export const dense: CodebookMaker = (keys, shape) => new PaperCodebook(keys, shape, { dense: true });
