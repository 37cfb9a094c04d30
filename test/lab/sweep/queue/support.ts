import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { expect, onTestFinished, vi } from 'vitest';
import { runWorker } from '../../../../lab/sweep/queue/worker.js';
import { loadPlugins } from '../../../../shared/files/plugins/index.js';
import { scratchFolder, startCli, startProgram } from '../../../support/cli.js';
import { requireProgram } from '../../../support/programs.js';

export const PASSWORD = 'correct-horse';
export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** `crash` kills the server, and starts it again from its last snapshot. */
export async function startRedis(context) {
  const [port, cwd] = [await freePort(), scratchFolder()];
  const flags = ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', PASSWORD, '--save', ''];
  async function start() {
    const started = startProgram(requireProgram(context, 'redis-server'), flags, { cwd });
    await eventually(() => expect(started.output.stdout).toContain('Ready to accept'));
    return started;
  }
  const server = await start();
  const queue = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const redis = new Redis(queue).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  async function crash() {
    server.child.kill('SIGKILL');
    await server.exited;
    await start();
  }
  return { queue, redis, crash };
}

export function startWorker(queue, ...flags) {
  return startCli(['worker', '--workers', '1', ...flags], { env: { ECSI_QUEUE: queue, TMPDIR: scratchFolder() } });
}

/** A worker in this process, until the test ends. Returns its log. */
export function serveHere(queue, paths = []) {
  const loaded = loadPlugins(paths);
  loaded?.close();
  const lines = [];
  const stop = new AbortController();
  const log = (line) => lines.push(line);
  const working = runWorker({ queue, threads: 1, plugins: loaded?.files, log, signal: stop.signal });
  onTestFinished(() => {
    stop.abort();
    return working;
  });
  return lines;
}
