import { expect, it } from 'vitest';
import { runSweep } from '../../../lab/sweep/index.js';
import { planSweep } from '../../../lab/sweep/plan/plan.js';
import { PluginError } from '../../../shared/errors.js';
import { loadPlugins } from '../../../shared/files/plugins/index.js';
import { PLUGGED, SMALL, writePlugin } from './support.js';

it('runs a plug-in on threads, varies its options, and warns of one that it does not read', async () => {
  const { points, plugins, warnings } = await runSweep({
    scenario: SMALL,
    plugins: [writePlugin()],
    vary: { 'precoding.design': ['mmse', 'scaled'], 'options.share': [1, 1e-4], 'options.shar': [1, 2] },
    baseline: { 'precoding.design': 'mmse' },
    drops: 3,
    workers: 2,
  });
  expect(points[4].versusBaseline).toEqual({ difference: 0, ci95: 0, ratio: 1, ratioCi95: 0 });
  expect(points[6].versusBaseline.difference).toBeLessThan(-1);
  expect(plugins).toEqual([{ name: 'scaled.mjs', hash: expect.stringMatching(/^[0-9a-f]{64}$/) }]);
  expect(warnings.filter((text) => text.startsWith('Varying'))).toEqual([
    expect.stringMatching(/options\.shar changes nothing.*reads an option/),
  ]);
});

it("keeps the drops of a plug-in's two versions apart, and shares those that do not use it", async () => {
  async function fingerprints(file) {
    const plugins = loadPlugins([file]);
    plugins.close();
    const { tasks } = await planSweep({ vary: { 'precoding.design': ['mmse', 'scaled'] } }, { plugins });
    return tasks.map(({ fingerprint }) => fingerprint);
  }
  const first = await fingerprints(writePlugin());
  const changed = await fingerprints(writePlugin('powerW /= 2;'));
  expect(await fingerprints(writePlugin())).toEqual(first);
  expect(changed[0]).toBe(first[0]);
  expect(changed[1]).not.toBe(first[1]);
});

it("ends with a plug-in's failure, its point and its drop", async () => {
  const plugins = [writePlugin("throw new Error('singular');")];
  const error = await runSweep({ scenario: PLUGGED, plugins, vary: { seed: [7] }, workers: 1 }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(PluginError);
  expect(error.message).toMatch(/seed=7: drop \d+: .*scaled\.mjs.*singular/s);
});
