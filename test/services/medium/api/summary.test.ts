import { expect, test } from 'vitest';
import { summaryOf } from '../../../../services/medium/api/summary.js';
import type { RunSummary } from '../../../../services/medium/types.js';
import { listPresets, resolveScenario, type ScenarioInput } from '../../../../shared/files/scenario/index.js';

test('a run is described by its changes to the nearest preset with a larger network', () => {
  const presetOf = (input: ScenarioInput): unknown =>
    summaryOf({ scenario: resolveScenario(input) } as RunSummary).preset;
  const urban = listPresets().find(({ name }) => name === 'urban-nr')?.input;
  expect(presetOf({ ...urban, seed: 7 })).toEqual({ name: 'urban-nr', differences: ['seed=7'] });
  expect(presetOf({ seed: 7, rounds: 8 })).toBeUndefined();
});
