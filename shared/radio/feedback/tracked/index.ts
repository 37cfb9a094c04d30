// Tracked CSI: both ends predict the channel, and a report holds what the prediction missed.
import { type Matrix, subtract } from '../../../numeric/linalg/index.js';
import type { Packed } from '../../codebook/index.js';
import { Chain, EMPTY } from '../chain.js';
import type { ChainedDecoder, CodedLink, Coding, Forecast, LinkEncoder, LinkFormat } from '../coding.js';
import { Filter } from './filter.js';
import { motionModel } from './model.js';

/** A filter is large, so the UE keeps one for so many reports, and makes those between again from their bits. */
const CHECKPOINT_REPORTS = 32;

/** A state, as the report that made it. Without `filter` and `before`, that report built on the empty state. */
interface Step {
  round: number;
  packed: Packed;
  /** Reports since the last checkpoint. */
  depth: number;
  filter?: Filter;
  before?: Step;
}

function emptyFilter({ rows, antennas, cycles = 0 }: LinkFormat, round: number): Filter {
  return new Filter(motionModel(cycles), rows, antennas, round);
}

function apply(filter: Filter, round: number, packed: Packed, { codebook, rows }: LinkFormat): Filter {
  if (!codebook.unpackColumns) throw new RangeError('Tracking needs a codebook that keeps the phases.');
  filter.advanceTo(round);
  filter.update(codebook.unpackColumns(packed, rows));
  return filter;
}

class Encoder extends Chain<Step> implements LinkEncoder {
  private head: { step: Step; filter: Filter } | undefined;

  constructor(private readonly format: LinkFormat) {
    super();
  }

  encode(channel: Matrix, state: number): CodedLink {
    const { base, format, head, state: before } = this;
    const round = state - 1;
    const filter = head && head.step === before ? head.filter : this.replay(before, round);
    filter.advanceTo(round);
    const packed = format.codebook.pack(subtract(channel, filter.predict(round)));
    apply(filter, round, packed, format);
    const depth = ((before?.depth ?? 0) + 1) % CHECKPOINT_REPORTS;
    const step = depth === 0 ? { round, packed, depth, filter: filter.copy() } : { round, packed, depth, before };
    this.head = { step, filter };
    this.extend(state, step);
    return { state, base, ...packed };
  }

  reconstruction(): Matrix | undefined {
    return this.head?.filter.latest();
  }

  /** `next` is the round of the report that follows. */
  private replay(step: Step | undefined, next: number): Filter {
    if (!step) return emptyFilter(this.format, next);
    return step.filter?.copy() ?? apply(this.replay(step.before, step.round), step.round, step.packed, this.format);
  }
}

class Decoder implements ChainedDecoder {
  held = EMPTY;
  private filter: Filter | undefined;

  constructor(private readonly format: LinkFormat) {}

  decode(link: CodedLink): Matrix | undefined {
    const { state, base } = link;
    if (base !== EMPTY && base !== this.held) return undefined;
    const before = (base !== EMPTY && this.filter) || emptyFilter(this.format, state - 1);
    this.filter = apply(before, state - 1, link, this.format);
    this.held = state;
    return this.filter.latest();
  }

  copy(): Decoder {
    return Object.assign(new Decoder(this.format), { held: this.held, filter: this.filter?.copy() });
  }

  forecast(round: number): Forecast | undefined {
    const { filter } = this;
    return filter && { rows: filter.predict(round), error: filter.error, lag: Math.max(round - filter.round, 0) };
  }
}

export const tracked: Coding = {
  encoder: (format) => new Encoder(format),
  decoder: (format) => new Decoder(format),
  chained: true,
};
