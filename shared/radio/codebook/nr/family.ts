import type { Matrix } from '../../../numeric/linalg/index.js';
import type { PmiDescription } from '../codebook.js';
import type { NrConfig } from './config.js';
import type { FieldReader, FieldWriter } from './fields.js';

export interface Indices {
  rank: number;
}

export type Picture = Pick<PmiDescription, 'coefficients'> & { beams: PmiDescription['grid']['beams'] };

/**
 * One of the standard's codebooks. Vectors and precoders are (N3·rank) × P, with layer l of subband t in row t·rank + l.
 * Ports are numbered with the row fastest and the polarization slowest. Each row has norm 1, or is zero.
 */
export interface Family<Own extends Indices = Indices> {
  /** The UE's choice, which the standard leaves open. */
  search(config: NrConfig, vectors: Matrix, rank: number): Own;
  precoders(config: NrConfig, indices: Own): Matrix;
  /** All that follows the rank indicator, in the order of TS 38.212. */
  write(config: NrConfig, indices: Own, out: FieldWriter): void;
  /** Throws a ProtocolError for bits that `write` could not have made. */
  read(config: NrConfig, rank: number, bits: FieldReader): Own;
  picture(config: NrConfig, indices: Own): Picture;
}
