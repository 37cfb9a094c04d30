import { readFileSync } from 'node:fs';
import { chromium, type Locator, type Page } from 'playwright-core';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { requireProgram } from '../../support/programs.js';
import { until } from '../medium/network/network.js';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export interface Tab {
  page: Page;
  /** What the page has logged or thrown. */
  errors: string[];
  panel(name: string): Locator;
  button(name: string, panel?: string): Locator;
  /** The form's field for a dotted key, with its section unfolded. */
  field(key: string): Promise<Locator>;
  /** The name and the contents of the file that a click on this button saves. */
  save(button: Locator): Promise<{ name: string; bytes: Buffer }>;
  /** Saves a panel's plot. */
  savePlot(panel: string, format: 'SVG' | 'CSV'): Promise<{ name: string; text: string }>;
}

export async function openTab(context: TestContext, url: string): Promise<Tab> {
  const executablePath = requireProgram(context, 'chromium', 'chromium-browser', 'google-chrome');
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(60_000);
  const errors: string[] = [];
  page.on('console', (message) => errors.push(message.text())).on('pageerror', ({ message }) => errors.push(message));
  await page.goto(url);
  const tab: Tab = {
    page,
    errors,
    panel: (name) => page.getByRole('region', { name, exact: true }),
    button: (name, panel) => (panel ? tab.panel(panel) : page).getByRole('button', { name, exact: true }),
    async field(key) {
      const field = page.locator(`[name="${key}"]`);
      await field.waitFor({ state: 'attached' });
      for (const fold of await page.locator('details', { has: field }).all())
        if ((await fold.getAttribute('open')) === null) await fold.locator('summary').first().click();
      return field;
    },
    async save(button) {
      const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
    async savePlot(name, format) {
      await tab.button('Save', name).click();
      const saved = await tab.save(tab.button(`Save as ${format}`));
      return { name: saved.name, text: String(saved.bytes) };
    },
  };
  return tab;
}

export async function shows(locator: Locator, text: string | RegExp): Promise<void> {
  await until(async () => expect((await locator.textContent())?.replaceAll('\n', ' ')).toMatch(text));
}
