import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { RunResult } from '../../../shared/files/result/types.js';
import type { Medium } from '../medium.js';

const CACHE_MS = 20_000;
const CACHED_RESULTS = 8;
const CHUNK_CHARACTERS = 64 * 1024;

/** A finished run's result is on disk, and a dashboard asks for one part after another. This reads it once for all. */
export class ResultCache {
  private readonly cached = new Map<string, { result: Promise<RunResult | undefined>; expiry: NodeJS.Timeout }>();

  constructor(private readonly medium: Medium) {}

  /** Of a run under way, the result so far. */
  get(id: string): Promise<RunResult | undefined> {
    if (this.medium.run(id).state !== 'done') return this.medium.result(id);
    const known = this.cached.get(id);
    if (known) {
      known.expiry.refresh();
      return known.result;
    }
    const result = this.medium.result(id);
    this.cached.set(id, { result, expiry: setTimeout(() => this.forget(id), CACHE_MS).unref() });
    result.catch(() => this.forget(id));
    if (this.cached.size > CACHED_RESULTS) this.forget(this.cached.keys().next().value as string);
    return result;
  }

  private forget(id: string): void {
    clearTimeout(this.cached.get(id)?.expiry);
    this.cached.delete(id);
  }
}

/** A result as JSON, a round at a time. The scenario comes first, where a reader of scenarios looks for it. */
export function* resultPieces({ formatVersion, scenario, rounds, ...rest }: RunResult): Generator<string> {
  // A run under way goes on changing its result, so all but the finished rounds is taken at once.
  const { length } = rounds;
  yield `${JSON.stringify({ formatVersion, scenario, ...rest }).slice(0, -1)},"rounds":[`;
  for (let index = 0; index < length; index++) yield `${index > 0 ? ',' : ''}\n${JSON.stringify(rounds[index])}`;
  yield ']}';
}

/** Makes text only as fast as the reader takes it, and lets the run go on between chunks. */
export function textStream(pieces: Iterable<string> | AsyncIterable<string>): Readable {
  async function* chunks(): AsyncGenerator<string> {
    let chunk = '';
    for await (const piece of pieces) {
      chunk += piece;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = '';
      await setImmediate();
    }
    yield `${chunk}\n`;
  }
  return Readable.from(chunks(), { objectMode: false });
}
