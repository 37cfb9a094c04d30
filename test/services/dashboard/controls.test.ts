import { expect, test } from 'vitest';
import type { RunResult } from '../../../shared/files/result/types.js';
import { startApi } from '../medium/api/api.js';
import { small, TOKEN, until } from '../medium/network/network.js';
import { openTab, shows } from './browser.js';

const SLOW = { timeout: 240_000 };

test('faults from the map are recorded, and the timeline and the filters find them', SLOW, async (context) => {
  const api = await startApi();
  const id = await api.pausedAfter(small({ backhaul: { latencyMs: 1 }, uplink: { latencyMs: 0.5 } }), 2);
  const { page, errors, panel, button } = await openTab(context, `${api.url}/#token=${TOKEN}`);
  const card = page.getByRole('group', { name: 'Chosen on the map' });

  await panel('Network').locator('[data-name="bs0"]').click();
  await card.getByLabel('Backhaul link').selectOption({ label: 'to bs1' });
  await card.getByRole('button', { name: 'Cut' }).click();
  await shows(card, /bs0 – bs1: cut.*Holds from round 2/);
  await api.step(id, 2);
  await button('Close').click();
  await panel('Network').locator('[data-name="bs0 bs1"] .cross').click({ force: true });
  await card.getByLabel(/^Latency/).fill('slow');
  await page.keyboard.press('Enter');
  await shows(card.getByRole('alert'), /latencyMs.*slow/);
  await card.getByLabel(/^Latency/).fill('3');
  await page.keyboard.press('Enter');
  await shows(card, 'cut, 3 ms');
  await card.getByRole('button', { name: 'Restore' }).click();
  await shows(card, 'bs0 – bs1: 3 ms');

  await panel('Network').locator('[data-name="ue3"]').click();
  await button('Take off the air').click();
  await button('Bring back').waitFor();
  await api.step(id, 1);
  await shows(panel('Network'), '5 of 6 nodes');
  await button('Bring back').click();
  await button('Uplink', 'Links of this run').click();
  await until(async () =>
    expect(
      await panel('Links of this run')
        .getByLabel(/^Latency/)
        .inputValue(),
    ).toBe('0.5'),
  );
  await button('Uplink…').click();
  await card.getByLabel(/^Latency/).fill('0.25');
  await page.keyboard.press('Enter');
  await shows(card, 'uplink: 0.25 ms');
  await button('Resume').click();
  await shows(panel('Run controls'), 'done');
  const { scenario } = (await api.medium.result(id)) as RunResult;
  expect(scenario.backhaul.changes).toEqual([
    { round: 2, between: [0, 1], cut: true },
    { round: 4, between: [0, 1], latencyMs: 3 },
    { round: 4, between: [0, 1], cut: false },
  ]);
  expect(scenario.uplink.changes).toEqual([{ round: 5, latencyMs: 0.25 }]);
  expect(scenario.nodeChanges).toEqual([
    { round: 4, node: 'ue3', onAir: false },
    { round: 5, node: 'ue3', onAir: true },
  ]);

  const legs = page.getByRole('list', { name: 'Legs' });
  await page.goto(`${api.url}/?run=${id}&round=1`);
  await page.getByLabel('Reports of').selectOption('ue1');
  await page.getByLabel('To the precoders of').selectOption({ label: 'to bs1' });
  await shows(legs, /ue1 → bs0: 0.5 ms.*bs0 → bs1: 1 ms.*waits at bs1: 0.5 ms.*used by bs1 in round 2, after 2 ms/);
  await button('Later report').click();
  await shows(legs, /bs0 → bs1: dropped.*No precoder used it/);
  await button('By BS').click();
  await shows(panel('Timeline').getByRole('img'), /bs0.*2 ms.*bs1.*dropped/);
  await button('ue1 → bs0: 0.5 ms').click();
  await shows(panel('Message'), /report, ue1 → bs0.*round 2/);

  const rungs = page.getByRole('listbox', { name: 'Messages' }).getByRole('option');
  await page.getByLabel('only dropped').check();
  await until(async () => expect(await rungs.count()).toBe(2));
  await button('Later round').click();
  await shows(panel('Ladder'), 'round 3');
  await button('Later round').click();
  await shows(panel('Ladder').getByRole('alert'), 'No later round has such a message.');
  await page.getByLabel('only dropped').uncheck();
  await page.getByLabel('Node', { exact: true }).selectOption('ue2');
  await page.getByLabel('Type', { exact: true }).selectOption('report');
  await until(async () =>
    expect(await rungs.allTextContents()).toEqual([
      expect.stringContaining('report (takes 0.5 ms)'),
      expect.stringContaining('report (took 0.5 ms)'),
    ]),
  );
  expect(errors).toEqual([expect.stringContaining('400')]);
});

test('the address, names, plots, the read-only link and deleting', SLOW, async (context) => {
  const api = await startApi();
  const first = (await api.medium.result(await api.play())) as RunResult;
  await api.play({ scheme: 'csi-ic', rounds: 2 });
  const { page, errors, panel, button, save, savePlot } = await openTab(context, `${api.url}/#token=${TOKEN}`);

  await page.getByRole('button', { name: /^Run 1/ }).click();
  await shows(panel('Round'), 'Round 8 of 8');
  await page.getByRole('slider').fill('3');
  await shows(panel('Message'), 'round 3');
  await page.getByRole('option', { name: /^ue1 to bs0: report/ }).click();
  await page.reload();
  await shows(panel('Message'), /report, ue1 → bs0.*round 3/);
  await page.goBack();
  await shows(panel('Message'), /report, ue0 → bs0.*round 3/);

  const name = '=1+1,"<img src=x>/../a';
  await button('Rename').click();
  await page.getByLabel('Name', { exact: true }).fill(name);
  await button('Save name').click();
  await shows(panel('Sum rate'), `${name} (1)`);
  expect(await page.locator('img').count()).toBe(0);
  expect((await save(button('Result'))).name).toMatch(/^[\w.-]+\.json$/);
  const csv = await savePlot('Sum rate', 'CSV');
  const [header, ...rows] = csv.text.trim().split(/\r?\n/);
  expect(csv.name).toBe('run-1-rate.csv');
  expect(header).toBe(`Round,"'=1+1,""<img src=x>/../a (1): Sum rate (bit/s/Hz)"`);
  expect(rows).toEqual(first.rounds.map(({ round, sumRate }) => `${round},${sumRate}`));

  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await panel('Sum rate').evaluate((one) => getComputedStyle(one).backgroundColor)).toBe('rgb(24, 33, 43)');
  const { text: svg } = await savePlot('Sum rate', 'SVG');
  expect(svg).toContain('&lt;img src=x&gt;');
  // The scheme's colour in the command's figures, #D55E00, and nothing that needs the page's style sheets.
  expect(svg).toContain('stroke="rgb(213, 94, 0)"');
  expect(svg).not.toMatch(/var\(|class=|light-dark/);

  await button('Enlarge', 'Sum rate').click();
  const plot = panel('Sum rate').getByRole('img');
  await until(async () => expect((await plot.boundingBox())?.width).toBeGreaterThan(1200));
  await shows(plot, /^012345678/);
  await page.mouse.move(640, 300);
  await page.mouse.down();
  await page.mouse.move(1000, 300, { steps: 2 });
  await page.mouse.up();
  await shows(plot, /^456/);
  await button('Reset zoom').click();
  await shows(plot, /^012345678/);
  await page.keyboard.press('Escape');

  const map = panel('Network').getByRole('img');
  const bs0 = map.locator('[data-name="bs0"]');
  const [frame, before] = [await map.boundingBox(), await bs0.boundingBox()];
  await map.dragTo(map, {
    sourcePosition: { x: (frame?.width ?? 0) / 2, y: 30 },
    targetPosition: { x: (frame?.width ?? 0) - 30, y: 130 },
  });
  await until(async () => expect(await bs0.boundingBox()).not.toEqual(before));
  await button('Reset zoom', 'Network').click();
  await until(async () => expect(await bs0.boundingBox()).toEqual(before));

  const clipped = (): Promise<unknown[]> =>
    page
      .locator('html, main, aside, .panel, .tools, .readout, .round-picker')
      .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className));
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    await until(async () => expect(await clipped()).toEqual([]));
    if (width > 390) continue;
    await button('All runs, or a new one').click();
    expect((await panel('Runs').boundingBox())?.y).toBeLessThan(400);
  }

  await button('Share').click();
  const link = await page.getByLabel('Read-only link').inputValue();
  expect(link).not.toContain(TOKEN);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await button('Copy').click();
  await until(async () => expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link));
  await api.pausedAfter(small(), 1);
  const guest = await openTab(context, link);
  await shows(guest.page.getByRole('banner'), 'Read-only');
  await shows(guest.panel('Round'), 'Round 3 of 8');
  expect(JSON.parse(String((await guest.save(guest.button('Result'))).bytes)).rounds).toEqual(first.rounds);
  const changers = guest.page.getByRole('button', { name: /^(Start|Rename|Delete|Resume|Step|Stop|Apply|Cut|Take)/ });
  expect(await changers.count()).toBe(0);
  await guest.page.getByRole('button', { name: /^Run 3/ }).click();
  await guest.panel('Network').locator('[data-name="bs0"]').click();
  await guest.button('Close').waitFor();
  expect(await changers.count()).toBe(0);

  await page.keyboard.press('Escape');
  await button('Delete').click();
  await button('Keep it').click();
  expect(api.medium.runs()).toHaveLength(3);
  await button('Delete').click();
  await button('Delete run 1').click();
  await guest.page.goBack();
  await guest.page.goBack();
  await shows(guest.page.getByRole('main'), 'This medium has no run 1');
  expect(api.medium.runs().map(({ id }) => id)).toEqual(['2', '3']);
  expect([...errors, ...guest.errors]).toEqual([]);
});
