import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sweeperFor } from '../../../lab/sweep/hosted/sweeper.js';
import type { DecodedMessage } from '../../../services/medium/api/shapes.js';
import type { SweepPointView, SweepView } from '../../../services/medium/sweeps/shapes.js';
import { loadPlugins } from '../../../shared/files/plugins/index.js';
import { resolveScenario } from '../../../shared/files/scenario/index.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import { scratchFolder } from '../../support/cli.js';
import { startApi } from '../medium/api/api.js';
import { small, startNetwork, TOKEN, until } from '../medium/network/network.js';
import { openTab, shows } from './browser.js';

const SLOW = { timeout: 240_000 };

function rowsOf({ text }: { text: string }): string[][] {
  return text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));
}

test(
  'an urban run shows its sectors, subbands and PMIs, a plug-in its bits, and a tracked run its predictions',
  SLOW,
  async (context) => {
    const plugins = loadPlugins([join(PACKAGE_ROOT, 'examples/plugins/sparse.mjs')]);
    onTestFinished(() => plugins?.close());
    const network = await startNetwork({ api: true, plugins });
    network.host('bs', { count: 3, plugins });
    network.host('ue', { count: 4, plugins });
    const scenario = resolveScenario({
      rounds: 2,
      bs: { array: { polarizations: 2, columns: 4, rows: 1 } },
      ue: { array: { polarizations: 2, columns: 1, rows: 1 }, streams: 2 },
      band: { subbands: 4 },
      channel: { model: 'umi' },
      layout: { sites: 1, uesPerSector: 1 },
      feedback: { codebook: 'etype2', rank: 2 },
      precoding: { csiIterations: 2 },
    });
    const { layout, rounds, sinrDb } = await network.run({ scenario });
    const { page, errors, panel, button, savePlot } = await openTab(context, `${network.url}/#token=${TOKEN}`);

    await shows(panel('Message'), /etype2, rank 2, PMI of \d+ bits · 4 subbands.*Error −/);
    const map = panel('Network');
    expect((await map.locator('.sectors').getAttribute('d'))?.match(/z/g)).toHaveLength(3);
    expect(await map.locator('.indoor').count()).toBe(layout?.ueIndoor?.filter(Boolean).length);
    await page.getByLabel('Distribution of', { exact: true }).selectOption('SINR');
    expect(rowsOf(await savePlot('Distribution', 'CSV')).map(([value]) => Number(value))).toEqual(sinrDb);
    expect(rowsOf(await savePlot('Power of the BSs', 'CSV')).map(([, ...watts]) => watts.map(Number))).toEqual(
      rounds.map(({ bsPowerW }) => bsPowerW),
    );
    await button('W').click();
    expect(rowsOf(await savePlot('Cells', 'CSV')).map(([, watts]) => Number(watts))).toEqual(rounds[2].bsPowerW);

    const [answer] = await Promise.all([
      page.waitForResponse(/messages\/1\/\d+$/),
      page.getByRole('option', { name: /^ue1 to bs1: report/ }).click(),
    ]);
    const { decoded }: DecodedMessage = await answer.json();
    const { pmi, magnitudes } = decoded.reports[0].links[1];
    await shows(panel('Message'), 'ECSI of ue1 on bs1');
    await page.getByLabel('Stream', { exact: true }).selectOption('Stream 1');
    await page.getByLabel('Subband', { exact: true }).selectOption('Across the band');
    const levels = rowsOf(await savePlot('Message', 'CSV')).map(([, level]) => Number(level));
    const rowDb = (row: number): number => 20 * Math.log10(Math.hypot(...magnitudes[row]));
    expect(levels.map((level) => level - levels[0])).toEqual(
      [1, 3, 5, 7].map((row) => expect.closeTo(rowDb(row) - rowDb(1), 9)),
    );
    await button('Grid').click();
    const beams = pmi?.grid.beams.map(({ beam }) => String(beam));
    await until(async () => expect(await page.locator('.beam text').allTextContents()).toEqual(beams));
    await button('Coefficients').click();
    await button('Layer 1').click();
    const ofLayer = pmi?.coefficients?.values.filter(({ layer }) => layer === 1) ?? [];
    await until(async () => expect(await page.locator('.coefficient').count()).toBe(ofLayer.length));
    await button('Bits').click();
    await shows(panel('Message'), /RI part1011rank 2.*i1,8/);

    const rankOne = { ue: { streams: 2 }, channel: { paths: 1 } };
    await network.run({ ...small({ rounds: 2, ...rankOne, feedback: { coding: 'sparse' } }), plugins });
    await page.getByRole('button', { name: /^Run 2/ }).click();
    await shows(page.locator('main > .warning'), /ue\.streams/);
    await shows(panel('Message'), /coded by the plug-in sparse · \d+ bits.*payload 0[01]{8} [01]{8}/);

    const tracked = await network.run(small({ scheme: 'tracked-ic', ue: { speedKmh: 3 } }));
    await page.getByRole('button', { name: /^Run 3/ }).click();
    await shows(
      panel('Message'),
      /Tracked CSI of ue0.*True channel.*Reported channel.*Predicted channel.*Prediction error −/,
    );
    expect(rowsOf(await savePlot('Accuracy', 'CSV')).at(-1)).toEqual([
      '8',
      String(tracked.rounds[8].predictionErrorDb),
    ]);
    await button('Bits').click();
    await shows(panel('Message'), 'of the combiner, stream 0, antenna 1');
    expect(errors).toEqual([]);
  },
);

test('a sweep starts from the form, and a drop of it opens as a run', SLOW, async (context) => {
  const api = await startApi({ sweeper: sweeperFor(scratchFolder()) });
  await api.play({ rounds: 2 });
  const { page, errors, panel, button, save, savePlot } = await openTab(context, `${api.url}/#token=${TOKEN}`);
  await button('Edit a copy').click();
  await until(async () => expect(await page.locator('[name="rounds"]').inputValue()).toBe('2'));
  await button('Sweep').click();
  await button('Remove key 2').click();
  await button('Vary another key').click();
  await page.getByLabel('Varied key 2').fill('backhaul.latency');
  await page.getByLabel('Values 2').fill('0:2:4');
  await page.getByLabel('Drops for each point').fill('3');
  await button('Start sweep').click();
  await shows(page.getByRole('alert'), /backhaul\.latency.*latencyMs/);
  await page.getByLabel('Varied key 2').fill('backhaul.latencyMs');
  await button('Start sweep').click();
  await shows(panel('Sweep controls'), /Sweep 1done.*18 of 18 drops/);

  const { points } = await api.ask<SweepView>('/api/sweeps/1');
  await shows(panel('Points'), `${points[5].meanSumRate?.toFixed(2)} ± ${points[5].ci95?.toFixed(2)}`);
  expect(rowsOf(await savePlot('Mean sum rate', 'CSV')).map((row) => row.map(Number))).toEqual(
    [0, 1, 2].map((at) => [
      2 * at,
      ...[at, at + 3].flatMap((index) => [points[index].meanSumRate, points[index].ci95]),
    ]),
  );
  expect(JSON.parse(String((await save(button('Result'))).bytes)).points).toHaveLength(6);
  await page.getByLabel('Horizontal axis').selectOption('against scheme');
  await shows(panel('Mean sum rate'), 'latencyMs=4');

  await page.getByLabel('Point 4').check();
  const ratio = (points[1].meanSumRate as number) / (points[4].meanSumRate as number);
  await shows(panel('Points'), new RegExp(`Ratio to point 4.*${ratio.toFixed(3)} ± 0\\.\\d{3}`));
  await page.getByLabel('Drop', { exact: true }).fill('2');
  await button('Open as a run').click();
  const { sumRates } = await api.ask<SweepPointView>('/api/sweeps/1/points/4');
  await shows(panel('Round'), new RegExp(`Round 2 of 2.*Sum rate${sumRates[2].toFixed(2)}`));
  await page.goBack();
  await button('Delete').click();
  await button('Delete sweep 1').click();
  await until(async () => expect(await api.ask('/api/sweeps')).toEqual([]));

  await page.getByLabel('Drops for each point').fill('50000');
  await button('Start sweep').click();
  await shows(panel('Points'), /[1-9]\d* of 50,000/);
  await panel('Mean sum rate').getByRole('img').waitFor();
  await button('Stop').click();
  await shows(panel('Sweep controls'), 'stopped');
  expect(errors).toEqual([expect.stringContaining('400')]);
});
