import { expect, it, onTestFinished, vi } from 'vitest';
import { runSweep } from '../../../../lab/sweep/index.js';
import { PLUGGED, SMALL, writePlugin } from '../support.js';
import { eventually, serveHere, startRedis, startWorker } from './support.js';

it('gives the local result after Redis restarts from a snapshot', async (context) => {
  const { queue, redis, crash } = await startRedis(context);
  const options = { scenario: SMALL, vary: { seed: [1, 2, 3] }, drops: 20 };
  const notices = [];
  let crashing: Promise<void> | undefined;
  const onProgress = ({ doneDrops }) => {
    if (doneDrops >= 10) crashing ??= crash();
  };
  const sweep = runSweep({ ...options, queue, onProgress, onNotice: (text) => notices.push(text) });
  await eventually(async () => expect(await redis.keys('ecsi:*:batch-1')).toHaveLength(1));
  await redis.save();
  serveHere(queue);
  expect(await sweep).toEqual(await runSweep({ ...options, workers: 1 }));
  await crashing;
  expect(notices).toContainEqual(expect.stringContaining('Redis has lost batches'));
});

async function sweepWithRefusedWorker(context) {
  const { queue, redis } = await startRedis(context);
  const log = serveHere(queue);
  await eventually(() => expect(log.join()).toContain('Waiting'));
  // Room for this test, the worker and the sweep, but not for the connection that the worker opens on joining.
  await redis.config('SET', 'maxclients', '3');
  const ending = runSweep({ scenario: SMALL, vary: { seed: [1, 2, 3] }, drops: 5, queue }).catch((error) => error);
  await eventually(() => expect(log.join()).toMatch(/Cannot take work from the queue: .*second connection/));
  return { redis, ending };
}

it('a worker says that its second connection is refused, and gets to work once it is not', async (context) => {
  const { redis, ending } = await sweepWithRefusedWorker(context);
  await redis.config('SET', 'maxclients', '100');
  expect((await ending).points[0].drops).toBe(5);
});

it("fails with the worker's reason if that connection stays refused", async (context) => {
  const { redis, ending } = await sweepWithRefusedWorker(context);
  await eventually(async () =>
    expect(await redis.mget(await redis.keys('ecsi:complaint:*'))).toEqual([expect.stringContaining('maxclients')]),
  );
  const now = performance.now.bind(performance);
  const start = now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => start + 100 * (now() - start));
  onTestFinished(() => clock.mockRestore());
  expect((await ending).message).toMatch(/none has taken a batch for 30 s.*second connection/);
});

it('gives up a batch that kills one worker after another', async (context) => {
  const { queue } = await startRedis(context);
  const plugin = writePlugin("process.kill(process.pid, 'SIGKILL');");
  const ending = runSweep({ scenario: PLUGGED, plugins: [plugin], drops: 1, queue }).catch((error) => error);
  for (let killed = 0; killed < 3; killed++)
    expect((await startWorker(queue, '--plugin', plugin).exited).status).toBe(null);
  startWorker(queue, '--plugin', plugin);
  expect((await ending).message).toMatch(/one worker after another died .* drop 0/);
});
