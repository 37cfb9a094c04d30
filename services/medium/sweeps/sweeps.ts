import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../../shared/errors.js';
import { grouped } from '../../../shared/files/scenario/schema/wording.js';
import { writeFileAtomic } from '../../../shared/files/write.js';
import { type Logger, SILENT_LOG } from '../../../shared/network/transport/log.js';
import { NumberedFolders } from '../store/folders.js';
import { RunStateError, UnknownRunError } from '../types.js';
import type { SweepRequest } from './shapes.js';
import { plannedSweep, type Sweep, summaryOfSweep } from './sweep.js';
import type { Sweeper, SweepNews } from './types.js';

export const STORED_SWEEP_FORMAT_VERSION = 1;

const FILE = 'state.json';
const SAVE_EVERY_MS = 1000;
const MAX_AT_ONCE = 4;

/** A sweep is held in memory and written whole, which these keep quick. */
const MAX_POINTS = 1000;
const MAX_NUMBERS = 500_000;

const CUT_OFF = 'The medium ended before the sweep did.';

export interface SweepsOptions {
  /** Without it, the API starts no sweep. */
  sweeper?: Sweeper;
  outDir?: string;
  log?: Logger;
}

function checkSize({ drops, points }: SweepNews & { type: 'plan' }): void {
  const numbers = points.reduce((sum, { scenario }) => sum + drops + scenario.rounds, 0);
  if (points.length <= MAX_POINTS && numbers <= MAX_NUMBERS) return;
  throw new InputError(
    `The medium takes a sweep of up to ${grouped(MAX_POINTS)} points, whose drops and rounds add up to ` +
      `${grouped(MAX_NUMBERS)} at most. Use "ecsi sweep" for this one.`,
  );
}

/** The sweeps that the API has started. Those that the disk does not take stay in memory, and are offered again. */
export class Sweeps extends EventEmitter<{ change: [] }> {
  private readonly sweeps = new Map<string, Sweep>();
  /** How to end each computation, with its sweep once that has a plan. */
  private readonly computing = new Map<() => void, Sweep | undefined>();
  private readonly unsaved = new Set<Sweep>();
  private readonly folders: NumberedFolders | undefined;
  private readonly log: Logger;
  private readonly timer = setInterval(() => this.save(), SAVE_EVERY_MS).unref();
  private writing = Promise.resolve();
  private lastId = 0;

  constructor(private readonly options: SweepsOptions) {
    super();
    this.log = options.log ?? SILENT_LOG;
    this.folders = options.outDir === undefined ? undefined : new NumberedFolders(path.join(options.outDir, 'sweeps'));
    for (const id of this.folders?.found ?? []) this.load(id, this.folders?.file(id, FILE) as string);
  }

  /** Oldest first. */
  list(): Sweep[] {
    return [...this.sweeps.values()];
  }

  get(id: string): Sweep {
    const sweep = this.sweeps.get(id);
    if (!sweep) throw new UnknownRunError(`There is no sweep ${id}.`);
    return sweep;
  }

  /** Resolves once every point has been checked. */
  async start(request: SweepRequest): Promise<Sweep> {
    const { sweeper } = this.options;
    if (!sweeper) throw new RunStateError('This medium cannot compute sweeps.');
    if (this.computing.size >= MAX_AT_ONCE) throw new RunStateError(`${MAX_AT_ONCE} sweeps are under way already.`);
    return new Promise((resolve, reject) => {
      const end = sweeper(request, (news) => {
        if (!this.computing.has(end)) return;
        const sweep = this.computing.get(end);
        if (sweep) return this.hear(sweep, news);
        try {
          const admitted = this.admit(news);
          this.computing.set(end, admitted);
          resolve(admitted);
        } catch (error) {
          this.computing.delete(end);
          end();
          reject(error);
        }
      });
      this.computing.set(end, undefined);
    });
  }

  /** It keeps its drops so far. */
  async stop(id: string): Promise<Sweep> {
    const sweep = this.get(id);
    if (sweep.state !== 'running') throw new RunStateError(`Sweep ${id} has ended.`);
    await this.finish(sweep, { state: 'stopped' });
    return sweep;
  }

  async delete(id: string): Promise<void> {
    const sweep = this.get(id);
    if (sweep.state === 'running') throw new RunStateError(`Sweep ${id} has not ended. Stop it first.`);
    this.unsaved.delete(sweep);
    await this.writing;
    await this.folders?.remove(id, [FILE]);
    this.unsaved.delete(sweep);
    this.sweeps.delete(id);
    this.emit('change');
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    for (const [end, sweep] of this.computing) {
      if (sweep) void this.finish(sweep, { state: 'failed', error: CUT_OFF });
      else end();
    }
    await this.save();
  }

  private admit(news: SweepNews): Sweep {
    if (news.type === 'failed') throw news.problems ? new InputError(news.error, news.problems) : new Error(news.error);
    if (news.type !== 'plan') throw new Error('The sweep has told no plan.');
    checkSize(news);
    const sweep = plannedSweep(this.folders?.claim() ?? String(++this.lastId), news);
    this.sweeps.set(sweep.id, sweep);
    this.log.info(`Sweep ${sweep.id} started: ${summaryOfSweep(sweep).title}`);
    this.update(sweep, {});
    return sweep;
  }

  private hear(sweep: Sweep, news: SweepNews): void {
    if (news.type === 'progress') {
      for (const [index, soFar] of news.points) Object.assign(sweep.points[index], soFar);
      this.update(sweep, { remainingMs: news.remainingMs });
    } else if (news.type === 'done') {
      void this.finish(sweep, { state: 'done', result: news.result, warnings: news.result.warnings ?? sweep.warnings });
    } else if (news.type === 'failed') void this.finish(sweep, { state: 'failed', error: news.error });
  }

  private finish(sweep: Sweep, outcome: Partial<Sweep>): Promise<void> {
    for (const [end, computed] of this.computing) if (computed === sweep && this.computing.delete(end)) end();
    this.update(sweep, { ...outcome, remainingMs: undefined, finishedAt: new Date().toISOString() });
    if (sweep.error) this.log.error(`Sweep ${sweep.id} failed: ${sweep.error}`);
    else this.log.info(`Sweep ${sweep.id} ${sweep.state}`);
    return this.save();
  }

  private update(sweep: Sweep, changes: Partial<Sweep>): void {
    this.unsaved.add(Object.assign(sweep, changes));
    this.emit('change');
  }

  private save(): Promise<void> {
    this.writing = this.writing.then(async () => {
      for (const sweep of [...this.unsaved]) if (this.unsaved.delete(sweep)) await this.write(sweep);
    });
    return this.writing;
  }

  private async write(sweep: Sweep): Promise<void> {
    if (!this.folders) return;
    const { storageError: before, remainingMs: _, ...stored } = sweep;
    try {
      const text = JSON.stringify({ formatVersion: STORED_SWEEP_FORMAT_VERSION, ...stored });
      await writeFileAtomic(this.folders.file(sweep.id, FILE), `${text}\n`);
      sweep.storageError = undefined;
    } catch (error) {
      sweep.storageError = messageOf(error);
      this.unsaved.add(sweep);
      if (!before) this.log.error(`${sweep.storageError} The sweep stays in memory until there is room.`);
    }
    if (sweep.storageError !== before) this.emit('change');
  }

  private load(id: string, file: string): void {
    try {
      const { formatVersion, ...stored } = JSON.parse(readFileSync(file, 'utf8'));
      if (formatVersion !== STORED_SWEEP_FORMAT_VERSION) {
        throw new Error(`its formatVersion is ${formatVersion}, and this release reads ${STORED_SWEEP_FORMAT_VERSION}`);
      }
      if (!stored.points?.[0]?.values || !stored.points[0].scenario) throw new Error('it does not describe a sweep');
      this.sweeps.set(id, { ...stored, id, ...(stored.state === 'running' && { state: 'failed', error: CUT_OFF }) });
    } catch (error) {
      this.log.warn(`Skipped ${file}: ${messageOf(error)}`);
    }
  }
}
