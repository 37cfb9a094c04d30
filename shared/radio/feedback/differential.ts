// Differential ECSI: a report holds the effective channel minus the sum of the reports so far.
import { add, type Matrix, subtract } from '../../numeric/linalg/index.js';
import { Chain, EMPTY } from './chain.js';
import type { ChainedDecoder, CodedLink, Coding, LinkEncoder, LinkFormat } from './coding.js';

class Encoder extends Chain<Matrix> implements LinkEncoder {
  constructor(private readonly format: LinkFormat) {
    super();
  }

  encode(channels: Matrix, state: number): CodedLink {
    const { base, format, state: sum } = this;
    const packed = format.codebook.pack(sum ? subtract(channels, sum) : channels);
    const difference = format.codebook.unpack(packed, format.rows);
    const { rows, cols, data } = sum ? add(sum, difference) : difference;
    // A copy, since a small matrix keeps alive the whole slab that it was cut from.
    this.extend(state, { rows, cols, data: data.slice() });
    return { state, base, ...packed };
  }

  reconstruction(): Matrix | undefined {
    return this.state;
  }
}

class Decoder implements ChainedDecoder {
  held = EMPTY;
  private sum: Matrix | undefined;

  constructor(private readonly format: LinkFormat) {}

  decode(link: CodedLink): Matrix | undefined {
    const { state, base } = link;
    if (base !== EMPTY && base !== this.held) return undefined;
    const difference = this.format.codebook.unpack(link, this.format.rows);
    this.sum = base !== EMPTY && this.sum ? add(this.sum, difference) : difference;
    this.held = state;
    return this.sum;
  }

  copy(): Decoder {
    const { held, sum, format } = this;
    return Object.assign(new Decoder(format), { held, sum: sum && { ...sum, data: sum.data.slice() } });
  }
}

export const differential: Coding = {
  encoder: (format) => new Encoder(format),
  decoder: (format) => new Decoder(format),
  chained: true,
};
