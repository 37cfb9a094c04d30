// The seam behind which a bit layout lives. Rows are in the beam domain, and stacked over the F subbands.
import type { Matrix } from '../../numeric/linalg/index.js';
import type { Panel } from '../array/panel.js';
import type { BeamRows } from './beam-rows.js';

/** A report on one link: bits, most significant first, with zeros that pad the last byte. */
export interface Packed {
  payload: Uint8Array;
  /** Given where the length varies from report to report. */
  bitCount?: number;
}

export interface LinkShape {
  /** Whether the rows are those of a channel, or effective channels. */
  kind: 'csi' | 'ecsi';
  panel: Panel;
  subbands: number;
  /** R, the most rows that a subband has in any report. */
  maxRows: number;
  /** What a row's strength is measured in: √(σ²/ρ) for channels, and 1/√ρ for effective channels. */
  unit: number;
}

/** The scenario's `feedback` keys that a codebook may read. */
export interface CodebookKeys {
  beams: number;
  amplitudeBits: number;
  phaseBits: number;
  normBits: number;
  nr?: { beams: number; phases: number; subbandAmplitude: boolean; combination: number; precodersPerSubband: number };
}

/** One field of a payload. */
export interface PayloadField {
  name: string;
  /** The part of a standard report that holds the field. */
  section?: string;
  subband?: number;
  /** The row, which the standards call a layer. */
  row?: number;
  beam?: number;
  polarization?: number;
  /** The delay tap. */
  tap?: number;
  bitOffset: number;
  bits: number;
  /** The field's bits as an unsigned integer. */
  code: number;
  /** What the code stands for, as a number and, where that says too little, in words. */
  value: number;
  meaning?: string;
}

/** One non-zero coefficient of a Type II report. */
export interface PmiCoefficient {
  layer: number;
  polarization: number;
  beam: number;
  /** The delay tap or the subband. */
  at: number;
  /** As a share of the layer's strongest. */
  amplitude: number;
  phaseDeg: number;
}

/** What a standard PMI says, for drawing. */
export interface PmiDescription {
  codebook: string;
  rank: number;
  /** The PMI's own bits. The gains follow them. */
  bits: number;
  /** The oversampled grid of beams, O1·N1 by O2·N2, and where the chosen ones lie on it. */
  grid: { columns: number; rows: number; beams: { beam: number; column: number; row: number }[] };
  /** `at` is below `size`. Type I has no coefficients. */
  coefficients?: { over: 'delays' | 'subbands'; size: number; values: PmiCoefficient[] };
}

export interface PayloadDescription {
  fields: PayloadField[];
  /** The beams that the report is made of, in the codebook's own numbering. */
  beams: number[];
  pmi?: PmiDescription;
}

/** A codebook for one shape of link. `rows` counts those of one subband. Readers throw a ProtocolError on bad bits. */
export interface Codebook {
  /** Conventional CSI from an estimate Ĝ, (F·N) × M. It unpacks to about the first `rows` rows of each subband's ΛVᴴ. */
  packChannel(estimate: Matrix, rows: number): Packed;
  /** Rows as they are, such as effective channels. */
  pack(rows: Matrix): Packed;
  /** (F·rows) × M. */
  unpack(packed: Packed, rows: number): Matrix;
  /** The same as the columns that the report names, and their entries. Standard codebooks lack it. */
  unpackColumns?(packed: Packed, rows: number): BeamRows;
  /** Throws where `unpack` would, at less cost. */
  check(packed: Packed, rows: number): void;
  describe(packed: Packed, rows: number): PayloadDescription;
  /** The length of every payload with so many rows. Without it, each states its `bitCount`. */
  fixedBits?(rows: number): number;
  /** How many of a payload's bits are a standard PMI, which also states the rank. Only standard codebooks have it. */
  pmiBits?(packed: Packed, rows: number): number;
}

/** An entry of the table of codebooks. */
export type CodebookMaker = (keys: CodebookKeys, shape: LinkShape) => Codebook;
