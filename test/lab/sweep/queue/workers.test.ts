import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runSweep } from '../../../../lab/sweep/index.js';
import {
  announceSweep,
  announceWorker,
  listSweeps,
  newMember,
  openQueue,
  removeSweep,
  removeWorker,
} from '../../../../lab/sweep/queue/registry.js';
import { scratchFolder } from '../../../support/cli.js';
import { PLUGGED, SMALL, writeChannel, writePlugin } from '../support.js';
import { eventually, PASSWORD, serveHere, startRedis, startWorker } from './support.js';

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

it('runs a plug-in only on a worker that has the same one', async (context) => {
  const { queue } = await startRedis(context);
  const [own, other] = [writePlugin(), writePlugin('// Another version.')];
  const options = { scenario: PLUGGED, plugins: [own], drops: 3 };
  const notices = [];
  const stranger = serveHere(queue, [other]);
  const sweep = runSweep({ ...options, queue, onNotice: (text) => notices.push(text) });
  const refusal = /scaled\.mjs has the hash \w{12}, and the sweep's \w{12}/;
  for (const said of [notices, stranger]) await eventually(() => expect(said.join('\n')).toMatch(refusal));
  serveHere(queue, [own]);
  expect(await sweep).toEqual(await runSweep({ ...options, workers: 1 }));
  expect(stranger.join('\n')).not.toContain('Joined');
});
