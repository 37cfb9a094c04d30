import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../../../shared/package.js';
import { CLI, scratchFolder, startProgram } from '../../../support/cli.js';
import { requireProgram } from '../../../support/programs.js';

async function freePort(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

test("the manual's examples work when they are pasted all at once", async (context) => {
  for (const program of ['bash', 'curl', 'timeout']) requireProgram(context, program);
  const [cwd, port] = [scratchFolder(), await freePort()];
  writeFileSync(join(cwd, 'ecsi'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });
  const page = readFileSync(join(PACKAGE_ROOT, 'docs/api.md'), 'utf8');
  const examples = [...page.matchAll(/```sh\n(.*?)```/gs)].map(([, lines]) => lines.replaceAll('8080', port));
  const script = ["trap 'kill %1; wait' EXIT", ...examples, 'await /api/runs/5 done'].join('\n');
  const env = { PATH: cwd + delimiter + process.env.PATH, ECSI_PORT: port, ECSI_COUNT: '8' };
  // At its limit, timeout ends all that the script has started.
  const { status, stdout } = await startProgram('timeout', ['80', 'bash', '-ec', script], { cwd, env }).exited;
  expect(stdout).not.toContain('{"error":');
  expect(status).toBe(0);
  const { scenario } = JSON.parse(readFileSync(join(cwd, 'result.json'), 'utf8'));
  expect(scenario.nodeChanges).toEqual([{ round: 1, node: 'bs2', onAir: false }]);
});
