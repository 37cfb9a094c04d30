import { expect, test } from 'vitest';
import { InputError, ProtocolError } from '../../../../../shared/errors.js';
import { normSquared, scale, zeros } from '../../../../../shared/numeric/linalg/index.js';
import { decodePmi, encodePmi, type PmiConfig } from '../../../../../shared/radio/codebook/nr/library.js';
import { gaussian, mean, range } from '../../../../support/matrices.js';
import { CASES, configOf, fromText, SEARCH, searchVectors, sgcs } from './support.js';

test.each<(typeof SEARCH)[0]>(SEARCH.results)('$name at rank $rank finds as much as the NumPy search', (expected) => {
  const config = configOf(expected.config);
  const found = searchVectors(expected.rank).map((vectors) =>
    sgcs(vectors, decodePmi(config, encodePmi(config, vectors))),
  );
  expect(mean(found)).toBeGreaterThan(expected.mean_sgcs - SEARCH.tolerance);
});

test('Type I finds each of its own codewords, at every rank', () => {
  for (const known of CASES.filter(({ name }: { name: string }) => name.startsWith('type1'))) {
    const config = configOf(known.config);
    const codeword = decodePmi(config, fromText(known.bits));
    expect(sgcs(codeword, decodePmi(config, encodePmi(config, codeword))), known.name).toBeCloseTo(1, 9);
  }
});

test('every configuration makes a valid report of noise, and of nothing', () => {
  for (const known of CASES) {
    const config = configOf(known.config);
    const size = [known.indices.rank, 2 * config.columns * config.rows] as const;
    for (const vectors of [
      range(config.subbands).map((t) => gaussian(...size, t)),
      range(config.subbands).map(() => zeros(...size)),
    ]) {
      const precoders = decodePmi(config, encodePmi(config, vectors));
      for (const precoder of precoders) expect(normSquared(precoder), known.name).toBeCloseTo(1, 9);
    }
  }
});

const URBAN: PmiConfig = { codebook: 'etype2', columns: 8, rows: 2, subbands: 13 };

test('the scale of the vectors does not matter', () => {
  const [vectors] = searchVectors(2);
  const scaled = (factor: number) => vectors.map((matrix) => scale(matrix, factor));
  for (const factor of [2 ** -600, 2 ** 600])
    expect(encodePmi(URBAN, scaled(factor))).toEqual(encodePmi(URBAN, vectors));
});

test.each<[object, string]>([
  [{ codebook: 'type3' }, 'codebook is "type3", but must be type1, type2 or etype2.'],
  [{ columns: 2, rows: 8 }, 'columns × rows is 2×8, but must be one of 2×1, 2×2, 4×1,'],
  [{ subbands: 20 }, 'must be 1 to 19 for etype2, or to 38 with precodersPerSubband 2'],
  [{ combination: 9 }, 'combination is 9, but must be 1 to 8.'],
  [{ combination: 7, columns: 4 }, '7 and 8 need 32 ports'],
  [{ combination: 8, maxRank: 3 }, 'must be 1 or 2 for etype2 with combination 8'],
  [{ columns: 2, rows: 1 }, 'combination is 6, but must be 1 or 2 on a panel of 4 ports.'],
  [{ codebook: 'type2', maxRank: 3 }, 'maxRank is 3, but must be 1 or 2 for type2.'],
  [{ codebook: 'type2', phases: 16 }, 'phases is 16, but must be 4 or 8.'],
  [{ n3: 13 }, 'config has no key n3.'],
  [{ subbands: 12 }, 'a matrix for each of the 12 subbands, but has 13'],
  [{ columns: 4 }, 'is 2 × 32, but must have a column for each of the 16 ports'],
  [{ maxRank: 1 }, 'must have 1 to 1 layers'],
])('%j is refused with what is allowed', (change, message) => {
  const task = () => encodePmi({ ...URBAN, ...change }, Array(13).fill(gaussian(2, 32)));
  expect(task).toThrow(InputError);
  expect(task).toThrow(message);
});

test('values that are not finite, and bytes that do not fit their count, are refused', () => {
  expect(() => encodePmi(URBAN, Array(13).fill(scale(gaussian(1, 32), Number.NaN)))).toThrow('not finite');
  expect(() => decodePmi(URBAN, { bytes: new Uint8Array(3), bitCount: 300 })).toThrow(ProtocolError);
});
