import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, type TestContext } from 'vitest';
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

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

export interface Tab {
  page: Page;
  /** What the page has logged or thrown. */
  errors: string[];
  panel(name: string): Locator;
  button(name: string): Locator;
  /** The form's field for a dotted key, with its section unfolded. */
  field(key: string): Promise<Locator>;
}

export async function openTab(context: TestContext, url: string): Promise<Tab> {
  const executablePath = requireProgram(context, 'chromium', 'chromium-browser', 'google-chrome');
  browser ??= chromium.launch({ executablePath, args: FLAGS });
  const page = await (await browser).newPage({ viewport: { width: 1280, height: 800 } });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(60_000);
  const errors: string[] = [];
  page.on('console', (message) => errors.push(message.text())).on('pageerror', ({ message }) => errors.push(message));
  await page.goto(url);
  return {
    page,
    errors,
    panel: (name) => page.getByRole('region', { name, exact: true }),
    button: (name) => page.getByRole('button', { name, exact: true }),
    async field(key) {
      const field = page.locator(`[name="${key}"]`);
      await field.waitFor({ state: 'attached' });
      if (!(await field.isVisible())) await page.locator('details', { has: field }).locator('summary').click();
      return field;
    },
  };
}

export async function shows(locator: Locator, text: string | RegExp): Promise<void> {
  await until(async () => expect((await locator.textContent())?.replaceAll('\n', ' ')).toMatch(text));
}
