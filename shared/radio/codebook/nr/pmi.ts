// A precoding matrix indicator as the PUSCH carries it: part 1 without CRI and CQI, then part 2 without LI.
import type { NrCodebookName, NrConfig } from './config.js';
import { ETYPE2 } from './etype2/index.js';
import type { Family, Indices } from './family.js';
import { type FieldReader, type FieldWriter, width } from './fields.js';
import { TYPE1 } from './type1/index.js';
import { TYPE2 } from './type2/index.js';

export const FAMILIES: Readonly<Record<NrCodebookName, Family>> = { type1: TYPE1, type2: TYPE2, etype2: ETYPE2 };

export function writePmi(config: NrConfig, indices: Indices, out: FieldWriter): void {
  out.write(indices.rank - 1, width(config.maxRank));
  out.label?.({ name: 'RI', value: indices.rank, meaning: `rank ${indices.rank}` });
  FAMILIES[config.codebook].write(config, indices, out);
}

export function readPmi(config: NrConfig, bits: FieldReader): Indices {
  return FAMILIES[config.codebook].read(config, bits.read('RI', config.maxRank) + 1, bits);
}
