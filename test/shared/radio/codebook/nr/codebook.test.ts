import { expect, test } from 'vitest';
import { multiply, normSquared, rowBlock, scale, stackRows } from '../../../../../shared/numeric/linalg/index.js';
import { fromBeamDomain, toBeamDomain } from '../../../../../shared/radio/array/beams.js';
import { NR_CODEBOOKS, NR_DEFAULTS, type NrCodebookName } from '../../../../../shared/radio/codebook/nr/config.js';
import { nrCodebook } from '../../../../../shared/radio/codebook/nr/index.js';
import { decodePmi, encodePmi } from '../../../../../shared/radio/codebook/nr/library.js';
import { conjugate, gaussian, range } from '../../../../support/matrices.js';
import { fromText, searchVectors, sgcs, toText } from './support.js';

const panel = { polarizations: 2, columns: 8, rows: 2 };
const keys = { beams: 8, amplitudeBits: 4, phaseBits: 4, normBits: 8, nr: NR_DEFAULTS };
const make = (name: NrCodebookName, kind: 'csi' | 'ecsi') =>
  nrCodebook(name)(keys, { panel, subbands: 13, maxRows: 2, unit: 0.01, kind });
const configOf = (codebook: NrCodebookName) => ({ codebook, columns: 8, rows: 2, subbands: 13, maxRank: 2 });

const [vectors] = searchVectors(1);
const strengths = range(13).map((t) => 3 * 0.9 ** t);
const wanted = vectors.map((matrix, t) => scale(matrix, strengths[t]));

test.each(NR_CODEBOOKS)('%s reports the standard PMI of a channel, and of an effective channel, with gains', (name) => {
  const precoders = decodePmi(configOf(name), encodePmi(configOf(name), vectors));
  const mixer = gaussian(4, 1);
  const channels = wanted.map((v) => multiply(scale(mixer, normSquared(mixer) ** -0.5), conjugate(v)));
  const [csi, ecsi] = [make(name, 'csi'), make(name, 'ecsi')];
  const ofChannel = csi.packChannel(toBeamDomain(stackRows(channels, 32), panel), 1);
  const ofEffective = ecsi.pack(fromBeamDomain(stackRows(wanted, 32), panel));
  for (const [codebook, packed, held] of [
    [csi, ofChannel, conjugate(fromBeamDomain(csi.unpack(ofChannel, 1), panel))],
    [ecsi, ofEffective, toBeamDomain(ecsi.unpack(ofEffective, 1), panel)],
  ] as const) {
    const pmiBits = codebook.pmiBits?.(packed, 1) ?? 0;
    expect(packed.bitCount).toBe(pmiBits + 8 + 3 * 13);
    const rows = range(13).map((t) => rowBlock(held, t, 1));
    expect(sgcs(decodePmi(configOf(name), fromText(toText(packed.payload, pmiBits))), rows)).toBeCloseTo(1, 9);
    expect(sgcs(vectors, rows)).toBeCloseTo(sgcs(vectors, precoders), 2);
    for (const [t, row] of rows.entries()) {
      const gain = strengths[t] * Math.sqrt(sgcs([vectors[t]], [row]));
      // Half of a 3 dB step in linear distance, and half of the normalization's.
      expect(Math.abs(10 * Math.log10(normSquared(row) / gain ** 2))).toBeLessThan(1.64 + 0.32);
    }
  }
});

test.each(NR_CODEBOOKS)('%s describes every bit, and refuses another rank or no length', (name) => {
  const codebook = make(name, 'ecsi');
  const packed = codebook.pack(gaussian(26, 32));
  const { fields, beams, pmi } = codebook.describe(packed, 2);
  expect(fields.map(({ code, bits }) => code.toString(2).padStart(bits, '0')).join('')).toBe(
    toText(packed.payload, packed.bitCount ?? 0),
  );
  expect(fields[0]).toMatchObject({ name: 'RI', section: 'part1', bitOffset: 0, code: 1, value: 2, meaning: 'rank 2' });
  expect(fields.find(({ section }) => section === 'gains')?.bitOffset).toBe(pmi?.bits);
  expect(pmi?.grid).toMatchObject({ columns: 32, rows: 8, beams: beams.map((beam) => ({ beam })) });
  if (name === 'etype2') expect(pmi?.coefficients?.values).toHaveLength(fields[1].value);
  expect(() => codebook.check(packed, 1)).toThrow('its RI gives rank 2, but the rank must be 1');
  expect(() => codebook.check({ payload: packed.payload }, 2)).toThrow('does not state its length');
});
