import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Medium } from '../../../../services/medium/medium.js';
import { scratchFolder } from '../../../support/cli.js';
import { small, until } from '../network/network.js';
import { startApi } from './api.js';

function bytesIn(folder: string): number {
  const files = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, String(name))));
  return files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
}

test('a name stays text, lasts over a restart, and only its plain letters reach the name of a file', async () => {
  const outDir = scratchFolder();
  const { ask, call, finish } = await startApi({ outDir });
  const name = '=A1 <b>Zürich</b> "../x"; $(y)';
  expect(await ask('/api/runs?name=first', small({ rounds: 1 }).scenario)).toMatchObject({ id: '1', name: 'first' });
  await finish('1');
  expect(await ask('/api/runs/1', { name }, 'PATCH')).toMatchObject({ name });
  const { headers } = await call('/api/runs/1/result');
  expect(headers.get('content-disposition')).toBe('attachment; filename="run-1-A1-b-Zurich-b-x-y.json"');
  expect(readdirSync(outDir)).toEqual(['1']);
  const next = new Medium({ outDir });
  expect(next.run('1').name).toBe(name);
  await next.close();

  for (const [body, error] of [
    [{ name: 'a\r\nb' }, 'name must be one line, without control characters.'],
    [{ name: 'x'.repeat(201) }, 'name must have at most 200 characters.'],
    [{ name: 5 }, 'name must be text.'],
    [{ name: 'a', title: 'b' }, 'title is not a key of this route.'],
    [[], 'The body must be a JSON object.'],
  ]) {
    expect(await (await call('/api/runs/1', body, 'PATCH')).json()).toMatchObject({ error });
  }
  expect(await ask('/api/runs/1', { name: ' ' }, 'PATCH')).not.toHaveProperty('name');
});

test('only a run that has ended can be deleted, and its id is not used again', async () => {
  const outDir = scratchFolder();
  const { ask, call, pausedAfter } = await startApi({ outDir });
  const id = await pausedAfter(small(), 1);
  expect((await call(`/api/runs/${id}`, '', 'DELETE')).status).toBe(409);
  await ask(`/api/runs/${id}/stop`, '');
  await ask(`/api/runs/${id}`, '', 'DELETE');
  for (const part of ['', '/overview', '/messages']) expect((await call(`/api/runs/${id}${part}`)).status).toBe(404);
  expect(existsSync(join(outDir, id))).toBe(false);
  const next = new Medium({ outDir });
  expect(next.submit(small()).id).toBe('2');
  await next.close();
});

test('without a limit nothing is deleted, and with one captures go first and named runs last', async () => {
  const outDir = scratchFolder();
  const { ask, play, medium } = await startApi({ outDir });
  for (let count = 0; count < 4; count++) await play({ rounds: 1 });
  await ask('/api/runs/1', { name: 'keep' }, 'PATCH');
  await medium.close();
  const whole = bytesIn(outDir);
  const capture = statSync(join(outDir, '1/capture.pcapng')).size;

  async function afterLimit(bytes: number): Promise<string[]> {
    const next = new Medium({ outDir, storeLimitMb: bytes / 1e6 });
    await until(() => expect(bytesIn(outDir)).toBeLessThanOrEqual(bytes));
    await next.close();
    return next.runs().map(({ id, captureCut }) => (captureCut ? id : `${id} with capture`));
  }
  expect(await afterLimit(whole)).toEqual([1, 2, 3, 4].map((id) => `${id} with capture`));
  expect(await afterLimit(whole - 1.5 * capture)).toEqual(['1 with capture', '2', '3', '4 with capture']);
  expect(await afterLimit((whole - 4 * capture) * 0.65)).toEqual(['1', '4']);
});

test('a result that cannot be written says so, stays available, and is stored once it can be', async () => {
  const outDir = scratchFolder();
  const { ask, medium, pausedAfter, finish } = await startApi({ outDir });
  const id = await pausedAfter(small({ rounds: 2 }), 1);
  const file = join(outDir, id, 'result.json');
  mkdirSync(file);
  await finish(id);
  const run = await ask<{ result: object; storageError: string }>(`/api/runs/${id}`);
  expect(run).toMatchObject({ state: 'done', result: { rounds: { length: 3 } } });
  expect(run.storageError).toContain(`Cannot write ${file}: EISDIR`);
  rmdirSync(file);
  await medium.close();
  expect(medium.run(id).storageError).toBeUndefined();
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(run.result);
});
