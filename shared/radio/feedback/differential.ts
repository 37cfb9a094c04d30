// Differential ECSI: a report holds the effective channel minus the sum of the reports so far.
// Each sum has a name that is never used for another, and a report names the sum that it adds to. So whatever is lost,
// a receiver either makes the very sum that the UE made, or refuses the report.

import { add, type Matrix, subtract } from '../../numeric/linalg/index.js';
import type { ReportFormat } from '../codebook/index.js';
import { pack, unpack } from './plain.js';
import type { CodedLink, FeedbackScheme, LinkDecoder, LinkEncoder } from './scheme.js';

/** The name of the empty sum. */
const EMPTY = 0;

/** The UE can go back this many reports. A receiver that is further behind starts again from the empty sum. */
const HISTORY = 128;

class Encoder implements LinkEncoder {
  private readonly sums = new Map<number, Matrix>();
  private base = EMPTY;
  private newest = EMPTY;
  /** Refusals of reports up to this one have been dealt with. */
  private settled = EMPTY;

  constructor(private readonly format: ReportFormat) {}

  encode(channels: Matrix, state: number): CodedLink {
    const { base, format, sums } = this;
    const sum = sums.get(base);
    const payload = pack(sum ? subtract(channels, sum) : channels, format);
    const difference = unpack(payload, format);
    const { rows, cols, data } = sum ? add(sum, difference) : difference;
    // A copy, since a small matrix keeps alive the whole slab that it was cut from.
    sums.set(state, { rows, cols, data: data.slice() });
    if (sums.size > HISTORY) sums.delete(sums.keys().next().value ?? EMPTY);
    if (this.newest === EMPTY) this.settled = state - 1;
    this.base = this.newest = state;
    return { payload, state, base };
  }

  resync(held: number, rejected: number): void {
    if (rejected <= this.settled) return;
    this.base = this.sums.has(held) ? held : EMPTY;
    this.settled = this.newest;
  }
}

class Decoder implements LinkDecoder {
  held = EMPTY;
  private sum: Matrix | undefined;

  constructor(private readonly format: ReportFormat) {}

  decode({ payload, state, base }: CodedLink): Matrix | undefined {
    if (base !== EMPTY && base !== this.held) return undefined;
    const difference = unpack(payload, this.format);
    this.sum = base !== EMPTY && this.sum ? add(this.sum, difference) : difference;
    this.held = state;
    return this.sum;
  }
}

export const differential: FeedbackScheme = {
  encoder: (format) => new Encoder(format),
  decoder: (format) => new Decoder(format),
};
