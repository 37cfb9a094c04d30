// The vectors come from the NumPy model: see reference/make_vectors.py.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { applyOverrides, prepareScenario, readScenarioFile } from '../../../../shared/files/scenario/index.js';
import { ARCHITECTURES, allRates, largestGap } from './support.js';

const VARIANTS = {
  'ecsi-sc': ['scheme=ecsi-sc'],
  'ecsi-ic': ['scheme=ecsi-ic'],
  'ecsi-ic differential': ['scheme=ecsi-ic', 'feedback.differential=true'],
  'ecsi-ic weighted': ['scheme=ecsi-ic', 'precoding.weighted=true'],
};

describe.each(['paper', 'small', 'odd-sizes'])('the %s vectors', (name) => {
  const base = `test/fixtures/vectors/${name}`;
  const expected = JSON.parse(readFileSync(`${base}.expected.json`, 'utf8'));
  const prepare = async (settings: string[]) =>
    prepareScenario(applyOverrides(await readScenarioFile(`${base}.scenario.json`), settings));

  describe.each(ARCHITECTURES)('%s', (architecture) => {
    test.each(Object.entries(VARIANTS))('%s has the stream rates of every round', async (variant, settings) => {
      const result = runInProcess(await prepare([architecture, ...settings]));
      expect(result.serving).toEqual(expected.serving);
      expect(largestGap(allRates(result), expected.streamRatesByRound[variant].flat(2))).toBeLessThan(1e-4);
    });

    test.each(['sc', 'ic'])('csi-%s stays at the rates of round 0', async (suffix) => {
      const { rounds } = runInProcess(await prepare([architecture, `scheme=csi-${suffix}`]));
      const first = expected.streamRatesByRound[`ecsi-${suffix}`][0].flat();
      for (const { streamRates } of rounds) expect(largestGap(streamRates.flat(), first)).toBeLessThan(1e-4);
    });
  });

  test('UE 0 sends exactly these bits', async () => {
    const sent: string[] = [];
    runInProcess(await prepare(['scheme=csi-ic']), {
      onMessage: ({ message: { body } }) => {
        if (body.type !== 'report' || body.ue !== 0) return;
        sent.push(...body.links.map(({ payload }) => Buffer.from(payload).toString('hex')));
      },
    });
    expect(sent).toEqual(expected.csiReportsOfUe0.map(({ hex }: { hex: string }) => hex));
  });
});
