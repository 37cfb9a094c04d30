import type { EventEmitter } from 'node:events';
import { messageOf } from '../../shared/errors.js';
import { resultDiffer } from '../../shared/files/result/delta.js';
import { rehearsalText } from '../../shared/files/result/rehearsal.js';
import type { RunResult } from '../../shared/files/result/types.js';
import { type NodeId, nodeName } from '../../shared/network/protocol/messages.js';
import type { Logger } from '../../shared/network/transport/log.js';
import { isLarge, ThreadedExecution } from './execution/threaded.js';
import { CANCELLED, type Listener, type Playing } from './execution/types.js';
import { execute } from './execution/wall/rehearsed.js';
import { Cast } from './nodes/cast.js';
import type { Peer } from './nodes/peer.js';
import type { Registry } from './nodes/registry.js';
import type { Archive } from './store/archive.js';
import { progressOf } from './store/store.js';
import type { Submission } from './submission/check.js';
import type { MediumEvents, RunState, RunSummary, SubmitOptions } from './types.js';

/** The rounds of a run under way reach the disk this often. */
const JOURNAL_EVERY_MS = 1000;

/** What a run uses of its medium. */
export interface RunContext {
  events: EventEmitter<MediumEvents>;
  registry: Registry;
  archive: Archive;
  log: Logger;
  heartbeatMs: number;
  rejoinBeats: number;
  captureLimitMb: number;
  /** Large runs get a thread, which keeps this one free for requests. */
  threads: boolean;
  /** The run is over, and in the archive. */
  onFinished(id: string): void;
  /** A node that kept the next run waiting is free. */
  onNodeFree(): void;
}

/** A run from its submission until it is stored. */
export class Run {
  state: RunState = 'waiting';
  execution: Playing | undefined;
  /** It has ended, and is being stored. */
  ending = false;
  readonly cast: Cast;

  private readonly times: Pick<RunSummary, 'submittedAt' | 'startedAt'> = { submittedAt: new Date().toISOString() };
  private name: string | undefined;
  /** It pauses once it has scored this many rounds. */
  private roundLimit: number;
  private scored = 0;
  private journal: NodeJS.Timeout | undefined;
  private storageError: string | undefined;
  private waiters: (() => void)[] = [];

  constructor(
    readonly id: string,
    private readonly prepared: Submission,
    private readonly options: SubmitOptions,
    private readonly context: RunContext,
  ) {
    this.cast = new Cast(Number(id), prepared, context.registry);
    this.roundLimit = options.paused ? 0 : Number.POSITIVE_INFINITY;
    void this.rename(options.name);
  }

  /** For log entries. */
  get place(): { run: string; round?: number } {
    return { run: this.id, round: this.execution?.round };
  }

  get missing(): NodeId[] {
    return this.cast.missing;
  }

  summary(): RunSummary {
    const { id, name, state, missing, storageError } = this;
    const result = this.execution?.result();
    const waits = state === 'waiting' || this.cast.deserted;
    return {
      id,
      name,
      state,
      scenario: this.prepared.scenario,
      warnings: this.prepared.warnings,
      ...progressOf(result),
      partial: undefined,
      ...this.times,
      missing: missing.length > 0 ? missing.map(nodeName) : undefined,
      waitingFor: waits ? (this.cast.obstacle() ?? 'Waiting for another run to end.') : undefined,
      storageError,
      captureCut: this.execution?.captureCut,
    };
  }

  announce(): void {
    if (!this.ending) this.context.events.emit('state', this.summary());
  }

  async rename(name: string | undefined): Promise<void> {
    this.name = name;
    await this.context.archive.store?.saveSummary(this.summary()).catch((error) => this.cannotStore(error));
  }

  /** Its cast must have no obstacle. */
  start(): void {
    const { archive, log, heartbeatMs, rejoinBeats, captureLimitMb: limitMb, threads } = this.context;
    const { store } = archive;
    this.times.startedAt = new Date().toISOString();
    log.info(this.place, 'Started');
    const capture = store && limitMb > 0 ? { path: store.capturePath(this.id), limitMb } : undefined;
    const setup = { number: Number(this.id), heartbeatMs, rejoinBeats, capture };
    const { scenario, channelFile } = this.prepared;
    // An observer's functions cannot be called from another thread.
    const threaded =
      threads && !this.options.observer && (isLarge(scenario) || (scenario.channel.file !== undefined && !channelFile));
    try {
      const parts = [this.prepared, this.cast.fill(), setup, this.listener()] as const;
      this.execution = threaded ? new ThreadedExecution(...parts) : execute(...parts);
    } catch (error) {
      void this.finish(messageOf(error));
      return;
    }
    if (store) this.keepJournal();
    this.moveTo('running');
    this.execution.allow(this.roundLimit);
  }

  /** Returns whether the run was short of this node. */
  rejoin(peer: Peer): boolean {
    const wanted = !this.ending && this.cast.add(peer);
    if (wanted) this.execution?.rejoin(peer);
    return wanted;
  }

  /** Returns whether the peer was part of the run. */
  lose(peer: Peer, reason: string): boolean {
    const played = !this.ending && this.cast.remove(peer);
    if (played) this.execution?.lose(peer, reason);
    return played;
  }

  pause(): Promise<void> {
    this.allow(0);
    return this.atRest();
  }

  step(): Promise<void> {
    const pending = Number.isFinite(this.roundLimit) ? this.roundLimit : 0;
    this.allow(Math.max(pending, this.scored) + 1);
    return this.atRest();
  }

  resume(): void {
    this.allow(Number.POSITIVE_INFINITY);
  }

  /** With a cause, it has failed. */
  async stop(cause?: string): Promise<void> {
    if (this.execution) this.execution.stop(cause);
    else void this.finish(cause ?? CANCELLED);
    do await new Promise<void>((resolve) => this.waiters.push(resolve));
    while (!this.ending);
  }

  private listener(): Listener {
    const { id } = this;
    const { events, registry, log } = this.context;
    const own = this.options.observer ?? {};
    return {
      onMessage: own.onMessage,
      onSnapshot: own.onSnapshot,
      onDigest: events.listenerCount('message') > 0 ? (digest) => events.emit('message', id, digest) : undefined,
      onRehearsal: (rehearsal, slowdown) => {
        own.onRehearsal?.(rehearsal, slowdown);
        log.info({ run: id }, rehearsalText(rehearsal, slowdown));
      },
      onRound: (round) => {
        this.scored++;
        own.onRound?.(round);
        events.emit('round', id, round);
        log.debug({ run: id, round: round.round, sumRate: round.sumRate }, 'Scored');
      },
      onEvent: (event) => {
        own.onEvent?.(event);
        events.emit('event', id, event);
      },
      drop: (player, reason, retry) => registry.drop(player as Peer, reason, retry),
      // A thread's word can come after the run has been told to go on.
      onPause: () => {
        if (this.scored >= this.roundLimit) this.moveTo('paused');
      },
      onEnd: (error, inPlugin) => void this.finish(error, inPlugin),
    };
  }

  private keepJournal(): void {
    const differ = resultDiffer();
    this.journal = setInterval(() => {
      this.execution?.flushCapture();
      const result = this.execution?.result();
      const delta = result && differ(result);
      if (!delta) return;
      this.context.archive.store?.appendToJournal(this.id, delta).catch((error) => {
        // What follows a gap could not be read.
        clearInterval(this.journal);
        this.cannotStore(error);
      });
    }, JOURNAL_EVERY_MS).unref();
  }

  private cannotStore(error: unknown): void {
    this.storageError = messageOf(error);
    this.context.log.error(this.place, `${this.storageError} The run goes on in memory.`);
    this.announce();
  }

  private allow(rounds: number): void {
    this.roundLimit = rounds;
    if (this.state === 'paused' && rounds > this.scored) this.moveTo('running');
    this.execution?.allow(rounds);
  }

  private moveTo(state: RunState): void {
    if (this.state === state) return;
    this.state = state;
    this.announce();
    if (state !== 'running') for (const resolve of this.waiters.splice(0)) resolve();
  }

  private atRest(): Promise<void> {
    if (this.state !== 'running' && !this.ending) return Promise.resolve();
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private async finish(error?: string, failedInPlugin?: true): Promise<void> {
    if (this.ending) return;
    this.ending = true;
    clearInterval(this.journal);
    const { archive, log, onNodeFree, onFinished } = this.context;
    const soFar = this.execution?.result();
    this.cast.release(soFar && !soFar.partial ? undefined : this.execution?.allowanceMs, onNodeFree);
    const result: RunResult | undefined =
      error === undefined || (this.scored > 0 && !failedInPlugin) ? soFar : undefined;
    const summary: RunSummary = {
      ...this.summary(),
      ...(error === undefined ? { state: 'done' } : { state: 'failed', error, failedInPlugin }),
      sumRate: result?.rounds.at(-1)?.sumRate,
      partial: result && (error === undefined ? result.partial : true),
      finishedAt: new Date().toISOString(),
      waitingFor: undefined,
    };
    await archive.add(summary, result);
    if (error === undefined) log.info(this.place, 'Done');
    else log.error(this.place, `Failed: ${error}`);
    if (error === undefined && summary.captureCut)
      log.warn(this.place, `The capture is not whole. ${summary.captureCut}`);
    onFinished(this.id);
    for (const resolve of this.waiters.splice(0)) resolve();
  }
}
