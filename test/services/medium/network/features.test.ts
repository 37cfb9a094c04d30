import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { runSettings } from '../../../../services/medium/engine/plan.js';
import { resolveScenario } from '../../../../shared/files/scenario/index.js';
import { missingFeatures } from '../../../../shared/network/protocol/features.js';
import { fixture } from '../../../release/release.js';
import { small, startNetwork, until, withoutNodes } from './network.js';
import { attachRogue } from './rogue.js';

test('a node that lacks a feature is told so once, still plays other runs, and can be replaced', async () => {
  const network = await startNetwork({ nodeTimeoutMs: 2000 });
  const { medium, url } = network;
  const wide = small({ band: { subbands: 2 }, feedback: { whiten: true }, rounds: 2 });
  const lack = 'the features "subbands" (for band.subbands) and "whiten" (for feedback.whiten)';
  network.hostAll(wide, 'ue0');
  const { id } = medium.submit(wide);
  const { rejected } = await attachRogue(url, 'ue', (envelope) => [envelope]);
  expect(await rejected).toMatchObject({
    reason: `ue0 cannot take part in run 1. Its Hello lacks ${lack}.`,
    retry: true,
  });
  await until(() => expect(medium.run(id).waitingFor).toBe(`Waiting for ue0 to be started with ${lack}.`));

  const old = await attachRogue(url, 'ue', (envelope) => [envelope]);
  expect((await network.run(small({ rounds: 1 }))).events).toEqual([]);
  expect(medium.run(id).state).toBe('waiting');
  old.air.close();
  network.host('ue', { id: 0 });
  expect(withoutNodes(await network.finish(id))).toEqual(withoutNodes(runInProcess(wide)));
});

test('no run of the release needs a feature', () => {
  for (const { result } of fixture('runs.json')) {
    const settings = runSettings(resolveScenario(result.scenario), []);
    for (const role of ['bs', 'ue', 'central-unit'] as const) expect(missingFeatures(settings, role)).toEqual([]);
  }
});
