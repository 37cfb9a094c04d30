import { createServer } from 'node:net';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { runSweep } from '../../../lab/sweep/index.js';
import { publicAddress } from '../../../lab/sweep/queue/address.js';
import {
  announceSweep,
  announceWorker,
  listSweeps,
  newMember,
  openQueue,
  removeSweep,
  removeWorker,
} from '../../../lab/sweep/queue/registry.js';
import { runCli, scratchFolder, startCli, startProgram } from '../../support/cli.js';
import { requireProgram } from '../../support/programs.js';
import { SMALL, writeChannel } from './support.js';

const PASSWORD = 'correct-horse';
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function startRedis(context) {
  const port = await freePort();
  const flags = ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', PASSWORD, '--save', ''];
  const server = startProgram(requireProgram(context, 'redis-server'), flags, { cwd: scratchFolder() });
  await eventually(() => expect(server.output.stdout).toContain('Ready to accept'));
  const queue = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const redis = new Redis(queue);
  onTestFinished(() => redis.disconnect());
  return { queue, redis };
}

function startWorker(queue) {
  return startCli(['worker', '--workers', '1'], { env: { ECSI_QUEUE: queue, TMPDIR: scratchFolder() } });
}

it('gives the local result with two workers, one killed half way, and leaves Redis clean', async (context) => {
  const { queue, redis } = await startRedis(context);
  const [victim, survivor] = [startWorker(queue), startWorker(queue)];
  const file = join(scratchFolder(), 'h.npy');
  // The file spans two chunks, and the seeds keep batches small.
  const options = {
    scenario: { rounds: 3, channel: writeChannel(file, 1500) },
    vary: { seed: [1, 2, 3, 4] },
    drops: 100,
  };
  const local = await runSweep({ ...options, workers: 1 });
  for (const { output } of [victim, survivor]) await eventually(() => expect(output.stderr).toContain('Waiting'));

  // The survivor is held until the kill, so that the victim surely dies with a batch in hand.
  survivor.child.kill('SIGSTOP');
  let killing: Promise<void> | undefined;
  async function killVictim() {
    const [sweep] = await listSweeps(redis);
    await eventually(async () => {
      victim.child.kill('SIGSTOP');
      const active = await redis.llen(`ecsi:${sweep.id}:active`);
      victim.child.kill(active > 0 ? 'SIGKILL' : 'SIGCONT');
      expect(active).toBeGreaterThan(0);
    }).finally(() => survivor.child.kill('SIGCONT'));
  }
  const onProgress = ({ doneDrops }) => {
    if (doneDrops >= 200) killing ??= killVictim();
  };
  expect(await runSweep({ ...options, queue, onProgress })).toEqual(local);
  await killing;

  survivor.child.kill('SIGTERM');
  const { status, stderr } = await survivor.exited;
  expect(status).toBe(0);
  expect(stderr).toMatch(/Left the sweep from .* after [1-9]\d* drops/);
  expect(stderr).not.toContain(PASSWORD);
  await eventually(async () => expect(await redis.keys('*')).toEqual([]));
});

it('a worker gets to work although its first connection for a sweep fails', async (context) => {
  const { queue, redis } = await startRedis(context);
  const worker = startWorker(queue);
  await eventually(() => expect(worker.output.stderr).toContain('Waiting'));
  // Room for this test, the worker and the sweep, but not for the connection that the worker opens on joining.
  await redis.config('SET', 'maxclients', '3');
  const sweep = runSweep({ scenario: SMALL, drops: 30, queue });
  await eventually(async () => expect(await redis.info('stats')).toMatch(/rejected_connections:[1-9]/));
  await redis.config('SET', 'maxclients', '100');
  expect((await sweep).points[0].drops).toBe(30);
});

it('says that it has no worker of its version, and cleans up when it is stopped', async (context) => {
  const { queue, redis } = await startRedis(context);
  const stranger = { ...newMember(4), version: '99.0.0' };
  await announceWorker(redis, stranger);
  await redis.zadd('ecsi:workers', '+inf', JSON.stringify(stranger));
  await redis.persist('ecsi:workers');
  const notices = [];
  const interruption = new AbortController();
  const sweep = runSweep({
    scenario: SMALL,
    queue,
    onNotice: (text) => notices.push(text),
    signal: interruption.signal,
  });
  await eventually(() => expect(notices).toHaveLength(2));
  interruption.abort();
  await expect(sweep).rejects.toThrow(/abort/);
  expect(notices).toEqual([
    expect.stringMatching(/gets no work: the worker runs ecsi 99\.0\.0/),
    `Waiting for a worker. Start one with: ecsi worker --queue ${queue.replace(`:${PASSWORD}@`, '')}`,
  ]);
  await removeWorker(redis, stranger);
  expect(await redis.keys('*')).toEqual([]);
});

it('a worker leaves a sweep of another version alone, and removes a lapsed one', async (context) => {
  const { queue, redis } = await startRedis(context);
  const [foreign, lapsed] = [{ ...newMember(0), version: '99.0.0' }, newMember(0)];
  const [foreignQueue, lapsedQueue] = [openQueue(redis, foreign), openQueue(redis, lapsed)];
  for (const jobs of [foreignQueue, lapsedQueue]) await jobs.add('batch', {});
  await announceSweep(redis, foreign);
  await redis.zadd('ecsi:sweeps', 1, JSON.stringify(lapsed));

  const worker = startWorker(queue);
  await eventually(() => expect(worker.output.stderr).toMatch(/Refused the sweep .* the sweep 99\.0\.0/));
  worker.child.kill('SIGINT');
  await worker.exited;
  expect(await foreignQueue.getWaitingCount()).toBe(1);
  await removeSweep(redis, foreign);
  expect(await redis.keys('*')).toEqual([]);
});

it('fails instead of waiting when Redis loses its data or refuses the password', async (context) => {
  const { queue, redis } = await startRedis(context);
  const onNotice = () => void redis.flushall();
  await expect(runSweep({ scenario: SMALL, queue, onNotice })).rejects.toThrow(/no longer holds this sweep/);
  const error = await runSweep({ scenario: SMALL, queue: queue.replace(PASSWORD, 'wrong-horse') }).catch((e) => e);
  expect(error.message).toMatch(/Cannot reach Redis at redis:\/\/127\.0\.0\.1:\d+: WRONGPASS/);
  expect(error.cause).toBeUndefined();
});

it.each(['sweep', 'worker'])('%s names a Redis that it cannot reach, without the password', async (command) => {
  const address = `127.0.0.1:${await freePort()}`;
  const { status, stderr } = await runCli([command, '--queue', `redis://me:${PASSWORD}@${address}`], {
    env: { ECSI_DEBUG: '1' },
  });
  expect(status).toBe(1);
  expect(stderr).toContain(`Cannot reach Redis at redis://${address}: connect ECONNREFUSED`);
  expect(stderr).not.toContain(PASSWORD);
});

it.each(['localhost:6379', 'redis://', 'redis://me:12/34@localhost', 'redis://me:12#34@localhost'])(
  'refuses the address %s without repeating it',
  (address) => {
    expect(() => publicAddress(address)).toThrow(/^--queue must look like [^1]*$/);
  },
);
