// node dist/bench/dashboard.js CHROMIUM: what the dashboard costs the browser, and what readers cost the medium.
// Tasks are timed in CPU time, which holds up on a busy machine. docs/performance.md has the figures.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type Browser, chromium } from 'playwright-core';
import type { RunSummary } from '../services/medium/api/shapes.js';
import { listPresets, type ScenarioInput } from '../shared/files/scenario/index.js';
import { PACKAGE_ROOT } from '../shared/package.js';
import { printTable } from './measure.js';

const READER_ROUNDS = 1000;
const STALLED_READERS = 50;

const token = randomUUID();
const outDir = mkdtempSync(path.join(tmpdir(), 'ecsi-bench-'));
const command = [path.join(PACKAGE_ROOT, 'dist/lab/cli/main.js'), 'up', '--port', '0', '--count', '600'];
const medium = spawn(process.execPath, [...command, '--out', outDir, '--capture-limit', '0', '--node-timeout', '120'], {
  env: { ...process.env, ECSI_TOKEN: token },
  stdio: ['ignore', 'pipe', 'ignore'],
});
const link = new URL(String((await once(medium.stdout, 'data'))[0]).split(/\s/)[1]);

function call(route: string, body?: object): Promise<Response> {
  const headers = { authorization: `Bearer ${token}` };
  return fetch(link.origin + route, body ? { headers, method: 'POST', body: JSON.stringify(body) } : { headers });
}

async function reach(id: string, round = Number.POSITIVE_INFINITY): Promise<void> {
  for (;;) {
    const run: RunSummary = await (await call(`/api/runs/${id}?result=false`)).json();
    if (run.error) throw new Error(run.error);
    if (run.finishedAt || run.round >= round) return;
    await setTimeout(500);
  }
}

async function submit(scenario: ScenarioInput): Promise<string> {
  return (await (await call('/api/runs', scenario)).json()).id;
}

async function mediumCpuMs(): Promise<number> {
  return 1e3 * Number(/^process_cpu_seconds_total (.*)/m.exec(await (await call('/metrics')).text())?.[1]);
}

/** The browser's tasks from `fromRound` on, and while the round slider is then swept over the finished run. */
async function browserRow(
  browser: Browser,
  name: string,
  scenario: ScenarioInput,
  fromRound: number,
): Promise<string[]> {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  page.setDefaultTimeout(0);
  const id = await submit(scenario);
  await page.goto(link.href);
  await reach(id, fromRound);
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await reach(id);
  for (const key of ['Home', 'PageUp', 'PageUp', 'End', 'ArrowLeft']) {
    await page.getByRole('slider').press(key);
    await setTimeout(1000);
  }
  const events: { name: string; pid: number; tid: number; tdur?: number; args?: { name?: string } }[] = JSON.parse(
    String(await browser.stopTracing()),
  ).traceEvents;
  const main = events.filter(({ args }) => args?.name === 'CrRendererMain');
  const tasksMs = events
    .filter((event) => event.name === 'RunTask' && main.some(({ pid, tid }) => pid === event.pid && tid === event.tid))
    .map(({ tdur = 0 }) => tdur / 1e3)
    .filter((ms) => ms >= 1)
    .sort((a, b) => a - b);
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  await page.close();
  const [median, longest] = [tasksMs[tasksMs.length >> 1], tasksMs[tasksMs.length - 1]];
  return [name, ...[median, longest, usedSize / 1e6].map((value) => value.toFixed(1))];
}

async function mediumRow(name: string): Promise<string[]> {
  const [beforeMs, startMs] = [await mediumCpuMs(), performance.now()];
  await reach(await submit({ rounds: READER_ROUNDS }));
  const spentMs = [(await mediumCpuMs()) - beforeMs, performance.now() - startMs];
  return [name, ...spentMs.map((ms) => (ms / READER_ROUNDS).toFixed(2))];
}

async function readerRows(browser: Browser): Promise<string[][]> {
  const rows = [await mediumRow('nobody')];
  const request = `GET /api/events HTTP/1.1\r\nHost: ${link.host}\r\nAuthorization: Bearer ${token}\r\n\r\n`;
  const sockets = Array.from({ length: STALLED_READERS }, () => connect(Number(link.port), link.hostname).pause());
  for (const socket of sockets) socket.write(request);
  rows.push(await mediumRow(`${STALLED_READERS} stalled readers`));
  for (const socket of sockets) socket.destroy();
  const page = await browser.newPage();
  await page.goto(link.href, { timeout: 0 });
  return [...rows, await mediumRow('a dashboard')];
}

try {
  const browser = await chromium.launch({
    executablePath: process.argv[2],
    args: ['--disable-gpu', '--disable-background-networking'],
  });
  const large = listPresets().find(({ name }) => name === 'urban-57')?.input ?? {};
  const long = await browserRow(browser, '10,000 rounds', { rounds: 10_000 }, 9500);
  printTable([
    ['Browser', 'Median task, ms', 'Longest task, ms', 'Heap, MB'],
    long,
    await browserRow(browser, 'urban-57', { ...large, rounds: 3 }, 0),
  ]);
  printTable([['Watching', "Medium's CPU per round, ms", 'Wall time per round, ms'], ...(await readerRows(browser))]);
  await browser.close();
} finally {
  medium.kill();
  await once(medium, 'exit');
  rmSync(outDir, { recursive: true, force: true });
}
