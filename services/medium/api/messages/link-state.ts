import type { Matrix } from '../../../../shared/numeric/linalg/matrix.js';
import type { ChainedDecoder, CodedLink } from '../../../../shared/radio/feedback/coding.js';

/** A decoder is large, so one is kept for so many reports, and those between are decoded again when asked for. */
const CHECKPOINT_REPORTS = 32;

/** What one report of a differential or tracked link makes of the state that it builds on. */
export class LinkState {
  private constructor(
    private readonly link: CodedLink,
    private readonly before: LinkState | ChainedDecoder,
    private readonly depth: number,
  ) {}

  /** Links with another `stagger` make their checkpoints in other rounds. */
  static first(link: CodedLink, decoder: ChainedDecoder, stagger: number): LinkState {
    return new LinkState(link, decoder, 1 + (stagger % (CHECKPOINT_REPORTS - 1)));
  }

  get isCheckpoint(): boolean {
    return this.depth === 0;
  }

  next(link: CodedLink): LinkState {
    const depth = (this.depth + 1) % CHECKPOINT_REPORTS;
    return new LinkState(link, depth === 0 ? this.decoderAfter().copy() : this, depth);
  }

  rows(): Matrix | undefined {
    return this.decoderBefore().decode(this.link);
  }

  private decoderBefore(): ChainedDecoder {
    return this.before instanceof LinkState ? this.before.decoderAfter() : this.before.copy();
  }

  private decoderAfter(): ChainedDecoder {
    const decoder = this.decoderBefore();
    decoder.decode(this.link);
    return decoder;
  }
}
