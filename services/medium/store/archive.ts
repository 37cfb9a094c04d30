import { messageOf } from '../../../shared/errors.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import type { Logger } from '../../../shared/network/transport/log.js';
import { hasResult, type RunSummary } from '../types.js';
import { type EndedRun, RunStore } from './store.js';

export interface ArchiveOptions {
  /** Without it, results stay in memory. */
  outDir?: string;
  /** Without it, nothing is deleted. */
  limitMb?: number;
  log: Logger;
  /** A run's summary has changed, or the run is gone. */
  onChange(id: string): void;
}

interface Entry extends EndedRun {
  /** The store is behind. */
  unsaved?: boolean;
  /** Of its files, once they have been measured. */
  bytes?: number;
}

/** The runs that have ended. What the disk does not take stays in memory, and is offered to it again. */
export class Archive {
  readonly store: RunStore | undefined;
  private readonly entries = new Map<string, Entry>();
  private tidying: Promise<void> = Promise.resolve();

  constructor(private readonly options: ArchiveOptions) {
    this.store = options.outDir === undefined ? undefined : new RunStore(options.outDir);
    for (const run of this.store?.load(options.log) ?? []) {
      this.entries.set(run.summary.id, { ...run, unsaved: run.result !== undefined });
    }
  }

  get ids(): string[] {
    return [...this.entries.keys()];
  }

  summary(id: string): RunSummary | undefined {
    return this.entries.get(id)?.summary;
  }

  async result(id: string): Promise<RunResult | undefined> {
    const entry = this.entries.get(id);
    return entry && hasResult(entry.summary) ? (entry.result ?? this.store?.readResult(id)) : undefined;
  }

  async add(summary: RunSummary, result?: RunResult): Promise<void> {
    const entry = { summary: { ...summary, storageError: undefined }, result };
    this.entries.set(summary.id, entry);
    await this.save(entry);
  }

  async amend(id: string, changes: Partial<RunSummary>): Promise<void> {
    const entry = this.entries.get(id) as Entry;
    entry.summary = { ...entry.summary, ...changes };
    await this.save(entry);
    this.options.onChange(id);
  }

  async remove(id: string): Promise<void> {
    const entry = this.entries.get(id);
    this.entries.delete(id);
    try {
      await this.store?.remove(id);
    } catch (error) {
      if (entry) this.entries.set(id, entry);
      throw error;
    }
    this.options.onChange(id);
  }

  /** Brings the store under its limit, and stores what is not stored yet. The `unfinished` runs count, and stay. */
  tidy(unfinished: readonly string[]): Promise<void> {
    this.tidying = this.tidying
      .then(async () => {
        await this.prune(unfinished);
        for (const [id, entry] of this.entries)
          if (entry.unsaved && (await this.save(entry))) this.options.onChange(id);
      })
      .catch((error) => this.options.log.error(`Cannot keep to --store-limit: ${messageOf(error)}`));
    return this.tidying;
  }

  private async save(entry: Entry): Promise<boolean> {
    if (!this.store) return false;
    const { id, storageError: before } = entry.summary;
    let storageError: string | undefined;
    try {
      await this.store.saveEnded(entry);
      entry.result = entry.bytes = undefined;
      if (before) this.options.log.info({ run: id }, 'Stored after all');
    } catch (error) {
      storageError = messageOf(error);
      if (!before) this.options.log.error({ run: id }, `${storageError} The run stays in memory until there is room.`);
    }
    entry.unsaved = storageError !== undefined;
    if (storageError !== before) entry.summary = { ...entry.summary, storageError };
    return !entry.unsaved;
  }

  /**
   * Captures go first, since they are large and a run can be repeated. Then whole runs, but never the one that ended
   * last. Each time the oldest go first, and named ones last.
   */
  private async prune(unfinished: readonly string[]): Promise<void> {
    const { store } = this;
    const { limitMb, log } = this.options;
    if (!store || limitMb === undefined) return;
    let excess = unfinished.reduce((sum, id) => sum + (this.entries.has(id) ? 0 : store.bytes(id)), -limitMb * 1e6);
    for (const [id, entry] of this.entries) {
      entry.bytes ??= store.bytes(id);
      excess += entry.bytes;
    }
    const newest = this.ids.at(-1);
    const rank = ({ name }: RunSummary): number => Number(name !== undefined);
    const runs = [...this.entries.values()].map(({ summary }) => summary).sort((a, b) => rank(a) - rank(b));
    const why = `to keep to --store-limit of ${limitMb} MB`;
    for (const { id } of runs) {
      const bytes = excess > 0 && this.entries.has(id) ? store.bytes(id, 'capture') : 0;
      if (bytes === 0) continue;
      excess -= bytes;
      await store.removeCapture(id);
      if (this.entries.has(id)) await this.amend(id, { captureCut: `It was deleted ${why}.` });
      log.info({ run: id }, `Deleted its capture ${why}`);
    }
    for (const { id } of runs) {
      if (excess <= 0 || id === newest) continue;
      excess -= store.bytes(id);
      await this.remove(id);
      log.info({ run: id }, `Deleted ${why}`);
    }
  }
}
