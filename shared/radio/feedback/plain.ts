import type { Matrix } from '../../numeric/linalg/index.js';
import type { Packed } from '../codebook/index.js';
import type { CodedLink, Coding, LinkEncoder, LinkFormat } from './coding.js';

class Encoder implements LinkEncoder {
  private last: Packed | undefined;

  constructor(private readonly format: LinkFormat) {}

  encode(rows: Matrix): CodedLink {
    this.last = this.format.codebook.pack(rows);
    return { state: 0, base: 0, ...this.last };
  }

  reconstruction(): Matrix | undefined {
    return this.last && this.format.codebook.unpack(this.last, this.format.rows);
  }
}

/** The paper's ECSI: each report stands alone. */
export const plain: Coding = {
  encoder: (format) => new Encoder(format),
  decoder: ({ codebook, rows }) => ({ decode: (link) => codebook.unpack(link, rows) }),
};
