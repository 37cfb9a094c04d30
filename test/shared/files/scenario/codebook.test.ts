import { expect, test } from 'vitest';
import { applyOverrides, readScenarioFile } from '../../../../shared/files/scenario/index.js';
import { resolveScenario } from '../../../../shared/files/scenario/resolve.js';

const preset = await readScenarioFile('urban-nr');
const resolved = (settings: string) => resolveScenario(applyOverrides(preset, settings.split(' ')));

test('an NR scenario spells out its settings, and resolves to itself', () => {
  const scenario = resolved('feedback.nr.combination=2');
  expect(scenario.feedback).toMatchObject({ codebook: 'etype2', whiten: true, nr: { combination: 2, phases: 8 } });
  expect(resolveScenario(scenario)).toEqual(scenario);
  expect(Object.keys(resolveScenario({}).feedback)).not.toContain('nr');
});

test("the rank shrinks to the codebook's highest, whatever feedback.beams is", () => {
  const rankOf = (codebook: 'type1' | 'type2') =>
    resolveScenario({
      channel: { model: 'umi' },
      bs: { array: { polarizations: 2, columns: 4, rows: 2 } },
      feedback: { codebook, beams: 1 },
    }).feedback.rank;
  expect([rankOf('type1'), rankOf('type2')]).toEqual([4, 2]);
});

test.each([
  ['bs.array.columns=5', 'needs 2 polarizations and columns × rows of 2×1, 2×2, 4×1, 3×2,'],
  ['bs.array.polarizations=1', 'But bs.array has 1 polarization and 8×2.'],
  ['band.subbands=20', 'band.subbands is 20, but must be 1 to 19 for etype2, or to 38 with precodersPerSubband 2.'],
  ['feedback.codebook=type2 feedback.rank=3', 'feedback.rank is 3, but must be 1 or 2 for type2.'],
  ['feedback.codebook=type2 feedback.nr.phases=6', 'feedback.nr.phases is 6, but must be 4 or 8.'],
  ['feedback.nr.combination=7 bs.array.rows=1', 'must be 1 to 6: 7 and 8 need 32 ports'],
  ['feedback.nr.combination=1 band.subbands=2 feedback.rank=3', 'holds only 2 coefficients'],
  ['feedback.differential=true', "must be paper for differential feedback, which needs each layer's phase"],
  ['scheme=csi-jt', 'must be paper for the scheme csi-jt'],
  ['feedback.lossless=true', 'feedback.lossless is true. Keep one.'],
])('%s is refused once, with what is allowed', (settings, message) => {
  expect(() => resolved(settings)).toThrow(expect.objectContaining({ problems: [expect.anything()] }));
  expect(() => resolved(settings)).toThrow(message);
});
