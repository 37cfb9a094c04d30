import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fewDropsEstimate, meanOf } from '../../../lab/figures/analysis/bootstrap.js';
import { measure } from '../../../lab/figures/analysis/measure.js';
import { nr } from '../../../lab/figures/experiments/nr/index.js';
import { runScenario } from '../../../lab/run/scenario-runs.js';
import { applyOverrides, readScenarioFile } from '../../../shared/files/scenario/index.js';
import { RunningMean } from '../../../shared/numeric/statistics.js';
import { scratchFolder } from '../../support/cli.js';

test("the NR experiment's figures hold what the schemes give by themselves", { timeout: 120_000 }, async () => {
  const small = ['layout.sites=1', 'layout.uesPerSector=1', 'band.subbands=3', 'rounds=1', 'precoding.csiIterations=2'];
  const scenario = applyOverrides(await readScenarioFile('urban'), small);
  const preset = join(scratchFolder(), 'small.json');
  writeFileSync(preset, JSON.stringify(scenario));
  const { figures, findings } = nr.evaluate(await measure([{ ...nr, preset }], 1, { workers: 1 }));
  const row = (name, ...start) =>
    [...figures, ...findings]
      .find((each) => each.name === name)
      .data.rows.find((cells) => start.every((cell, i) => cells[i] === cell));

  const run = (...keys) =>
    runScenario(applyOverrides(scenario, ['feedback.codebook=type2', 'feedback.whiten=true', ...keys]));
  const [
    {
      rounds: [csi],
    },
    {
      rounds: [, ecsi],
    },
  ] = [await run('scheme=csi-ic'), await run('scheme=ecsi-ic')];
  expect(row('nr-ic', 'Whitened CSI, type2').slice(1, 3)).toEqual([csi.feedbackBits / 3, csi.sumRate / 3]);
  expect(row('nr-ic', 'ECSI, type2').slice(1, 3)).toEqual([ecsi.feedbackBits / 3, ecsi.sumRate / 3]);
  expect(row('nr-gain', 'type2', 'ic', 'true')[3]).toBeCloseTo(100 * (ecsi.sumRate / csi.sumRate - 1), 9);
  const [worst, next] = ecsi.streamRates.map(([first, second]) => first + second).sort((a, b) => a - b);
  expect(row('nr-ic-p5', 'ECSI, type2')[2]).toBeCloseTo(worst + 0.1 * (next - worst), 9);
  for (const { name, data } of figures)
    expect(JSON.stringify(data.rows.map((cells) => cells.at(-3))), name).not.toContain('null');
});

test("on few drops, a mean's interval is about as wide as Student's", () => {
  const values = [3.1, 4.6, 5, 5.5, 6.8];
  const student = new RunningMean();
  for (const value of values) student.add(value);
  const [low, high] = fewDropsEstimate(meanOf(values), values.length).interval;
  expect((high - low) / 2 / student.ci95()).toBeCloseTo(1, 1);
});
