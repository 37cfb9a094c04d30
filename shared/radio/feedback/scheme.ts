import type { Matrix } from '../../numeric/linalg/index.js';
import type { ReportFormat } from '../codebook/index.js';

export interface CodedLink {
  payload: Uint8Array;
  state: number;
  base: number;
}

/** The UE's end of one link. It is made anew whenever the UE reports conventional CSI. */
export interface LinkEncoder {
  /** Codes the effective channels (S × M, in the beam domain). `state` is new and higher with every call. */
  encode(channels: Matrix, state: number): CodedLink;
  /** The receiver holds the state `held`, and could not use the report `rejected`. */
  resync?(held: number, rejected: number): void;
}

/** The other end, at the BS that the link belongs to or at the central unit. */
export interface LinkDecoder {
  /** The effective channels (S × M), or undefined if the report builds on a state that is not held. */
  decode(link: CodedLink): Matrix | undefined;
  /** The state to name in a request to resynchronize. */
  readonly held?: number;
}

/** How effective channels become payloads, and back. */
export interface FeedbackScheme {
  encoder(format: ReportFormat): LinkEncoder;
  decoder(format: ReportFormat): LinkDecoder;
}
