import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import type { Medium } from '../medium.js';
import { summaryOfSweep } from '../sweeps/sweep.js';
import type { Sweeps } from '../sweeps/sweeps.js';
import { addRoute } from './route.js';
import { STATUS, type Status } from './shapes.js';
import { summaryOf } from './summary.js';

const MIN_INTERVAL_MS = 150;
const KEEP_ALIVE_MS = 10_000;

/** One reader's stream. It holds no queue: when the reader is ready for more, it gets the newest text. */
class Subscriber extends Readable {
  private wanted = false;
  private sent: string | undefined;

  constructor(private readonly newest: () => string) {
    super({ highWaterMark: 1 });
  }

  override _read(): void {
    this.wanted = true;
    this.offer();
  }

  offer(otherwise?: string): void {
    if (!this.wanted) return;
    const text = this.newest();
    const next = text === this.sent ? otherwise : text;
    if (next === undefined) return;
    this.wanted = false;
    this.sent = text;
    this.push(next);
  }

  end(): void {
    this.wanted = false;
    this.push(null);
  }
}

/** Server-sent events that each replace the one before, so a slow reader skips some and costs nothing. */
export class Feed {
  private readonly subscribers = new Set<Subscriber>();
  private readonly keepAlive = setInterval(() => this.offerToAll(':\n\n'), KEEP_ALIVE_MS).unref();
  private text: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private offeredAtMs = 0;

  constructor(private readonly snapshot: () => unknown) {}

  subscribe(): Readable {
    const subscriber = new Subscriber(() => {
      this.text ??= `data: ${JSON.stringify(this.snapshot())}\n\n`;
      return this.text;
    });
    this.subscribers.add(subscriber.on('close', () => this.subscribers.delete(subscriber)));
    return subscriber;
  }

  /** Cheap enough to call in every round. */
  changed(): void {
    if (this.subscribers.size === 0) {
      this.text = undefined;
      return;
    }
    this.timer ??= setTimeout(
      () => {
        this.timer = undefined;
        this.text = undefined;
        this.offeredAtMs = performance.now();
        this.offerToAll();
      },
      Math.max(0, this.offeredAtMs + MIN_INTERVAL_MS - performance.now()),
    ).unref();
  }

  close(): void {
    clearInterval(this.keepAlive);
    for (const subscriber of this.subscribers) subscriber.end();
    this.subscribers.clear();
  }

  private offerToAll(otherwise?: string): void {
    for (const subscriber of this.subscribers) subscriber.offer(otherwise);
  }
}

export function addFeedRoute(app: FastifyInstance, medium: Medium, sweeps: Sweeps): void {
  const startedAt = new Date().toISOString();
  const feed = new Feed(
    (): Status => ({
      startedAt,
      nodes: medium.nodes(),
      runs: medium.runs().map(summaryOf),
      sweeps: sweeps.list().map(summaryOfSweep),
    }),
  );
  for (const event of ['nodes', 'state', 'round', 'archive'] as const) medium.on(event, () => feed.changed());
  sweeps.on('change', () => feed.changed());
  app.addHook('preClose', async () => feed.close());

  addRoute(app, 'GET /api/events', {
    name: 'followStatus',
    summary: 'The nodes, runs and sweeps as server-sent events',
    description: `Each event replaces the one before. They are at least ${MIN_INTERVAL_MS} ms apart, and a slow reader skips some.`,
    answer: STATUS,
    contentType: 'text/event-stream',
    handle: (_, { reply }) => {
      // The first keeps nginx from holding events back.
      reply.headers({ 'x-accel-buffering': 'no', connection: 'close' });
      return feed.subscribe();
    },
  });
}
