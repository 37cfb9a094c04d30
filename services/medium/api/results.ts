import type { RunResult } from '../../../shared/files/result/types.js';
import type { Medium } from '../medium.js';

const CACHE_MS = 20_000;
const CACHED_RESULTS = 8;

/** A finished run's result is on disk, and a dashboard asks for one part after another. This reads it once for all. */
export class ResultCache {
  private readonly cached = new Map<string, { result: Promise<RunResult | undefined>; expiry: NodeJS.Timeout }>();

  constructor(private readonly medium: Medium) {}

  /** Of a run under way, the result so far. */
  get(id: string): Promise<RunResult | undefined> {
    if (!this.medium.run(id).finishedAt) return this.medium.result(id);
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
