import { once } from 'node:events';
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { isAuthorized, isSameOrigin } from '../../../../services/medium/api/access/auth.js';
import type { AccessInfo, Failure, Validation } from '../../../../services/medium/api/shapes.js';
import { PACKAGE_ROOT } from '../../../../shared/package.js';
import { scratchFolder } from '../../../support/cli.js';
import { small, TOKEN } from '../network/network.js';
import { AUTHORIZED, startApi } from './api.js';

test.for([
  ['Bearer secret', true],
  ['bearer  secret', true],
  ['Bearer secre', false],
  ['Bearer secrets', false],
  ['Bearer ', false],
  ['secret', false],
  [undefined, false],
] as const)('the header %s is admitted: %s', ([authorization, admitted]) => {
  expect(isAuthorized({ headers: { authorization } }, 'secret')).toBe(admitted);
});

test.for([
  ['a program', { host: 'lab:8080' }, true],
  ['its own page', { host: 'lab:8080', origin: 'http://lab:8080' }, true],
  ['a TLS proxy that keeps the host', { host: 'lab.example:8443', origin: 'https://lab.example:8443' }, true],
  ['a TLS proxy that adds the port', { host: 'lab.example:443', origin: 'https://lab.example' }, true],
  [
    'a proxy that names the host',
    { host: 'medium', 'x-forwarded-host': 'lab.example', origin: 'https://lab.example' },
    true,
  ],
  ['a proxy that hides it', { host: 'medium', origin: 'https://lab.example', 'sec-fetch-site': 'same-origin' }, true],
  ['another host', { host: 'lab:8080', origin: 'http://other:8080' }, false],
  ['another port', { host: 'lab:8080', origin: 'http://lab:8081' }, false],
  ['a sandboxed page', { host: 'lab:8080', origin: 'null' }, false],
  ['an image on a sibling site', { host: 'lab:8080', 'sec-fetch-site': 'same-site' }, false],
] as const)('the origin of %s', ([, headers, same]) => {
  expect(isSameOrigin({ headers })).toBe(same);
});

test('every described route but /healthz needs the token, and refuses another origin', async () => {
  const { url, ask } = await startApi();
  const { paths } = await ask<{ paths: Record<string, Record<string, { summary: string }>> }>('/openapi.json');
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining(['/air', '/backhaul', '/metrics', '/api/nodes', '/api/runs/{id}/capture']),
  );
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, { summary }] of Object.entries(operations)) {
      const status = async (headers: Record<string, string>): Promise<number> =>
        (await fetch(url + path.replace(/{\w+}/g, '1'), { method: method.toUpperCase(), headers })).status;
      expect(summary).toBeTruthy();
      expect(await status({}), path).toBe(path === '/healthz' ? 200 : 401);
      if (path === '/healthz') continue;
      expect(await status({ authorization: `Bearer ${TOKEN}x` }), path).toBe(401);
      expect(await status({ ...AUTHORIZED, origin: 'http://other.example' }), path).toBe(403);
    }
  }
});

test('the read-only token is refused by every route and socket that changes anything, and by no other', async () => {
  const { url, ask, medium, play, pausedAfter } = await startApi();
  const { readOnly, readOnlyToken } = await ask<AccessInfo>('/api/access');
  expect(readOnly).toBe(false);
  const headers = { authorization: `Bearer ${readOnlyToken}` };
  const ids = [await play({ rounds: 1 }), await pausedAfter(small(), 1)];
  const before = structuredClone([medium.runs(), medium.nodes()]);
  const { paths } = await ask<{ paths: Record<string, object> }>('/openapi.json');
  const { '/air': _, '/backhaul': __, ...routes } = paths;
  for (const [path, operations] of Object.entries(routes)) {
    for (const method of Object.keys(operations).map((name) => name.toUpperCase())) {
      for (const id of ids) {
        const response = await fetch(url + path.replace('{id}', id).replace(/{\w+}/g, '0'), { method, headers });
        const allowed = method === 'GET' || path.endsWith('/link');
        expect(allowed ? [200, 404, 409] : [403], `${method} ${path}`).toContain(response.status);
        if (path === '/api/events') await response.body?.cancel();
        else expect(await response.text()).not.toContain(TOKEN);
      }
    }
  }
  for (const socket of ['air', 'backhaul']) {
    const [error] = await once(new WebSocket(`${url}/${socket}`, { headers }), 'error');
    expect(error.message).toContain('401');
  }
  expect([medium.runs(), medium.nodes()]).toEqual(before);
  expect(await (await fetch(`${url}/api/access`, { headers })).json()).toEqual({ readOnly: true, readOnlyToken });
});

test('the page is open to all, under a policy that allows nothing from outside', async () => {
  const { url } = await startApi();
  const page = await fetch(url);
  expect(await page.text()).toContain('<title>ecsi-emulator</title>');
  expect(page.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  const preflight = await fetch(`${url}/api/runs`, { method: 'OPTIONS', headers: { origin: 'http://other.example' } });
  expect(preflight.headers.has('access-control-allow-origin')).toBe(false);
});

test('a download link works once, and for its own file alone', async () => {
  const { url, ask, play } = await startApi();
  const id = await play();
  const { path } = await ask<{ path: string }>(`/api/runs/${id}/result/link`, {});
  expect(path).not.toContain(TOKEN);
  expect((await fetch(url + path.replace('result', 'capture'))).status).toBe(401);
  expect(await (await fetch(url + path)).json()).toHaveProperty('formatVersion', 1);
  expect((await fetch(url + path)).status).toBe(401);
});

test('channel.file reaches only the data folder', async () => {
  const folder = scratchFolder();
  const dataDir = join(folder, 'data');
  mkdirSync(dataDir);
  for (const copy of ['data/inside.npy', 'outside.npy'])
    copyFileSync(join(PACKAGE_ROOT, 'test/fixtures/vectors/small.npy'), join(folder, copy));
  const { call, ask } = await startApi({ dataDir });
  expect(await ask<Validation>('/api/validate', { channel: { file: 'inside.npy' } })).toMatchObject({ valid: true });
  for (const file of ['../outside.npy', join(folder, 'outside.npy')]) {
    const response = await call('/api/runs', { channel: { file } });
    expect(response.status).toBe(400);
    expect(((await response.json()) as Failure).error).toContain("is not a file in the medium's data folder");
  }
  const without = await startApi();
  const { problems } = await without.ask<Validation>(
    '/api/validate',
    `channel: {file: ${join(dataDir, 'inside.npy')}}`,
  );
  expect(problems).toMatchObject([{ key: 'channel.file' }]);
});
