import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Route } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { startMedium } from '../../../services/medium/server.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import { startApi } from '../medium/api/api.js';
import { small, startNetwork, TOKEN, until } from '../medium/network/network.js';
import { openTab, shows } from './browser.js';

test('start a run, step it, change the latency, open a report, and overlay two runs', {
  timeout: 240_000,
}, async (context) => {
  const { url, medium, play } = await startApi();
  const first = (await medium.result(await play())) as RunResult;
  const { page, errors, panel, button, field, save } = await openTab(context, `${url}/#token=${TOKEN}`);

  // The finished run is there at once, with a report open.
  await shows(panel('Round'), `Sum rate${first.rounds[8].sumRate.toFixed(2)}`);
  await shows(panel('Message'), /report, ue0 → bs0.*True effective channel/);
  await shows(panel('Bits by link'), `uplink${first.overhead.uplink.payloadBits.toLocaleString('en-US')}`);
  expect(page.url()).not.toContain(TOKEN);

  const held: Route[] = [];
  await page.route('**/validate', (route) => held.push(route), { times: 1 });
  await button('Edit a copy').click();
  await until(() => expect(held).toHaveLength(1));
  expect(await button('Start').isDisabled()).toBe(true);
  await held[0].continue();
  await until(async () => expect(await page.locator('[name="rounds"]').inputValue()).toBe('8'));
  await (await field('feedback.differential')).check();
  await (await field('precoding.weighted')).check();
  await button('Start paused').click();
  await shows(panel('Ladder'), 'held at its start');
  await button('Step').click();
  await shows(panel('Round'), 'Round 0 of 8');
  await page.keyboard.press('n');
  await shows(panel('Round'), 'Round 1 of 8');

  await page.getByLabel(/^Latency/).fill('3');
  await button('Apply').click();
  await shows(panel('Links of this run'), 'Holds from round 2.');
  await button('Step').click();
  await shows(panel('Events'), 'backhaul changed');
  await panel('Ladder').getByLabel('downlink').uncheck();
  await shows(panel('Ladder'), 'forward (takes 3 ms)');

  await page.getByRole('option', { name: /^ue2 to bs1: report/ }).click();
  await shows(
    panel('Message'),
    /ECSI of ue2 on bs1, round 2.*adds to the sum of round 1 · weights \d+.*Sum of reports/,
  );
  await page.keyboard.press('ArrowDown');
  await shows(panel('Message'), 'report, ue3 → bs1');
  await button('Bits').click();
  // Eight beam indices of three bits come first.
  await shows(panel('Message'), /norm stream 024[01]{8}/);

  await button('Resume').click();
  await shows(panel('Run controls'), 'Run 2done');
  await page.getByLabel('Overlay run 1').check();
  await shows(panel('Sum rate'), /Run 2.*Run 1.*Link or node changed/);
  await shows(panel('Distribution'), /Run 2, round 8.*Run 1, round 8/);

  const { feedback, precoding, backhaul } = first.scenario;
  expect(JSON.parse(String((await save(button('Result'))).bytes)).scenario).toEqual({
    ...first.scenario,
    feedback: { ...feedback, differential: true },
    precoding: { ...precoding, weighted: true },
    backhaul: { ...backhaul, changes: [{ round: 2, latencyMs: 3 }] },
  });
  expect((await save(button('Capture'))).bytes.equals(readFileSync((await medium.capture('2'))?.path ?? ''))).toBe(
    true,
  );
  expect(errors).toEqual([]);
});

test('the form shows problems as text beside their fields, and a channel file gets a map', async (context) => {
  const network = await startNetwork({ api: true, dataDir: join(PACKAGE_ROOT, 'test/fixtures/vectors') });
  const { page, errors, panel, button, field } = await openTab(context, `${network.url}/#token=${TOKEN}`);
  await shows(page.getByRole('main'), 'No runs yet');

  const keys = (): Promise<unknown[]> =>
    page.locator('.field :visible[name]').evaluateAll((all) => all.map((one) => one.getAttribute('name')));
  expect(await keys()).toContain('feedback.beams');
  expect((await keys()).length).toBeLessThan(10);
  expect(await page.locator('[name="layout.sites"]').count()).toBe(0);
  await (await field('channel.model')).selectOption('umi');
  await page.locator('[name="layout.sites"]').waitFor({ state: 'attached' });
  await page.getByLabel('Search keys').fill('uplink loss');
  await until(async () => expect((await keys())[0]).toBe('uplink.loss'));
  await page.getByLabel('Search keys').fill('');

  await page.getByLabel('Preset').selectOption('joint-transmission');
  await (await field('rounds')).fill('<img src=x>');
  await shows(page.locator('.field', { has: await field('rounds') }), 'rounds is "<img src=x>", but must be');
  await (await field('rounds')).fill('2');
  await (await field('backhaul.outages')).fill('[{fromMs: 1');
  await button('Start').click();
  await shows(page.locator('.field', { has: await field('backhaul.outages') }), 'cannot be read as a list');
  expect(network.medium.runs()).toEqual([]);

  await (await field('backhaul.outages')).fill('[{fromMs: 50, toMs: 60}]');
  await (await field('channel.file')).fill('small.npy');
  await page.keyboard.press('Enter');
  await shows(page.getByRole('main'), /has not started.*Waiting for bs0/);
  network.hostAll(network.medium.run('1'));
  await shows(panel('Run controls'), 'doneecsi-jt, centralized');
  await shows(panel('Network'), /Joint transmission · Schematic.*ue0: \d+\.\d\d bit\/s\/Hz/);
  await button('Capture').click();
  await shows(page.getByRole('alert'), 'no capture of run 1');
  expect(errors).toEqual([expect.stringContaining('404')]);
});

test('it says when it lacks the token, a node or the medium, and recovers', async (context) => {
  const network = await startNetwork({ api: true });
  const { url, medium } = network;
  network.hostAll(small(), 'ue3');
  const ue3 = network.host('ue', { id: 3 });
  const id = await network.pausedAfter(small(), 2);
  const { page, panel, button } = await openTab(context, url);
  await shows(page.getByRole('main'), /needs the medium’s token.*ecsi up/);
  await page.getByLabel('Token or link').fill('wrong');
  await button('Connect').click();
  await shows(page.getByRole('main'), 'refused this token');
  await page.goto(`${url}/#token=${TOKEN}`);
  await shows(panel('Network'), '6 of 6 nodes');
  await ue3.stop();
  await shows(panel('Network'), /5 of 6 nodes.*ue3: [^:]*lost to the run/);

  await medium.close();
  await shows(page.getByRole('main'), new RegExp(`Run ${id}failed.*is partial: the run ended after round 1 of 8`));

  const gone = await startMedium({ token: TOKEN });
  onTestFinished(gone.close);
  await page.goto(`${gone.url}/#token=${TOKEN}`);
  await shows(page.getByRole('banner'), /No nodes attached.*Connected/);
  await gone.close();
  await shows(page.getByRole('alert'), 'The medium does not answer');
  expect(await button('Start').isDisabled()).toBe(true);
  await startNetwork({ api: true, port: Number(new URL(gone.url).port) });
  await shows(page.getByRole('banner'), 'Connected');
});

test('a page from another origin can neither call the API nor open a socket', async (context) => {
  const { url, medium } = await startNetwork({ api: true });
  const other = createServer((_, response) => response.end('Another site'));
  await new Promise<void>((resolve) => other.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void other.close().closeAllConnections());
  const { page, errors } = await openTab(context, `http://127.0.0.1:${(other.address() as AddressInfo).port}`);
  const outcomes = await page.evaluate(
    async ([url, token]) => {
      const call = (init: RequestInit): Promise<string> =>
        fetch(`${url}/api/runs`, { method: 'POST', body: '{}', ...init }).then(
          () => 'answered',
          () => 'refused',
        );
      const socket = new WebSocket(`${url.replace('http', 'ws')}/air`);
      const opening = new Promise((resolve) => {
        socket.onopen = () => resolve('open');
        socket.onerror = () => resolve('refused');
      });
      return Promise.all([call({ headers: { authorization: `Bearer ${token}` } }), call({ mode: 'no-cors' }), opening]);
    },
    [url, TOKEN],
  );
  expect(outcomes).toEqual(['refused', 'refused', 'refused']);
  expect(errors.join('\n')).toMatch(/WebSocket.*40[13]|WebSocket.*Authentication/);
  expect(medium.runs()).toEqual([]);
});
