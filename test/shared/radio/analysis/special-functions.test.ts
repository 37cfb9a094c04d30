import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../shared/errors.js';
import { beamSelection, conditionalNoiseEnergy, marcumQ, nuttallQ } from '../../../../shared/radio/analysis/index.js';
import scipy from '../../../fixtures/analysis/values.json';

describe('against SciPy', () => {
  test.each(Object.entries({ marcumQ, nuttallQ, conditionalNoiseEnergy }))('%s', (name, compute) => {
    expect(scipy[name].length).toBeGreaterThan(20);
    for (const row of scipy[name]) {
      expect(Math.abs(compute(...row.slice(0, -1)) / row.at(-1) - 1), String(row)).toBeLessThan(1e-10);
    }
  });

  test.each(scipy.beamSelection)('a near tie between beams at noise variance $noiseVariance', (expected) => {
    const { threshold, probabilities } = beamSelection(expected);
    expect(threshold / expected.threshold).toBeCloseTo(1, 8);
    expect(probabilities).toEqual(expected.probabilities.map((probability) => expect.closeTo(probability, 8)));
  });
});

test("the corrected formulas give the drawn values, which the paper's printed ones miss", () => {
  // 2·10⁶ draws with g = 1.3 + 0.4j, σ² = 0.7 and T = 2 gave 0.552 and 0.783. As printed, they are 0.603 and 1.565.
  expect(marcumQ(1, Math.sqrt((2 * 1.85) / 0.7), Math.sqrt((2 * 2) / 0.7))).toBeCloseTo(0.552, 2);
  expect(conditionalNoiseEnergy(1.85, 2, 0.7)).toBeCloseTo(0.783, 2);
});

test('the conditional noise is exact where the selection probability underflows', () => {
  // Without a signal, |n|² is exponential and has no memory.
  expect(marcumQ(1, 0, 200)).toBe(0);
  expect(conditionalNoiseEnergy(0, 2e4, 1)).toBeCloseTo(2e4 + 1, 7);
});

describe('beam selection', () => {
  const select = (energies, beams) => beamSelection({ energies, beams, order: 2, noiseVariance: 1e-8 });

  test('takes every beam if L = M', () => {
    expect(select([1, 0, 2], 3)).toEqual({ threshold: 0, probabilities: [1, 1, 1] });
  });

  test.each([0, 5])('shares the places among beams of equal energy %d', (energy) => {
    expect(select([energy, energy, energy, energy], 1).probabilities).toEqual(Array(4).fill(expect.closeTo(0.25, 8)));
  });

  test('puts the threshold midway in amplitude when the choice is certain', () => {
    expect(select([1, 9], 1)).toEqual({ threshold: expect.closeTo(4, 6), probabilities: [0, 1] });
  });
});

test.each([
  [() => marcumQ(0, 1, 1), /order is 0/],
  [() => marcumQ(1, Number.NaN, 1), /a is NaN/],
  [() => nuttallQ(1.5, 0, 1, 1), /m is 1.5/],
  [() => conditionalNoiseEnergy(1, 1, 0), /noiseVariance is 0/],
  [() => beamSelection({ energies: [1], beams: 2, order: 1, noiseVariance: 1 }), /beams is 2/],
  [() => beamSelection({ energies: [1e300, 1], beams: 1, order: 1, noiseVariance: 1e-300 }), /Infinity/],
])('bad argument %# is named', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
