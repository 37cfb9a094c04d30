import { expect, test } from 'vitest';
import { ProtocolError } from '../../../../../shared/errors.js';
import { randomStream } from '../../../../../shared/numeric/random/index.js';
import type { PayloadField } from '../../../../../shared/radio/codebook/codebook.js';
import type { NrConfig } from '../../../../../shared/radio/codebook/nr/config.js';
import { ABSENT } from '../../../../../shared/radio/codebook/nr/etype2/coefficients.js';
import { FieldReader, FieldWriter } from '../../../../../shared/radio/codebook/nr/fields.js';
import { decodePmi } from '../../../../../shared/radio/codebook/nr/library.js';
import { readPmi, writePmi } from '../../../../../shared/radio/codebook/nr/pmi.js';
import { detailOf } from '../../../../../shared/radio/codebook/nr/type2/coefficients.js';
import { entry, range } from '../../../../support/matrices.js';
import { CASES, configOf, fromText, toText } from './support.js';

type Case = (typeof CASES)[0];

function indicesOf({ config, indices, derived }: Case) {
  const { rank, q1, q2, i13, i15, k1, k2, c, bitmap } = indices;
  if (config.codebook === 'type1') return indices;
  const layer = (l: number) => {
    if (config.codebook === 'type2') {
      const detail = detailOf(configOf(config), k1[l], i13[l]);
      return { strongest: i13[l], k1: k1[l], k2: k2[l].flat(), c: c[l].flat(), ...detail };
    }
    const strongest = derived.strongest[l];
    const amplitudes = k2[l].flat().map((code: number, cell: number) => (bitmap[l].flat()[cell] ? code : ABSENT));
    const other = k1[l][strongest < derived.beams.length ? 1 : 0];
    return { taps: derived.taps[l], strongest, k1: other, k2: amplitudes, c: c[l].flat() };
  };
  return { rank, q1, q2, beams: derived.beams, i15, layers: range(rank).map(layer) };
}

function read(config: NrConfig, text: string) {
  const bits = new FieldReader(fromText(text).bytes, text.length);
  return { indices: readPmi(config, bits), length: bits.bitOffset };
}

function written(config: NrConfig, indices: { rank: number }) {
  const fields: PayloadField[] = [];
  const out = new FieldWriter(fields);
  writePmi(config, indices, out);
  return { text: toText(out.finish(), out.bitCount), fields };
}

test('there are 41 cases', () => expect(CASES).toHaveLength(41));

test.each<Case>(CASES)('$name has the bits and the precoders of the NumPy model', (known) => {
  const config = configOf(known.config);
  expect(read(config, known.bits).indices).toEqual(indicesOf(known));
  const { text, fields } = written(config, indicesOf(known));
  expect(text).toBe(known.bits);

  expect(fields.map(({ code, bits }) => code.toString(2).padStart(bits, '0')).join('')).toBe(known.bits);
  for (const [name, length] of Object.entries(known.section_bits)) {
    expect(fields.reduce((sum, { section, bits }) => sum + (section === name ? bits : 0), 0)).toBe(length);
  }

  const precoders = decodePmi(config, fromText(known.bits));
  for (const { subband, re, im } of known.precoder) {
    const { rows, cols } = precoders[subband];
    expect([cols, rows]).toEqual([re.length, re[0].length]);
    const errors = range(rows * cols).map((i) => {
      const [layer, port] = [i % rows, Math.floor(i / rows)];
      const [real, imaginary] = entry(precoders[subband], layer, port);
      return Math.hypot(real - re[port][layer], imaginary - im[port][layer]);
    });
    expect(Math.max(...errors)).toBeLessThan(1e-7);
  }
});

function refusal(task: () => unknown): string | undefined {
  try {
    task();
  } catch (error) {
    if (error instanceof ProtocolError) return error.message;
    throw error;
  }
}

test('every truncation of a valid report is refused, and so is one more bit', () => {
  for (const { config, bits } of CASES) {
    const cause = (text: string) => refusal(() => decodePmi(configOf(config), fromText(text)));
    const missed = range(bits.length).filter((n) => !cause(bits.slice(0, n))?.includes(`ends after ${n} bits`));
    expect(missed).toEqual([]);
    expect(cause(`${bits}0`)).toContain(`its fields end after ${bits.length}`);
  }
});

test('random and damaged bits are refused with a cause, or are a report that packs to the same bits', () => {
  const random = randomStream(1, 0, 'test', 0, 0);
  const noise = (length: number) => range(length).reduce((text) => text + (random.uniform() < 0.5 ? '0' : '1'), '');
  const causes = new Set<string>();
  let accepted = 0;
  for (const known of CASES) {
    const config = configOf(known.config);
    const tail = noise(2000);
    for (let trial = 0; trial < 90; trial++) {
      // A third is noise throughout. The others keep most of a valid report, so that they get past part 1.
      const at = Math.floor(random.uniform() ** 2 * known.bits.length);
      const head = trial % 3 ? known.bits.slice(0, at) + noise(6) + known.bits.slice(at + 6) : noise(200);
      const cause = refusal(() => {
        const { indices, length } = read(config, head + tail);
        const text = (head + tail).slice(0, length);
        expect(written(config, indices).text).toBe(text);
        expect(decodePmi(config, fromText(text)).every(({ data }) => data.every(Number.isFinite))).toBe(true);
        accepted++;
      });
      if (cause) causes.add(cause);
    }
  }
  expect(accepted).toBeGreaterThan(1000);
  for (const cause of [
    /RI at bit 0 has the code 3, but the largest is 2/,
    /i1,1 at bit \d+ has the code/,
    /i1,2 at bit \d+ has the code/,
    /i1,6 at bit \d+ has the code/,
    /part 1 counts amplitudes in a second layer/,
    /non-zero amplitudes, but its i1,4 has/,
    /non-zero coefficients, but rank \d takes/,
    /non-zero coefficients, but the bitmap has/,
    /names no non-zero coefficient on tap 0/,
    /the code 0, which is reserved/,
  ]) {
    expect([...causes]).toContainEqual(expect.stringMatching(cause));
  }
});

test('a layer may not take more than its share of the coefficients', () => {
  const known = CASES.find(({ name }: Case) => name === 'etype2-06');
  const indices = indicesOf(known);
  const [first, second] = indices.layers;
  first.k2[first.k2.indexOf(ABSENT)] = 0;
  second.k2[second.k2.findLastIndex((code: number) => code !== ABSENT)] = ABSENT;
  const config = configOf(known.config);
  expect(() => read(config, written(config, indices).text)).toThrow(
    'layer 0 has 17 non-zero coefficients, but K0 is 16',
  );
});
