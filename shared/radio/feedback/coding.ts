// The seam behind which the state of a link's two ends lives.
import type { Matrix } from '../../numeric/linalg/index.js';
import type { Codebook, Packed } from '../codebook/codebook.js';
import type { Options } from '../options.js';

/** A coding with state names the state that a report makes, and the one that it builds on. Others leave both 0. */
export interface CodedLink extends Packed {
  state: number;
  base: number;
}

/** What both ends of a link know. A report stands for (subbands · rows) × antennas coefficients, in the beam domain. */
export interface LinkFormat {
  subbands: number;
  rows: number;
  antennas: number;
  codebook: Codebook;
  options: Options;
  /** For a coding that predicts: the Doppler frequency times the length of a round. */
  cycles?: number;
}

/** The UE's end of one link. It is made anew whenever the UE reports conventional CSI. */
export interface LinkEncoder {
  /** `state` is the round plus 1. */
  encode(rows: Matrix, state: number): CodedLink;
  /** What the receiver makes of the report just coded, where the encoder can tell. */
  reconstruction?(): Matrix | undefined;
  /** The receiver holds the state `held`, and could not use the report `rejected`. */
  resync?(held: number, rejected: number): void;
}

export interface Forecast {
  rows: Matrix;
  /** The mean energy of an entry of the last report, which is what the prediction before it had missed. */
  error: number;
  /** 0 for the round that follows the last report. */
  lag: number;
}

/** The other end, at the BS that the link belongs to or at the central unit. */
export interface LinkDecoder {
  /** The rows, or undefined if the report builds on a state that is not held. */
  decode(link: CodedLink): Matrix | undefined;
  /** The state to name in a request to resynchronize. */
  readonly held?: number;
  /** The rows in a round to come, from a coding that predicts. */
  forecast?(round: number): Forecast | undefined;
}

/** The decoder of a coding whose reports build on each other. */
export interface ChainedDecoder extends LinkDecoder {
  copy(): ChainedDecoder;
}

/** How rows become payloads, and back. */
export interface Coding {
  encoder(format: LinkFormat): LinkEncoder;
  decoder(format: LinkFormat): LinkDecoder;
  /** Each report builds on an earlier state, and names both. */
  readonly chained?: boolean;
}
