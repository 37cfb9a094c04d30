// The bits of Type I: TS 38.212, Tables 6.3.1.1.2-1 and 6.3.2.1.2-3 to -5.
import { type NrConfig, O1, rowOversampling } from '../config.js';
import type { Family, Picture } from '../family.js';
import { evenThenOdd, type FieldReader, type FieldWriter, phaseLabel, width } from '../fields.js';
import { codewordsOf, offsets, precoders, splitsPanel, type Type1Indices } from './codewords.js';
import { search } from './search.js';

/** A beam's number is its place on the oversampled grid, with the column fastest. */
function picture(config: NrConfig, { rank, i11, i12, i13 }: Type1Indices): Picture {
  const o2 = rowOversampling(config);
  const [across, down] = [O1 * config.columns, o2 * config.rows];
  const place = (column: number, row: number) => ({ beam: row * across + column, column, row });
  if (splitsPanel(config, rank)) return { beams: [place(2 * i11, i12)] };
  const [d1, d2] = offsets(config, rank)[i13];
  const second = d1 + d2 > 0 ? [place((i11 + O1 * d1) % across, (i12 + o2 * d2) % down)] : [];
  return { beams: [place(i11, i12), ...second] };
}

function secondBeamText(config: NrConfig, indices: Type1Indices): string {
  if (splitsPanel(config, indices.rank)) return `${45 * indices.i13}° between the panel's halves`;
  const second = picture(config, indices).beams.at(1);
  return second ? `second beam in column ${second.column}, row ${second.row}` : 'both layers on one beam';
}

function write(config: NrConfig, indices: Type1Indices, out: FieldWriter): void {
  const { rank, i11, i12, i13, i2 } = indices;
  const { sizes } = codewordsOf(config, rank);
  out.section = 'wideband';
  out.write(i11, width(sizes[0]));
  out.label?.({ name: 'i1,1', meaning: `beam in column ${picture(config, indices).beams[0].column}` });
  out.write(i12, width(sizes[1]));
  out.label?.({ name: 'i1,2', meaning: `beam in row ${i12}` });
  out.write(i13, width(sizes[2]));
  out.label?.({ name: 'i1,3', meaning: secondBeamText(config, indices) });
  for (const subband of evenThenOdd(config.subbands)) {
    out.section = subband % 2 ? 'odd' : 'even';
    out.write(i2[subband], width(sizes[3]));
    out.label?.({ name: 'i2', subband, ...phaseLabel('co-phase', i2[subband], 4) });
  }
}

function read(config: NrConfig, rank: number, bits: FieldReader): Type1Indices {
  const { sizes } = codewordsOf(config, rank);
  const [i11, i12, i13] = [bits.read('i1,1', sizes[0]), bits.read('i1,2', sizes[1]), bits.read('i1,3', sizes[2])];
  const i2 = new Array<number>(config.subbands);
  for (const subband of evenThenOdd(config.subbands)) i2[subband] = bits.read('i2', sizes[3]);
  return { rank, i11, i12, i13, i2 };
}

export const TYPE1: Family<Type1Indices> = { search, precoders, write, read, picture };
