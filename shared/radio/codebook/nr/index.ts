// The NR codebooks behind the seam: a link's payload is a standard PMI and then its gains. With v̂ a decoded unit vector,
// CSI reports the right singular vectors of Ĥ and stands for the rows ‖Ĥv̂‖·v̂ᴴ. ECSI reports f and stands for |v̂ᴴf|·v̂.
import { type Matrix, principalRows } from '../../../numeric/linalg/index.js';
import { fromBeamDomain, toAntennaDomain } from '../../array/beams.js';
import type {
  Codebook,
  CodebookKeys,
  CodebookMaker,
  LinkShape,
  Packed,
  PayloadDescription,
  PayloadField,
} from '../codebook.js';
import { NR_DEFAULTS, type NrCodebookName, type NrConfig, O1, rowOversampling } from './config.js';
import type { Family, Indices } from './family.js';
import { FieldReader, FieldWriter, invalid } from './fields.js';
import { type GainCodes, type GainFormat, gainBits, gainsOf, quantizeGains, readGains, writeGains } from './gains.js';
import { FAMILIES, readPmi, writePmi } from './pmi.js';
import { conjugateInPlace, scaleRows, unitRows } from './vectors.js';

/** ‖A·v̂‖ for each row v̂ of `directions`, with A the `count` rows of `matrix` from `first(row)` on. */
function responses(matrix: Matrix, count: number, first: (row: number) => number, directions: Matrix): number[] {
  const a = matrix.data;
  const v = directions.data;
  const length = 2 * matrix.cols;
  const gains: number[] = [];
  for (let row = 0; row < directions.rows; row++) {
    let energy = 0;
    for (let n = 0, at = first(row) * length; n < count; n++) {
      let re = 0;
      let im = 0;
      for (let k = row * length; k < (row + 1) * length; k += 2, at += 2) {
        re += a[at] * v[k] - a[at + 1] * v[k + 1];
        im += a[at] * v[k + 1] + a[at + 1] * v[k];
      }
      energy += re * re + im * im;
    }
    gains.push(Math.sqrt(energy));
  }
  return gains;
}

class NrCodebook implements Codebook {
  private readonly config: NrConfig;
  private readonly family: Family;
  private readonly gains: GainFormat;

  constructor(
    codebook: NrCodebookName,
    { nr = NR_DEFAULTS, normBits }: CodebookKeys,
    private readonly shape: LinkShape,
  ) {
    const { panel, subbands, maxRows, unit } = shape;
    this.config = { codebook, columns: panel.columns, rows: panel.rows, subbands, maxRank: maxRows, ...nr };
    this.family = FAMILIES[codebook];
    this.gains = { subbands, normBits, unit };
  }

  packChannel(estimate: Matrix, rank: number): Packed {
    const { panel, subbands } = this.shape;
    const antennas = estimate.rows / subbands;
    const channel = fromBeamDomain(estimate, panel);
    return this.report(principalRows(channel, rank, subbands), (directions) =>
      responses(channel, antennas, (row) => Math.floor(row / rank) * antennas, directions),
    );
  }

  pack(rows: Matrix): Packed {
    const { panel, kind } = this.shape;
    const channel = kind === 'ecsi' ? conjugateInPlace(toAntennaDomain(rows, panel)) : fromBeamDomain(rows, panel);
    return this.report(channel, (directions) => responses(channel, 1, (row) => row, directions));
  }

  unpack(packed: Packed, rank: number): Matrix {
    const { indices, codes } = this.read(packed, rank);
    const vectors = scaleRows(this.family.precoders(this.config, indices), gainsOf(this.gains, codes));
    const beams = fromBeamDomain(vectors, this.shape.panel);
    return this.shape.kind === 'ecsi' ? beams : conjugateInPlace(beams);
  }

  check(packed: Packed, rank: number): void {
    this.read(packed, rank);
  }

  describe(packed: Packed, rank: number): PayloadDescription {
    const { config } = this;
    const { indices, codes } = this.read(packed, rank);
    const fields: PayloadField[] = [];
    this.write(indices, codes, new FieldWriter(fields));
    const { beams, ...rest } = this.family.picture(config, indices);
    const grid = { columns: O1 * config.columns, rows: rowOversampling(config) * config.rows, beams };
    return {
      fields,
      beams: beams.map(({ beam }) => beam),
      pmi: { codebook: config.codebook, rank, bits: this.pmiBits(packed, rank), grid, ...rest },
    };
  }

  pmiBits({ bitCount = 0 }: Packed, rank: number): number {
    return bitCount - gainBits(this.gains, rank);
  }

  /** `rows` are the conjugates of the wanted vectors, on the ports. */
  private report(rows: Matrix, gainsAlong: (directions: Matrix) => number[]): Packed {
    const { config, family } = this;
    const rank = rows.rows / config.subbands;
    const indices = family.search(config, conjugateInPlace(unitRows(rows)), rank);
    const codes = quantizeGains(this.gains, gainsAlong(family.precoders(config, indices)), rank);
    const out = new FieldWriter();
    this.write(indices, codes, out);
    return { payload: out.finish(), bitCount: out.bitCount };
  }

  private write(indices: Indices, codes: GainCodes, out: FieldWriter): void {
    writePmi(this.config, indices, out);
    writeGains(this.gains, codes, out);
  }

  private read({ payload, bitCount }: Packed, rank: number): { indices: Indices; codes: GainCodes } {
    if (bitCount === undefined) throw invalid('it does not state its length in bits');
    const bits = new FieldReader(payload, bitCount);
    const indices = readPmi(this.config, bits);
    if (indices.rank !== rank) throw invalid(`its RI gives rank ${indices.rank}, but the rank must be ${rank}`);
    const codes = readGains(this.gains, rank, bits);
    bits.finish();
    return { indices, codes };
  }
}

export function nrCodebook(name: NrCodebookName): CodebookMaker {
  return (keys, shape) => new NrCodebook(name, keys, shape);
}
