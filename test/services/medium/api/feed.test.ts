import { expect, onTestFinished, test, vi } from 'vitest';
import { Feed } from '../../../../services/medium/api/feed.js';
import { STATUS } from '../../../../services/medium/api/shapes.js';
import { until } from '../network/network.js';
import { startApi } from './api.js';

test('a reader that stalls costs no memory and no work, and then gets the newest status', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  let round = 0;
  const snapshot = vi.fn(() => ({ round }));
  const feed = new Feed(snapshot);
  const stream = feed.subscribe().setEncoding('utf8');
  stream.read(0);
  while (round < 10_000) {
    round++;
    feed.changed();
    vi.advanceTimersByTime(100);
  }
  vi.runAllTimers();
  expect(snapshot).toHaveBeenCalledOnce();
  stream.once('data', () => setImmediate(() => feed.close()));
  expect((await stream.toArray()).join('')).toBe('data: {"round":0}\n\ndata: {"round":10000}\n\n');
});

test('the event stream follows a run to its end', async () => {
  const { call, play } = await startApi();
  const response = await call('/api/events');
  expect(response.headers.get('content-type')).toBe('text/event-stream');
  let text = '';
  const write = (chunk: string): void => {
    text += chunk;
  };
  // It ends when the medium is closed.
  response.body
    ?.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write }))
    .catch(() => {});
  const id = await play();
  await until(() => {
    const newest = text.split('\n\n').findLast((event) => event.startsWith('data: ')) ?? '';
    expect(STATUS.parse(JSON.parse(newest.slice(6))).runs).toMatchObject([{ id, state: 'done', round: 8 }]);
  });
});
